/* Indented JSON whose numbers read back exactly, which cJSON's do not. */
#ifndef PF_FORMATS_JSON_WRITER_H
#define PF_FORMATS_JSON_WRITER_H

#include "host/base/buffer.h"
#include "kernels/math/math3.h"

/* Starts as all zeros. */
typedef struct {
    pf_buffer buffer;
    int depth;
    int one_line_depth; /* of the outermost open container kept on one line; 0 for none */
    bool after_item;
} pf_json_writer;

typedef enum { PF_JSON_LINES, PF_JSON_ONE_LINE } pf_json_layout;

/* `key` is NULL for the root and for an element of an array. */
void pf_json_open(pf_json_writer *out, const char *key, char bracket, pf_json_layout layout);
void pf_json_close(pf_json_writer *out, char bracket);
void pf_json_literal(pf_json_writer *out, const char *key, const char *json);
void pf_json_string(pf_json_writer *out, const char *key, const char *text);
/* One that is not finite is written as null. */
void pf_json_number(pf_json_writer *out, const char *key, double value);
void pf_json_row(pf_json_writer *out, const char *key, const double *numbers, int count);
void pf_json_vector(pf_json_writer *out, const char *key, pf_vec vector);

/* The text, for the caller to free; NULL if memory ran out. */
char *pf_json_finish(pf_json_writer *out);

#endif
