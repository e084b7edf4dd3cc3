#include "host/cli/sweep_progress.h"

#include <unistd.h>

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

void pf_cli_print_plan(const pf_sweep *sweep) {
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

void pf_cli_print_queue(const pf_sweep *sweep) {
    for (int i = 0; sweep->ranks->rank == 0 && i < sweep->queue_count; i++) {
        const int run = sweep->queue[i];
        printf("%s   %9.1f MiB  %s\n", pf_run_name(run).text, sweep->sizes[run].bytes / (1 << 20),
               pf_run_values(&sweep->plan, run).text);
    }
}

pf_sweep_observer pf_cli_sweep_observer(void) {
    return (pf_sweep_observer){must_stop, print_warning, print_run, print_progress};
}

void pf_cli_print_counts(const pf_sweep *sweep) {
    printf("%sruns      ", redraws(sweep) ? "\r\033[K" : "");
    const char *before = "";
    for (int i = 1; i <= PF_ROW_STATUSES; i++) {
        const pf_row_status status = i % PF_ROW_STATUSES;
        const int count = pf_count_runs(sweep, status);
        if (count == 0) continue;
        printf("%s %d %s", before, count, pf_row_status_name(status));
        before = ",";
    }
    putchar('\n');
}

void pf_cli_print_way_on(const pf_sweep *sweep) {
    if (must_stop() || pf_count_runs(sweep, PF_ROW_FAILED))
        printf("           to go on, give the command again%s\n",
               sweep->options.overwrite ? " without --overwrite" : "");
    fflush(stdout);
}
