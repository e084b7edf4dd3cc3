#include "host/commands/sweep/sweep.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/cli/commands.h"
#include "host/cli/setup.h"
#include "host/cli/signals.h"

static const double log_seconds = 60;

static bool must_stop(void) {
    return pf_caught_signal() != 0;
}

static bool is_alone(const pf_sweep *sweep) {
    return sweep->ranks->count == 1 && sweep->ranks->parts == 1;
}

static bool redraws(const pf_sweep *sweep) {
    return is_alone(sweep) && isatty(STDOUT_FILENO);
}

static void print_warning(const pf_sweep *sweep, int run, const char *text) {
    fprintf(stderr, "warning: %s (%s): %s\n", pf_run_name(run).text,
            pf_run_values(&sweep->plan, run).text, text);
}

static void print_run(const pf_sweep *sweep, int run, double seconds) {
    const pf_row *row = &sweep->rows[run];
    if (redraws(sweep)) fputs("\r\033[K", stdout);
    printf("%s   %-11s %11s  %s\n", pf_run_name(run).text, pf_row_status_name(row->status),
           pf_cli_duration(seconds).text, pf_run_values(&sweep->plan, run).text);
    if (row->resumed_time > 0) printf("%11sresumed at t = %g s\n", "", row->resumed_time);
    if (row->status == PF_ROW_COMPLETED && row->message[0]) printf("%11s%s\n", "", row->message);
    fflush(stdout);
    if (row->status == PF_ROW_DIVERGED || row->status == PF_ROW_FAILED)
        fprintf(stderr, "error: %s: %s\n", pf_run_name(run).text, row->message);
}

static void print_progress(const pf_sweep *sweep, double share, double seconds) {
    static double logged_seconds;
    const bool redraw = redraws(sweep);
    if (sweep->ranks->rank > 0 || share <= 0 || (!redraw && seconds < logged_seconds + log_seconds))
        return;
    logged_seconds = seconds;
    printf("%s%3d%%  %s left%s", redraw ? "\r" : "", (int)(100 * share),
           pf_cli_duration(seconds * (1 - share) / share).text, redraw ? "\033[K" : "\n");
    fflush(stdout);
}

static void print_plan(const pf_sweep *sweep) {
    const pf_ranks *ranks = sweep->ranks;
    if (ranks->rank == 0) {
        printf("sweep      %d runs checked", sweep->plan.run_count);
        if (sweep->share_count < sweep->plan.run_count)
            printf(", %d for this command", sweep->share_count);
        printf(", %d already finished, %d to run\n", sweep->share_count - sweep->queue_count,
               sweep->queue_count);
    }
    if (!is_alone(sweep))
        printf("rank %-5d ", ranks->rank + ranks->part);
    else
        fputs("backend    ", stdout);
    printf("%s; %d at a time\n", sweep->device, sweep->options.jobs);
    fflush(stdout);
}

static void print_queue(const pf_sweep *sweep) {
    for (int i = 0; sweep->ranks->rank == 0 && i < sweep->queue_count; i++) {
        const int run = sweep->queue[i];
        printf("%s   %9.1f MiB  %s\n", pf_run_name(run).text, sweep->sizes[run].bytes / (1 << 20),
               pf_run_values(&sweep->plan, run).text);
    }
}

static void print_outcome(const pf_sweep *sweep, const int counts[PF_ROW_STATUSES]) {
    printf("%sruns      ", redraws(sweep) ? "\r\033[K" : "");
    const char *before = "";
    for (int i = 1; i <= PF_ROW_STATUSES; i++) {
        const pf_row_status status = i % PF_ROW_STATUSES;
        if (counts[status] == 0) continue;
        printf("%s %d %s", before, counts[status], pf_row_status_name(status));
        before = ",";
    }
    printf("\nresults    %s/sweep.csv; for plots, pebbleflow report %s\n", sweep->options.folder,
           sweep->options.folder);
    if (must_stop() || counts[PF_ROW_FAILED])
        printf("           to go on, give the command again%s\n",
               sweep->options.overwrite ? " without --overwrite" : "");
    fflush(stdout);
}

static int conclude(const pf_sweep *sweep) {
    int counts[PF_ROW_STATUSES] = {0};
    for (int run = 0; run < sweep->plan.run_count; run++) counts[sweep->rows[run].status]++;
    if (sweep->ranks->rank == 0) print_outcome(sweep, counts);
    bool all_completed = true;
    for (int i = 0; i < sweep->share_count; i++)
        all_completed &= sweep->rows[sweep->share[i]].status == PF_ROW_COMPLETED;
    if (must_stop() && !all_completed) return PF_EXIT_SIGNAL + pf_caught_signal();
    /* mpirun kills all ranks when one fails, so without MPI only the last to end may say so. */
    if (sweep->ranks->parts > 1)
        all_completed = counts[PF_ROW_PENDING] + counts[PF_ROW_INTERRUPTED] > 0 ||
                        counts[PF_ROW_COMPLETED] == sweep->plan.run_count;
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
    if (ok) print_plan(&sweep);
    if (ok && dry_run) print_queue(&sweep);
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
    pf_sweep_options options = {.observer = {must_stop, print_warning, print_run, print_progress}};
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
