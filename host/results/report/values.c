/* The pieces that the data of runs and of sweeps share. */
#include <stdlib.h>
#include <string.h>

#include "host/base/files.h"
#include "host/base/numbers.h"
#include "host/case/load.h"
#include "host/case/to_json.h"
#include "host/results/report/data.h"

enum { MOST_ENTRIES = 40 };

void pf_add_number(pf_json_writer *out, const char *key, double value) {
    char text[32] = "null";
    if (isfinite(value))
        pf_format(text, sizeof text, value == floor(value) ? "%.15g" : "%.7g", value);
    pf_json_literal(out, key, text);
}

void pf_add_vector(pf_json_writer *out, const char *key, pf_vec vector) {
    double parts[3];
    pf_to(parts, vector);
    pf_add_column(out, key, parts, sizeof *parts, pf_selection_of(3, 3));
}

void pf_add_column(pf_json_writer *out, const char *key, const void *first, size_t stride,
                   pf_selection rows) {
    pf_json_open(out, key, '[', PF_JSON_ONE_LINE);
    for (int i = 0; i < rows.count; i++) {
        double value;
        memcpy(&value, (const char *)first + stride * pf_selected(rows, i), sizeof value);
        pf_add_number(out, NULL, value);
    }
    pf_json_close(out, ']');
}

void pf_add_tree(pf_json_writer *out, const char *key, const cJSON *tree) {
    char *text = tree ? cJSON_PrintUnformatted(tree) : NULL;
    pf_json_literal(out, key, text ? text : "null");
    out->buffer.failed |= tree && !text;
    cJSON_free(text);
}

static void end_with_base64(pf_json_writer *out, const void *bytes, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const uint8_t *in = bytes;
    for (size_t i = 0; i < size; i += 3) {
        uint32_t bits = 0;
        char group[] = "====";
        for (size_t k = 0; k < 3; k++) bits = bits << 8 | (i + k < size ? in[i + k] : 0);
        for (size_t k = 0; k < 4 && i + k <= size; k++)
            group[k] = digits[bits >> (18 - 6 * k) & 63];
        pf_buffer_add(&out->buffer, group);
    }
    pf_buffer_add(&out->buffer, "\"");
}

void pf_add_bytes(pf_json_writer *out, const char *key, const void *bytes, size_t size) {
    pf_json_literal(out, key, "\"");
    end_with_base64(out, bytes, size);
}

void pf_add_png(pf_json_writer *out, const char *key, const void *bytes, size_t size) {
    pf_json_literal(out, key, "\"data:image/png;base64,");
    end_with_base64(out, bytes, size);
}

bool pf_load_run_case(pf_case *spec, const char *folder, pf_shape_cache *shapes, pf_error *error) {
    const pf_case_options options = {
        .refuse_files = true, .shapes = shapes, .rough_shapes = shapes != NULL};
    pf_path path;
    return pf_path_join(&path, folder, "case.json", error) &&
           pf_case_load(spec, path.text, &options, error);
}

void pf_add_case(pf_json_writer *out, const pf_case *spec) {
    pf_case shown = *spec;
    if (shown.group_count > MOST_ENTRIES) shown.group_count = MOST_ENTRIES;
    char *text = pf_case_to_json(&shown);
    out->buffer.failed |= !text;
    pf_json_string(out, "caseText", text ? text : "");
    pf_add_number(out, "entriesLeftOut", spec->group_count - shown.group_count);
    free(text);
}

void pf_add_measures(pf_json_writer *out, const pf_measures *measures) {
    pf_json_open(out, "results", '{', PF_JSON_ONE_LINE);
    for (int i = 0; i < PF_MEASURE_COUNT; i++)
        if (isfinite(measures->values[i]))
            pf_add_number(out, pf_measure_labels[i].key, measures->values[i]);
    pf_json_close(out, '}');
}
