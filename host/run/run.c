#include "host/run/run.h"

#include <stdlib.h>

#include "host/output/folder.h"
#include "host/output/summary.h"
#include "host/run/recorder.h"
#include "host/util/clock.h"

static const double watch_seconds = 0.1;

static bool write_case(const char *folder, const pf_sim *sim, pf_error *error) {
    char *text = pf_case_to_json(&sim->spec);
    const bool ok = pf_write_text(folder, "case.json", text, error);
    free(text);
    return ok;
}

static bool step_to_end(pf_sim *sim, pf_recorder *recorder, const pf_run_options *options,
                        double start, pf_run_result *result, pf_error *error) {
    if (!pf_recorder_write(recorder, sim, error)) return false;
    for (int64_t slice = 1; sim->monitor.step < sim->model.steps;) {
        const int64_t to_output = pf_recorder_next_step(sim) - sim->monitor.step,
                      steps = to_output < slice ? to_output : slice;
        const double before = pf_seconds();
        if (!pf_sim_advance(sim, steps, error)) return false;
        slice = (int64_t)pf_clamp((double)steps * watch_seconds / (pf_seconds() - before), 1,
                                  4.0 * (double)slice);
        if (!pf_recorder_write(recorder, sim, error)) return false;
        const bool go_on =
            !options->watch || options->watch(options->context, sim, pf_seconds() - start);
        result->interrupted = !go_on && sim->monitor.step < sim->model.steps;
        if (result->interrupted) break;
    }
    return true;
}

/* The first failure is the one to report, even if the summary cannot be written either. */
static bool conclude(const pf_sim *sim, const char *folder, pf_warnings *warnings,
                     const pf_run_result *result, bool ok, pf_error *error) {
    if (sim->monitor.contact_failures > 0)
        pf_warn(warnings,
                "the contact search failed to converge %d times; each time the nearest result was "
                "used, which errs towards contact",
                sim->monitor.contact_failures);
    pf_summary summary = {result->interrupted ? "interrupted" : "completed", NULL,
                          result->wall_seconds, warnings};
    if (!ok)
        summary.status = error->status == PF_ERROR_DIVERGED ? "diverged" : "failed",
        summary.message = error->message;
    pf_error later;
    return pf_write_summary(folder, sim, &summary, ok ? error : &later) && ok;
}

bool pf_run(pf_sim *sim, const pf_run_options *options, pf_warnings *warnings,
            pf_run_result *result, pf_error *error) {
    *result = (pf_run_result){0};
    /* Earlier results are removed only once the new run has its memory. */
    if (!options->overwrite && !pf_prepare_folder(options->folder, false, error)) return false;
    if (!pf_sim_start(sim, error) ||
        !pf_prepare_folder(options->folder, options->overwrite, error) ||
        !write_case(options->folder, sim, error))
        return false;
    pf_recorder recorder;
    bool ok = pf_recorder_open(&recorder, options->folder, sim, error);
    const double start = pf_seconds();
    ok = ok && step_to_end(sim, &recorder, options, start, result, error);
    result->wall_seconds = pf_seconds() - start;
    pf_recorder_close(&recorder, sim);
    return conclude(sim, options->folder, warnings, result, ok, error);
}
