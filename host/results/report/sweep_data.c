#include <stdlib.h>

#include "host/case/load.h"
#include "host/case/shape_cache.h"
#include "host/formats/json_file.h"
#include "host/results/report/analysis.h"
#include "host/results/report/study_data.h"

/* More curves than this could not be told apart. */
enum { MOST_CURVES = 64, MOST_TIMES = 200 };

static bool add_curve(pf_json_writer *out, const char *folder, const pf_case *spec,
                      pf_error *error) {
    pf_history h;
    const bool ok = pf_history_read(&h, folder, spec, 0, error);
    if (ok && h.count > 0) {
        const pf_selection rows = pf_selection_of(h.count, MOST_TIMES);
        pf_add_column(out, "time", &h.moments->time, sizeof *h.moments, rows);
        pf_add_column(out, h.subjects ? "speed" : "topFlowSpeed",
                      h.subjects ? &h.moments->mean_speed : &h.moments->top_flow_speed,
                      sizeof *h.moments, rows);
    }
    pf_history_destroy(&h);
    return ok;
}

static void add_row(pf_json_writer *out, const pf_row *row, const cJSON *summary) {
    char doubt[160];
    pf_doubt_measures(&row->measures, doubt, sizeof doubt);
    pf_json_string(out, "status", pf_row_status_name(row->status));
    pf_json_string(out, "message", row->message);
    pf_json_literal(out, "steady", doubt[0] ? "false" : "true");
    pf_add_measures(out, &row->measures);
    pf_add_number(out, "seconds", pf_number_in(summary, "wall_seconds"));
    pf_add_tree(out, "warnings", pf_member(summary, "warnings"));
}

static bool add_outcome(pf_json_writer *out, pf_row *row, const char *folder, bool with_curve,
                        pf_shape_cache *shapes, pf_error *error) {
    *row = pf_row_read(folder);
    cJSON *summary = pf_load_json(folder, "summary.json", error);
    /* A run that was finished by hand has no row yet. */
    const bool unmeasured = summary && row->status == PF_ROW_PENDING;
    pf_case spec;
    bool ok = true;
    if (summary && (with_curve || unmeasured)) {
        const bool loaded = pf_load_run_case(&spec, folder, shapes, error);
        ok = loaded && (!unmeasured || pf_row_measure(row, folder, &spec, 0, error)) &&
             (!with_curve || add_curve(out, folder, &spec, error));
        if (loaded) pf_case_destroy(&spec);
    }
    add_row(out, row, summary);
    cJSON_Delete(summary);
    return ok;
}

static void add_texts(pf_json_writer *out, const char *key, char *const *texts, int count) {
    pf_json_open(out, key, '[', PF_JSON_ONE_LINE);
    for (int i = 0; i < count; i++) pf_json_string(out, NULL, texts[i]);
    pf_json_close(out, ']');
}

static void add_first_case(pf_json_writer *out, const char *folder, int count,
                           pf_shape_cache *shapes) {
    for (int run = 0; run < count; run++) {
        pf_path path;
        pf_case spec;
        pf_error ignored;
        if (!pf_path_join(&path, folder, pf_run_name(run).text, &ignored) ||
            !pf_load_run_case(&spec, path.text, shapes, &ignored))
            continue;
        pf_add_case(out, &spec);
        pf_json_string(out, "caseOf", pf_run_name(run).text);
        pf_case_destroy(&spec);
        return;
    }
}

static void add_runs(pf_json_writer *out, const char *folder, const pf_plan *plan, pf_row *rows,
                     pf_shape_cache *shapes, pf_warnings *warnings) {
    const pf_selection curves = pf_selection_of(plan->run_count, MOST_CURVES);
    pf_json_open(out, "runs", '[', PF_JSON_LINES);
    for (int run = 0, curve = 0; run < plan->run_count; run++) {
        const bool with_curve = curve < curves.count && pf_selected(curves, curve) == run;
        curve += with_curve;
        pf_json_open(out, NULL, '{', PF_JSON_ONE_LINE);
        pf_json_string(out, "name", pf_run_name(run).text);
        add_texts(out, "values", plan->runs[run].values, plan->key_count);
        pf_path path;
        pf_error cause;
        if (!pf_path_join(&path, folder, pf_run_name(run).text, &cause) ||
            !add_outcome(out, &rows[run], path.text, with_curve, shapes, &cause))
            pf_warn(warnings, "a part of %s is left out: %s", pf_run_name(run).text, cause.message);
        else if (with_curve)
            pf_add_brief_profile(out, path.text, warnings);
        pf_json_close(out, '}');
    }
    pf_json_close(out, ']');
}

bool pf_add_sweep(pf_json_writer *out, const char *folder, pf_warnings *warnings, pf_error *error) {
    pf_plan plan;
    pf_shape_cache *shapes = pf_shape_cache_create();
    bool ok = pf_manifest_read(&plan, folder, error);
    pf_row *rows = calloc(plan.run_count + 1, sizeof *rows);
    ok = ok && ((rows && shapes) || pf_fail_memory(error));
    if (ok) {
        add_texts(out, "keys", plan.paths, plan.key_count);
        add_first_case(out, folder, plan.run_count, shapes);
        add_runs(out, folder, &plan, rows, shapes, warnings);
        pf_add_key_units(out, &plan);
        pf_add_convergence(out, folder, warnings);
        ok = pf_add_ensembles(out, &plan, rows, error);
    }
    free(rows);
    pf_shape_cache_destroy(shapes);
    pf_plan_destroy(&plan);
    return ok;
}
