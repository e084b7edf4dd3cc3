#include "host/commands/run/run.h"

#include <stdlib.h>

#include "host/base/clock.h"
#include "host/case/to_json.h"
#include "host/case/walls.h"
#include "host/commands/run/resume.h"
#include "host/results/output/folder.h"
#include "host/results/output/summary.h"
#include "host/solver/sim/faults.h"
#include "host/solver/sim/simulation.h"
#include "host/solver/sim/step.h"

static const double watch_seconds = 0.1, usual_checkpoint_seconds = 600;

typedef struct {
    pf_sim *sim;
    const pf_run_options *options;
    pf_warnings *warnings;
    pf_run_result *result;
    pf_recorder recorder;
    double start, checkpoint_time; /* by the wall clock */
} run;

static bool write_case(const char *folder, const pf_sim *sim, pf_error *error) {
    char *text = pf_case_to_json(&sim->spec);
    const bool ok = pf_store_meshes(&sim->spec, folder, error) &&
                    pf_write_text(folder, "case.json", text, error);
    free(text);
    return ok;
}

static bool start_or_resume(run *r, pf_error *error) {
    const pf_run_options *options = r->options;
    pf_resumption from = PF_FROM_START;
    if (options->resume && !pf_resume(r->sim, &r->recorder, &from, r->warnings, error))
        return false;
    r->result->already_complete = from == PF_ALREADY_COMPLETE;
    r->result->first_step = r->sim->monitor.step;
    if (from != PF_FROM_START) return true;
    /* Earlier results are removed only once the new run has its memory. */
    const bool replace = options->overwrite || options->resume;
    return (replace || pf_prepare_folder(options->folder, false, error)) &&
           pf_sim_start(r->sim, error) && pf_prepare_folder(options->folder, replace, error);
}

static bool is_checkpoint_due(const run *r) {
    const double interval = r->sim->spec.output.checkpoint_every;
    const int64_t step = r->sim->monitor.step;
    if (step == r->sim->model.steps) return false;
    if (r->result->interrupted) return true;
    if (!pf_is_set(interval)) return pf_seconds() - r->checkpoint_time > usual_checkpoint_seconds;
    return step > 0 && pf_next_due_step(r->sim, interval, step) == step;
}

static bool offer_review(run *r, pf_error *error) {
    pf_sim *sim = r->sim;
    const int64_t step = sim->monitor.step;
    bool enough = false;
    if (!r->options->review ||
        pf_next_due_step(sim, sim->spec.output.particles_every, step) != step)
        return true;
    if (!r->options->review(r->options->context, sim, &enough, error)) return false;
    if (!enough) return true;
    sim->model.steps = step;
    sim->spec.time.end = pf_sim_time(sim);
    return write_case(r->options->folder, sim, error);
}

/* What is done between two stretches of steps. */
static bool pause_for_output(run *r, pf_error *error) {
    pf_sim *sim = r->sim;
    const pf_run_options *options = r->options;
    if (!offer_review(r, error) || !pf_recorder_write(&r->recorder, sim, error)) {
        /* The state is sound, and there may be room for it though there was none for the output. */
        pf_error likely;
        if (error->status == PF_ERROR_IO && sim->monitor.step > 0)
            pf_recorder_checkpoint(&r->recorder, sim, &likely);
        return false;
    }
    const bool go_on =
        !options->watch || options->watch(options->context, sim, pf_seconds() - r->start);
    r->result->interrupted = !go_on && sim->monitor.step < sim->model.steps;
    if (!is_checkpoint_due(r)) return true;
    const bool ok = pf_recorder_checkpoint(&r->recorder, sim, error) &&
                    pf_recorder_write_means(&r->recorder, sim, error);
    r->checkpoint_time = pf_seconds();
    return ok;
}

static bool step_to_end(run *r, pf_error *error) {
    pf_sim *sim = r->sim;
    for (int64_t slice = 1; pause_for_output(r, error);) {
        if (r->result->interrupted || sim->monitor.step == sim->model.steps)
            return pf_snapshots_wait(&r->recorder.snapshots, error);
        const int64_t to_output = pf_recorder_next_step(sim) - sim->monitor.step,
                      steps = to_output < slice ? to_output : slice;
        const double before = pf_seconds();
        if (!pf_sim_advance(sim, steps, error)) return false;
        slice = (int64_t)pf_clamp((double)steps * watch_seconds / (pf_seconds() - before), 1,
                                  4.0 * (double)slice);
    }
    return false;
}

/* It serves only to extend the run, so the results are complete without it. */
static void write_last_checkpoint(run *r) {
    const double interval = r->sim->spec.output.checkpoint_every;
    pf_error error;
    if ((pf_is_set(interval) ? interval > 0 : !r->options->no_last_checkpoint) &&
        !pf_recorder_checkpoint(&r->recorder, r->sim, &error))
        pf_warn(r->warnings, "the results are complete, but the last checkpoint is missing: %s",
                error.message);
}

static void say_what_is_kept(const run *r, pf_error *error) {
    const int64_t step = r->recorder.checkpoint_step;
    if (error->status == PF_ERROR_DIVERGED)
        pf_error_append(error, "The output before that is intact in %s", r->options->folder);
    else
        pf_error_append(error,
                        "What has been written is intact, and the same command with --resume goes "
                        "on from t = %g s",
                        (double)(step > 0 ? step : 0) * r->sim->model.units.time);
}

/* The first failure is the one to report, even if the summary cannot be written either. */
static bool conclude(const run *r, bool ok, pf_error *error) {
    if (r->sim->monitor.contact_failures > 0)
        pf_warn(r->warnings,
                "the contact search failed to converge %d times; each time the nearest result was "
                "used, which errs towards contact",
                r->sim->monitor.contact_failures);
    if (ok) pf_sim_warn(r->sim, r->warnings);
    pf_summary summary = {.status = r->result->interrupted ? "interrupted" : "completed",
                          .wall_seconds = r->result->wall_seconds,
                          .first_step = r->result->first_step,
                          .warnings = r->warnings};
    if (r->recorder.profile_step == r->sim->monitor.step)
        summary.transport_rate = &r->recorder.transport_rate;
    if (!ok) {
        say_what_is_kept(r, error);
        summary.status = error->status == PF_ERROR_DIVERGED ? "diverged" : "failed";
        summary.message = error->message;
    }
    pf_error later;
    if (pf_write_summary(r->options->folder, r->sim, &summary, ok ? error : &later)) return ok;
    if (ok) say_what_is_kept(r, error);
    return false;
}

static bool record(run *r, pf_error *error) {
    /* A GPU leaves the host's cores and memory idle. */
    const bool aside = r->options->write_aside || r->sim->device.backend->wide_teams;
    bool ok = write_case(r->options->folder, r->sim, error) &&
              pf_recorder_open(&r->recorder, r->sim, aside, error);
    r->start = r->checkpoint_time = pf_seconds();
    ok = ok && step_to_end(r, error);
    r->result->wall_seconds = pf_seconds() - r->start;
    if (ok && !r->result->interrupted) write_last_checkpoint(r);
    return conclude(r, ok, error);
}

bool pf_run(pf_sim *sim, const pf_run_options *options, pf_warnings *warnings,
            pf_run_result *result, pf_error *error) {
    *result = (pf_run_result){0};
    run r = {sim, options, warnings, result, .recorder = pf_empty_recorder(options->folder)};
    int lock;
    const bool ok = pf_claim_folder(options->folder, &lock, error) && start_or_resume(&r, error) &&
                    (result->already_complete || record(&r, error));
    pf_recorder_close(&r.recorder, sim);
    pf_release_folder(lock);
    return ok;
}
