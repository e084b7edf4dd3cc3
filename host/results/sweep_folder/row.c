#include "host/results/sweep_folder/row.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/numbers.h"
#include "host/case/to_json.h"
#include "host/formats/json_file.h"
#include "host/formats/json_writer.h"
#include "host/results/output/folder.h"

enum { ROW_FORMAT = 1 };

const char *pf_row_status_name(pf_row_status status) {
    static const char *const names[PF_ROW_STATUSES] = {"pending", "completed", "diverged", "failed",
                                                       "interrupted"};
    return names[status];
}

static pf_row_status status_in(const cJSON *object) {
    for (pf_row_status status = 0; status < PF_ROW_STATUSES; status++)
        if (strcmp(pf_text_in(object, "status"), pf_row_status_name(status)) == 0) return status;
    return PF_ROW_PENDING;
}

/* FNV-1a. TRT goes unnamed, as in the sweeps that were stored when there was no other. */
bool pf_fingerprint_case(const pf_case *spec, uint64_t *fingerprint, pf_error *error) {
    pf_case named = *spec;
    if (named.fluid.collision == PF_COLLISION_TRT) named.fluid.collision = PF_COLLISION_AUTO;
    char *text = pf_case_to_json(&named);
    if (!text) return pf_fail_memory(error);
    *fingerprint = 0xcbf29ce484222325;
    for (const char *at = text; *at; at++)
        *fingerprint = (*fingerprint ^ (unsigned char)*at) * 0x100000001b3;
    free(text);
    return true;
}

pf_row pf_bare_row(uint64_t fingerprint, pf_row_status status, const char *message) {
    pf_row row = {.fingerprint = fingerprint, .status = status, .measures = pf_no_measures()};
    size_t length = strnlen(message, sizeof row.message - 1);
    while (length > 0 && (message[length] & 0xc0) == 0x80) length--; /* whole characters */
    memcpy(row.message, message, length);
    return row;
}

bool pf_row_measure(pf_row *row, const char *folder, const pf_case *spec, uint64_t fingerprint,
                    pf_error *error) {
    cJSON *summary = pf_load_json(folder, "summary.json", error);
    if (!summary) return false;
    *row = pf_bare_row(fingerprint, status_in(summary), pf_text_in(summary, "message"));
    row->warning_count = cJSON_GetArraySize(pf_member(summary, "warnings"));
    pf_history history = {0};
    const bool completed = row->status == PF_ROW_COMPLETED,
               ok = !completed || (pf_history_read(&history, folder, spec, 0, error) &&
                                   pf_history_check_end(&history, folder, spec, summary, error));
    if (ok) row->measures = pf_measure_run(&history, spec, summary);
    if (ok && completed) pf_doubt_measures(&row->measures, row->message, sizeof row->message);
    pf_history_destroy(&history);
    cJSON_Delete(summary);
    return ok;
}

bool pf_row_write(const pf_row *row, const char *folder, pf_error *error) {
    char fingerprint[24];
    pf_format(fingerprint, sizeof fingerprint, "%016" PRIx64, row->fingerprint);
    pf_json_writer out = {0};
    pf_json_open(&out, NULL, '{', PF_JSON_LINES);
    pf_json_number(&out, "format", ROW_FORMAT);
    pf_json_string(&out, "case", fingerprint);
    pf_json_string(&out, "status", pf_row_status_name(row->status));
    pf_json_string(&out, "message", row->message);
    pf_json_number(&out, "warnings", row->warning_count);
    for (int i = 0; i < PF_MEASURE_COUNT; i++)
        if (isfinite(row->measures.values[i]))
            pf_json_number(&out, pf_measure_labels[i].key, row->measures.values[i]);
    pf_json_close(&out, '}');
    char *text = pf_json_finish(&out);
    const bool ok =
        pf_make_folders(folder, error) && pf_write_text(folder, PF_ROW_NAME, text, error);
    free(text);
    return ok;
}

pf_row pf_row_read(const char *folder) {
    pf_error ignored;
    cJSON *root = pf_load_json(folder, PF_ROW_NAME, &ignored);
    const cJSON *known = pf_number_in(root, "format") == ROW_FORMAT ? root : NULL;
    pf_row row = pf_bare_row(strtoull(pf_text_in(known, "case"), NULL, 16), status_in(known),
                             pf_text_in(known, "message"));
    row.warning_count = (int)fmin(fmax(pf_number_in(known, "warnings"), 0), PF_MAX_WARNINGS);
    for (int i = 0; i < PF_MEASURE_COUNT; i++)
        row.measures.values[i] = pf_number_in(known, pf_measure_labels[i].key);
    cJSON_Delete(root);
    return row;
}
