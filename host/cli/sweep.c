#include "host/commands/sweep/sweep.h"

#include <stdlib.h>
#include <string.h>

#include "host/cli/commands.h"
#include "host/cli/options.h"
#include "host/cli/signals.h"
#include "host/cli/sweep_progress.h"
#include "host/results/sweep_folder/ensemble.h"

static void print_outcome(const pf_sweep *sweep) {
    const char *folder = sweep->options.folder;
    pf_cli_print_counts(sweep);
    printf("results    %s/sweep.csv; for plots, pebbleflow report %s\n", folder, folder);
    if (pf_varies_a_seed(&sweep->plan))
        printf("means      %s/" PF_MEANS_NAME ", over the seeds of the runs that completed\n",
               folder);
    pf_cli_print_way_on(sweep);
}

static int conclude(const pf_sweep *sweep) {
    if (sweep->ranks->rank == 0) print_outcome(sweep);
    bool all_completed = true;
    for (int i = 0; i < sweep->share_count; i++)
        all_completed &= sweep->rows[sweep->share[i]].status == PF_ROW_COMPLETED;
    if (pf_caught_signal() && !all_completed) return PF_EXIT_SIGNAL + pf_caught_signal();
    /* mpirun kills all ranks when one fails, so without MPI only the last to end may say so. */
    if (sweep->ranks->parts > 1)
        all_completed =
            pf_count_runs(sweep, PF_ROW_PENDING) + pf_count_runs(sweep, PF_ROW_INTERRUPTED) > 0 ||
            pf_count_runs(sweep, PF_ROW_COMPLETED) == sweep->plan.run_count;
    return all_completed ? PF_EXIT_DONE : PF_EXIT_FAILED;
}

/* Shard N of N is shard 0, so that job arrays may count from either 0 or 1. */
static bool read_shard(const char *text, pf_sweep_options *options, pf_error *error) {
    char *slash, *end = NULL;
    const long shard = strtol(text, &slash, 10);
    const long shards = slash != text && *slash == '/' ? strtol(slash + 1, &end, 10) : 0;
    if (shards < 1 || shards > PF_MAX_RUNS || *end || shard < 0 || shard > shards)
        return pf_fail(error, PF_ERROR_INPUT,
                       "--shard takes I/N, with I from 0 to N - 1 or from 1 to N, not \"%s\"",
                       text);
    options->shard = (int)(shard % shards);
    options->shards = (int)shards;
    return true;
}

static int run_sweep(const pf_sweep_options *options, bool dry_run) {
    pf_ranks ranks;
    pf_sweep sweep = {0};
    pf_error error;
    bool ok = pf_ranks_start(&ranks, &error) && pf_sweep_prepare(&sweep, options, &ranks, &error);
    if (ok) pf_cli_print_plan(&sweep);
    if (ok && dry_run) pf_cli_print_queue(&sweep);
    if (ok && !dry_run) {
        pf_catch_signals();
        ok = pf_sweep_run(&sweep, &error);
    }
    int status = ok && !dry_run ? conclude(&sweep) : PF_EXIT_DONE;
    /* mpirun gives the status of the first rank that fails. */
    if (!ok && ranks.rank == 0) status = pf_cli_report(&error);
    pf_sweep_destroy(&sweep);
    pf_ranks_stop(&ranks);
    return status;
}

int pf_command_sweep(int argc, char **argv) {
    pf_sweep_options options = {.observer = pf_cli_sweep_observer()};
    pf_text_list varied = {0}, settings = {0};
    const char *shard = "0/1";
    bool dry_run = false;
    const pf_flag flags[] = {
        {"vary", 0, "PATH=V1,V2,...", "values of a key; several give every combination",
         .list = &varied},
        {"zip", 0, NULL, "pair the lists value by value instead", .toggle = &options.zip},
        {"output", 'o', "DIR", "where the results go; finished runs in it are skipped",
         .text = &options.folder},
        PF_SET_FLAG(&settings),
        {"jobs", 'j', "N", "the most runs side by side; by default enough to fill the device",
         .number = &options.jobs, .least = 1, .most = 1024},
        {"shard", 0, "I/N", "take the I-th of N parts, for a job array", .text = &shard},
        {"dry-run", 0, NULL, "check and list the runs, but start none", .toggle = &dry_run},
        {"overwrite", 0, NULL, "replace an earlier sweep in DIR", .toggle = &options.overwrite},
        {0}};
    const pf_command_line line = {
        .usage = "sweep CASE --vary PATH=V1,V2,... [--vary ...] -o DIR [options]",
        .purpose = "Runs a case for many values of its keys, and writes DIR/sweep.csv. A value may "
                   "be a range:\n1..8, 0.5..1:n=6, 0.5..1:step=0.1 or 1e-6..1e-3:log=4.",
        .flags = flags,
        .backend = &options.backend,
        .operand = &options.case_path};
    int status;
    if (!pf_parse_command_line(&line, argc, argv, &status)) return status;
    pf_error error;
    if (!read_shard(shard, &options, &error)) return pf_cli_report(&error);
    if (!options.folder) {
        pf_error_set(&error, PF_ERROR_INPUT, "a sweep needs -o DIR, the folder for its results");
        return pf_cli_report(&error);
    }
    options.varied = varied.values;
    options.varied_count = varied.count;
    options.settings = settings.values;
    options.setting_count = settings.count;
    return run_sweep(&options, dry_run);
}
