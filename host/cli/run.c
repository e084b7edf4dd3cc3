#include "host/run/run.h"

#include <signal.h>

#include "host/cli/commands.h"
#include "host/cli/progress.h"
#include "host/cli/setup.h"
#include "host/output/folder.h"

static volatile sig_atomic_t caught_signal;

static void note_signal(int number) {
    caught_signal = number;
}

/* A file that outgrows its limit must fail its write, not kill the run. */
static void catch_signals(void) {
    const struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    signal(SIGXFSZ, SIG_IGN);
}

static bool watch(void *progress, const pf_sim *sim, double seconds) {
    pf_progress_show(progress, sim, seconds);
    return !caught_signal;
}

static void print_outcome(const pf_sim *sim, const char *folder, const pf_run_result *result) {
    const double updates = (double)sim->model.world.lattice.cells * (double)sim->monitor.step;
    printf("%s t = %g s after %s", result->interrupted ? "interrupted at" : "completed ",
           pf_sim_time(sim), pf_cli_duration(result->wall_seconds).text);
    if (updates > 0) printf(", %.0f MLUPS", updates / result->wall_seconds / 1e6);
    printf("\nresults    %s\n", folder);
    if (sim->spec.output.fields_every > 0)
        printf("           open %sparticles.vtk.series in ParaView\n",
               updates > 0 ? "fluid.vtk.series and " : "");
}

static int run_planned(pf_sim *sim, pf_run_options options, pf_warnings *warnings) {
    pf_progress progress = pf_progress_start();
    options.watch = watch;
    options.context = &progress;
    pf_run_result result;
    pf_error error;
    const int warned = warnings->count;
    catch_signals();
    const bool ok = pf_run(sim, &options, warnings, &result, &error);
    pf_progress_end(&progress);
    for (int i = warned; i < warnings->count; i++)
        fprintf(stderr, "warning: %s\n", warnings->text[i]);
    if (!ok) return pf_cli_report(&error);
    print_outcome(sim, options.folder, &result);
    return result.interrupted ? PF_EXIT_SIGNAL + caught_signal : PF_EXIT_DONE;
}

int pf_command_run(int argc, char **argv) {
    pf_run_options options = {0};
    pf_backend_options backend = {0};
    pf_text_list settings = {0};
    const char *path;
    const pf_flag flags[] = {{"output", 'o', "DIR",
                              "where the results go; by default out/NAME for the case NAME.json",
                              .text = &options.folder},
                             PF_SET_FLAG(&settings),
                             {"overwrite", 0, NULL, "replace the results of an earlier run in DIR",
                              .toggle = &options.overwrite},
                             {0}};
    const pf_command_line line = {"run CASE [options]", "Runs a case and writes its results.",
                                  flags, &backend, &path};
    int status;
    if (!pf_parse_command_line(&line, argc, argv, &status)) return status;
    pf_warnings warnings = {0};
    pf_error error;
    pf_sim *sim = pf_cli_plan(path, &settings, &backend, &warnings, &error);
    if (sim) pf_cli_describe(sim);
    pf_cli_print_warnings(&warnings);
    if (!sim) return pf_cli_report(&error);
    const pf_path usual = pf_default_folder(path);
    if (!options.folder) options.folder = usual.text;
    status = run_planned(sim, options, &warnings);
    pf_sim_destroy(sim);
    return status;
}
