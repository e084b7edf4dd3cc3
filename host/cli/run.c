#include "host/commands/run/run.h"

#include "host/cli/commands.h"
#include "host/cli/progress.h"
#include "host/cli/setup.h"
#include "host/cli/signals.h"
#include "host/commands/run/earlier_case.h"
#include "host/results/output/folder.h"
#include "host/solver/sim/simulation.h"

typedef struct {
    const pf_run_options *options;
    const pf_warnings *warnings;
    int warned;
    bool started;
    pf_progress progress;
} console;

static void print_start(console *out, const pf_sim *sim) {
    if (out->options->resume && sim->monitor.step > 0)
        printf("resuming   %s at t = %g s\n", out->options->folder, pf_sim_time(sim));
    else if (out->options->resume)
        printf("resuming   %s from the start, as it has no later checkpoint\n",
               out->options->folder);
    pf_cli_print_warnings_from(out->warnings, &out->warned);
    out->progress = pf_progress_start(sim);
    out->started = true;
}

static bool watch(void *context, const pf_sim *sim, double seconds) {
    console *out = context;
    if (out->started)
        pf_progress_show(&out->progress, sim, seconds);
    else
        print_start(out, sim);
    return !pf_caught_signal();
}

static void print_outcome(const pf_sim *sim, const char *folder, const pf_run_result *result) {
    const double updates =
        (double)sim->model.world.lattice.cells * (double)(sim->monitor.step - result->first_step);
    if (result->already_complete)
        printf("that run is already complete; raise time.end to extend it");
    else
        printf("%s t = %g s after %s", result->interrupted ? "interrupted at" : "completed ",
               pf_sim_time(sim), pf_cli_duration(result->wall_seconds).text);
    if (updates > 0) printf(", %.0f MLUPS", updates / result->wall_seconds / 1e6);
    printf("\nresults    %s\n", folder);
    if (sim->spec.output.fields_every > 0)
        printf("           open %sparticles.vtk.series in ParaView\n",
               sim->spec.fluid.present ? "fluid.vtk.series and " : "");
    if (result->interrupted) puts("checkpoint written: the same command with --resume goes on");
}

static int run_planned(pf_sim *sim, pf_run_options options, pf_warnings *warnings) {
    console out = {.options = &options, .warnings = warnings, .warned = warnings->count};
    options.watch = watch;
    options.context = &out;
    pf_run_result result;
    pf_error error;
    pf_catch_signals();
    const bool ok = pf_run(sim, &options, warnings, &result, &error);
    pf_progress_end(&out.progress);
    pf_cli_print_warnings_from(warnings, &out.warned);
    if (!ok) return pf_cli_report(&error);
    print_outcome(sim, options.folder, &result);
    return result.interrupted ? PF_EXIT_SIGNAL + pf_caught_signal() : PF_EXIT_DONE;
}

static pf_sim *plan(const char *path, const pf_text_list *settings, const pf_run_options *options,
                    const pf_backend_options *backend, pf_warnings *warnings, pf_error *error) {
    if (options->resume && options->overwrite) {
        pf_error_set(error, PF_ERROR_INPUT,
                     "--resume keeps the earlier run and --overwrite replaces it; give only one");
        return NULL;
    }
    pf_case spec;
    if (!pf_cli_load(&spec, path, settings, warnings, error)) return NULL;
    if (options->resume) pf_inherit_steps(&spec, options->folder);
    return pf_sim_plan(&spec, backend, warnings, error);
}

int pf_command_run(int argc, char **argv) {
    pf_run_options options = {0};
    pf_backend_options backend = {0};
    pf_text_list settings = {0};
    const char *path;
    const pf_flag flags[] = {
        {"output", 'o', "DIR", "where the results go; by default out/NAME for the case NAME.json",
         .text = &options.folder},
        PF_SET_FLAG(&settings),
        {"resume", 0, NULL, "go on with the run in DIR from its last checkpoint",
         .toggle = &options.resume},
        {"overwrite", 0, NULL, "replace the results of an earlier run in DIR",
         .toggle = &options.overwrite},
        {0}};
    const pf_command_line line = {"run CASE [options]", "Runs a case and writes its results.",
                                  flags, &backend, &path};
    int status;
    if (!pf_parse_command_line(&line, argc, argv, &status)) return status;
    const pf_path usual = options.resume ? pf_latest_folder(path) : pf_default_folder(path);
    if (!options.folder) options.folder = usual.text;
    pf_warnings warnings = {0};
    pf_error error;
    pf_sim *sim = plan(path, &settings, &options, &backend, &warnings, &error);
    if (sim) pf_cli_describe(sim);
    pf_cli_print_warnings(&warnings);
    if (!sim) return pf_cli_report(&error);
    status = run_planned(sim, options, &warnings);
    pf_sim_destroy(sim);
    return status;
}
