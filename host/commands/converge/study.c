#include "host/commands/converge/study.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/buffer.h"
#include "host/base/numbers.h"
#include "host/case/load.h"
#include "host/commands/sweep/stages.h"
#include "host/solver/sim/simulation.h"

enum { STEP, CONTACT_STEP, CELL, KEYS };

static const char *const paths[KEYS] = {"time.dt", "time.dem_dt", "domain.dx"};

static double value_of(const pf_resolution *level, int key) {
    return key == STEP ? level->dt : key == CONTACT_STEP ? level->dem_dt : level->dx;
}

static bool plan_coarsest(pf_study *study, const pf_sweep_options *sweep, pf_warnings *warnings,
                          pf_error *error) {
    const pf_case_options options = {
        .settings = sweep->settings, .setting_count = sweep->setting_count, .warnings = warnings};
    const pf_backend_options one_core = {.wish = PF_WANT_CPU, .threads = 1};
    pf_case spec;
    if (!pf_case_load(&spec, sweep->case_path, &options, error)) return false;
    /* The sweep gives the warnings of each level's plan. */
    study->coarsest = pf_sim_plan(&spec, &one_core, NULL, error);
    return study->coarsest != NULL;
}

static void warn_if_steep(const pf_study *study, double ratio, pf_warnings *warnings) {
    const double taken = study->levels[0].dx / study->levels[1].dx;
    if (taken > 1.25 * ratio)
        pf_warn(
            warnings,
            "the second grid is %.3g times as fine as the first, as no cell nearer to the ratio "
            "%.3g fills the box. Sides whose counts of cells share a factor allow smaller steps",
            taken, ratio);
}

/* "PATH=V1,V2,...", for the caller to free. */
static char *values_of(const pf_study *study, int key) {
    pf_buffer text = {0};
    for (int i = 0; i < study->count; i++)
        pf_buffer_format(&text, "%s%s%s", i ? "" : paths[key], i ? "," : "=",
                         pf_exact_number(value_of(&study->levels[i], key)).text);
    return pf_buffer_finish(&text);
}

static bool prepare_sweep(pf_study *study, pf_sweep_options options, pf_error *error) {
    const bool wet = study->coarsest->spec.fluid.present;
    char *text = pf_pinned_case(study->coarsest, error), *varied[KEYS] = {0};
    int count = 0;
    if (wet) varied[count++] = values_of(study, CELL);
    varied[count++] = values_of(study, STEP);
    varied[count++] = values_of(study, CONTACT_STEP);
    bool ok = text != NULL;
    for (int i = 0; i < count; i++) ok = ok && (varied[i] || pf_fail_memory(error));
    options.case_text = text;
    options.varied = (const char *const *)varied;
    options.varied_count = count;
    options.setting_count = 0;
    options.zip = true;
    options.shards = 1;
    ok = ok && pf_sweep_prepare(&study->sweep, &options, &study->alone, error);
    study->sweep.options.case_text = NULL;
    study->sweep.options.varied = NULL;
    for (int i = 0; i < count; i++) free(varied[i]);
    free(text);
    return ok;
}

/* The folder may hold runs of earlier commands too, in any order. No two levels share a step. */
static void find_runs(pf_study *study) {
    const pf_plan *plan = &study->sweep.plan;
    int key = 0;
    while (strcmp(plan->paths[key], paths[STEP]) != 0) key++;
    for (int i = 0; i < study->count; i++)
        for (int run = 0; run < plan->run_count; run++)
            if (plan->runs[run].wanted &&
                pf_compare_values(plan->runs[run].values[key],
                                  pf_exact_number(study->levels[i].dt).text) == 0)
                study->runs[i] = run;
}

bool pf_study_prepare(pf_study *study, const pf_study_options *options, pf_warnings *warnings,
                      pf_error *error) {
    *study =
        (pf_study){.alone = {.count = 1, .parts = 1, .local_count = 1}, .count = options->levels};
    if (!plan_coarsest(study, &options->sweep, warnings, error) ||
        !pf_choose_quantity(&study->quantity, &options->quantity, &study->coarsest->spec, error))
        return false;
    pf_refine(study->coarsest, options->ratio, study->count, study->levels);
    warn_if_steep(study, options->ratio, warnings);
    if (prepare_sweep(study, options->sweep, error)) {
        find_runs(study);
        return true;
    }
    /* The case itself has been planned, so what is left to fail in a run is its fineness. */
    if (strncmp(error->message, "run_", 4) == 0 && !strstr(error->message, "--overwrite"))
        pf_error_append(error,
                        "The case's own grid is the coarsest of the %d; fewer --levels or a "
                        "smaller --ratio make the finest less fine",
                        study->count);
    return false;
}

static double smallest_body(const pf_sim *sim) {
    const pf_scales *scales = &sim->model.scales;
    if (!sim->spec.fluid.present) return INFINITY;
    return pf_min(scales->particles ? 2 * scales->smallest_radius : INFINITY, scales->passage.bore);
}

bool pf_study_run(pf_study *study, pf_error *error) {
    pf_sweep *sweep = &study->sweep;
    const pf_case *spec = &study->coarsest->spec;
    if (!pf_remove_file(sweep->options.folder, PF_CONVERGENCE_NAME, error) ||
        !pf_sweep_run(sweep, error))
        return false;
    double widths[PF_MOST_LEVELS];
    bool finished = true;
    for (int i = 0; i < study->count; i++) {
        pf_path folder;
        const bool completed = sweep->rows[study->runs[i]].status == PF_ROW_COMPLETED;
        widths[i] = spec->fluid.present ? study->levels[i].dx : study->levels[i].dt;
        study->found[i] = (pf_value_found){.value = NAN, .from = NAN, .to = NAN};
        finished &= completed;
        if (completed &&
            !(pf_run_folder(sweep, study->runs[i], &folder, error) &&
              pf_read_level_value(&study->found[i], &study->quantity, folder.text, spec, error)))
            return false;
    }
    study->estimate = finished ? pf_estimate_limit(widths, study->found, study->count,
                                                   smallest_body(study->coarsest))
                               : pf_no_estimate(PF_UNFINISHED);
    return true;
}

void pf_study_destroy(pf_study *study) {
    pf_sweep_destroy(&study->sweep);
    pf_sim_destroy(study->coarsest);
}
