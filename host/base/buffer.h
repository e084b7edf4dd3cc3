/* Text that grows. Running out of memory is remembered, and reported once at the end. */
#ifndef PF_BASE_BUFFER_H
#define PF_BASE_BUFFER_H

#include "host/base/error.h"

/* Starts as all zeros. */
typedef struct {
    char *text;
    size_t size, capacity;
    bool failed;
} pf_buffer;

void pf_buffer_add(pf_buffer *buffer, const char *text);
void pf_buffer_format(pf_buffer *buffer, const char *format, ...) PF_PRINTF(2);

/* Hands over the text, for the caller to free; NULL if memory ran out. */
char *pf_buffer_finish(pf_buffer *buffer);

#endif
