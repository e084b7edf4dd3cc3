#include "host/results/report/study_data.h"

#include <string.h>

#include "host/case/section.h"
#include "host/formats/json_file.h"

/* Parts of the path that are no keys are names and indices. */
static const char *unit_of(const char *path) {
    const pf_section *section = &pf_case_section;
    const char *unit = "";
    for (bool named = false; section && *path; path += *path == '.') {
        char name[64];
        const size_t length = strcspn(path, ".");
        snprintf(name, sizeof name, "%.*s", (int)length, path);
        path += length;
        const pf_key *key = named ? NULL : pf_section_find(section, name);
        named = key && key->kind == PF_KEY_MAP;
        if (!key) continue;
        /* An amplitude and a mean have the unit of what changes. A table has several. */
        if (key->kind == PF_KEY_TABLE) return "";
        if (key->unit && !strpbrk(key->unit, "'`,")) unit = key->unit;
        section = key->course_offset ? &pf_course_section : key->section;
    }
    return unit;
}

void pf_add_key_units(pf_json_writer *out, const pf_plan *plan) {
    pf_json_open(out, "units", '[', PF_JSON_ONE_LINE);
    for (int key = 0; key < plan->key_count; key++)
        pf_json_string(out, NULL, unit_of(plan->paths[key]));
    pf_json_close(out, ']');
}

static void add_ensemble(pf_json_writer *out, pf_ensemble ensemble, const pf_row *rows) {
    pf_json_open(out, NULL, '{', PF_JSON_ONE_LINE);
    pf_json_open(out, "runs", '[', PF_JSON_ONE_LINE);
    for (int i = 0; i < ensemble.count; i++) pf_add_number(out, NULL, ensemble.runs[i]);
    pf_json_close(out, ']');
    pf_json_open(out, "means", '{', PF_JSON_ONE_LINE);
    for (pf_measure measure = 0; measure < PF_MEASURE_COUNT; measure++) {
        const pf_mean found = pf_mean_over(ensemble, rows, measure);
        if (found.count == 0) continue;
        pf_json_open(out, pf_measure_labels[measure].key, '{', PF_JSON_ONE_LINE);
        pf_add_number(out, "mean", found.mean);
        pf_add_number(out, "confidence", found.confidence);
        pf_add_number(out, "count", found.count);
        pf_json_close(out, '}');
    }
    pf_json_close(out, '}');
    pf_json_close(out, '}');
}

bool pf_add_ensembles(pf_json_writer *out, const pf_plan *plan, const pf_row *rows,
                      pf_error *error) {
    if (!pf_varies_a_seed(plan)) return true;
    pf_json_open(out, "seeds", '[', PF_JSON_ONE_LINE);
    for (int key = 0; key < plan->key_count; key++)
        pf_json_literal(out, NULL, pf_is_seed(plan->paths[key]) ? "true" : "false");
    pf_json_close(out, ']');
    pf_ensembles ensembles;
    const bool ok = pf_find_ensembles(&ensembles, plan, error);
    pf_json_open(out, "ensembles", '[', PF_JSON_LINES);
    for (int i = 0; i < ensembles.count; i++) add_ensemble(out, ensembles.items[i], rows);
    pf_json_close(out, ']');
    pf_ensembles_destroy(&ensembles);
    return ok;
}

static bool is_readable(const cJSON *study, pf_error *error) {
    const cJSON *levels = pf_member(study, "levels");
    if (pf_number_in(study, "format") > PF_CONVERGENCE_FORMAT)
        return pf_fail(error, PF_ERROR_INPUT,
                       PF_CONVERGENCE_NAME " is from a later version of pebbleflow");
    bool whole = cJSON_IsArray(levels) && levels->child && *pf_text_in(study, "quantity");
    for (const cJSON *level = whole ? levels->child : NULL; level; level = level->next)
        whole &= pf_number_in(level, "dt") > 0;
    return whole ||
           pf_fail(error, PF_ERROR_INPUT, PF_CONVERGENCE_NAME " lacks its quantity or its levels");
}

void pf_add_convergence(pf_json_writer *out, const char *folder, pf_warnings *warnings) {
    if (!pf_file_exists(folder, PF_CONVERGENCE_NAME)) return;
    pf_error cause;
    cJSON *study = pf_load_json(folder, PF_CONVERGENCE_NAME, &cause);
    if (study && is_readable(study, &cause))
        pf_add_tree(out, "convergence", study);
    else
        pf_warn(warnings, "the convergence is left out: %s", cause.message);
    cJSON_Delete(study);
}
