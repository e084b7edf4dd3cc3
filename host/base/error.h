/* Errors and warnings. A function that can fail returns false and fills in a pf_error. */
#ifndef PF_BASE_ERROR_H
#define PF_BASE_ERROR_H

#include <stdbool.h>
#include <stddef.h>

#include "pebbleflow.h"

#define PF_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

void pf_error_set(pf_error *error, pf_status status, const char *format, ...) PF_PRINTF(3);

/* Records an error and is false, for `return pf_fail(...)`. */
#define pf_fail(...) (pf_error_set(__VA_ARGS__), false)
#define pf_fail_memory(error) pf_fail(error, PF_ERROR_MEMORY, "out of memory")

/* Puts "<context>: " before the message. */
void pf_error_prefix(pf_error *error, const char *format, ...) PF_PRINTF(2);

/* Adds ". <sentence>" to the message. */
void pf_error_append(pf_error *error, const char *format, ...) PF_PRINTF(2);

enum { PF_MAX_WARNINGS = 32, PF_WARNING_LENGTH = 480 };

typedef struct {
    int count;
    char text[PF_MAX_WARNINGS][PF_WARNING_LENGTH];
} pf_warnings;

/* Adds a warning, unless it is already there. `warnings` may be NULL. */
void pf_warn(pf_warnings *warnings, const char *format, ...) PF_PRINTF(2);

#endif
