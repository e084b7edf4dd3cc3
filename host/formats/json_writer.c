#include "host/formats/json_writer.h"

#include <cJSON.h>
#include <math.h>

#include "host/base/numbers.h"

static void add_quoted(pf_buffer *buffer, const char *text) {
    cJSON *string = cJSON_CreateStringReference(text);
    char *quoted = string ? cJSON_PrintUnformatted(string) : NULL;
    if (quoted)
        pf_buffer_add(buffer, quoted);
    else
        buffer->failed = true;
    cJSON_free(quoted);
    cJSON_Delete(string);
}

static void new_line(pf_json_writer *out) {
    pf_buffer_format(&out->buffer, "\n%*s", 2 * out->depth, "");
}

static void start_item(pf_json_writer *out, const char *key) {
    if (out->after_item) pf_buffer_add(&out->buffer, out->one_line_depth ? ", " : ",");
    if (out->depth > 0 && !out->one_line_depth) new_line(out);
    out->after_item = true;
    if (!key) return;
    add_quoted(&out->buffer, key);
    pf_buffer_add(&out->buffer, ": ");
}

void pf_json_open(pf_json_writer *out, const char *key, char bracket, pf_json_layout layout) {
    pf_json_literal(out, key, (char[]){bracket, '\0'});
    out->depth++;
    out->after_item = false;
    if (layout == PF_JSON_ONE_LINE && !out->one_line_depth) out->one_line_depth = out->depth;
}

void pf_json_close(pf_json_writer *out, char bracket) {
    out->depth--;
    if (out->after_item && !out->one_line_depth) new_line(out);
    if (out->one_line_depth > out->depth) out->one_line_depth = 0;
    pf_buffer_add(&out->buffer, (char[]){bracket, '\0'});
    out->after_item = true;
}

void pf_json_literal(pf_json_writer *out, const char *key, const char *json) {
    start_item(out, key);
    pf_buffer_add(&out->buffer, json);
}

void pf_json_string(pf_json_writer *out, const char *key, const char *text) {
    start_item(out, key);
    add_quoted(&out->buffer, text);
}

void pf_json_number(pf_json_writer *out, const char *key, double value) {
    pf_json_literal(out, key, isfinite(value) ? pf_exact_number(value).text : "null");
}

void pf_json_row(pf_json_writer *out, const char *key, const double *numbers, int count) {
    pf_json_open(out, key, '[', PF_JSON_ONE_LINE);
    for (int i = 0; i < count; i++) pf_json_number(out, NULL, numbers[i]);
    pf_json_close(out, ']');
}

/* Adding zero turns -0 into 0. */
void pf_json_vector(pf_json_writer *out, const char *key, pf_vec vector) {
    pf_json_row(out, key, (double[]){vector.x + 0.0, vector.y + 0.0, vector.z + 0.0}, 3);
}

char *pf_json_finish(pf_json_writer *out) {
    pf_buffer_add(&out->buffer, "\n");
    return pf_buffer_finish(&out->buffer);
}
