#include "host/commands/sweep/sweep.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/case/limits.h"
#include "host/case/shape_cache.h"
#include "host/commands/sweep/stages.h"
#include "host/formats/json_file.h"
#include "host/results/output/folder.h"

static bool read_earlier_plan(pf_sweep *sweep, pf_error *error) {
    const char *folder = sweep->options.folder;
    if (!*folder) return pf_fail(error, PF_ERROR_INPUT, "the name of the output folder is empty");
    if (pf_file_exists(folder, "summary.json"))
        return pf_fail(error, PF_ERROR_INPUT,
                       "%s holds a single run. Choose another folder with -o", folder);
    if (sweep->options.overwrite) return true;
    /* In this order, since another shard may be writing first the one and then the other. */
    const bool has_table = pf_file_exists(folder, "sweep.csv");
    if (pf_file_exists(folder, PF_MANIFEST_NAME))
        return pf_manifest_read(&sweep->plan, folder, error);
    return !has_table || pf_fail(error, PF_ERROR_INPUT,
                                 "%s holds a sweep.csv, but no " PF_MANIFEST_NAME
                                 ". Choose another folder with -o, or replace it with --overwrite",
                                 folder);
}

/* The case file is read once, so that editing it does not change a sweep that is under way. */
static bool read_case_text(pf_sweep *sweep, pf_error *error) {
    const pf_sweep_options *options = &sweep->options;
    if (!options->case_text)
        return pf_read_file(options->case_path, PF_MAX_JSON_BYTES, &sweep->case_text,
                            &sweep->case_size, error);
    sweep->case_text = strdup(options->case_text);
    sweep->case_size = strlen(options->case_text);
    return sweep->case_text || pf_fail_memory(error);
}

static bool read_inputs(pf_sweep *sweep, pf_error *error) {
    const pf_sweep_options *options = &sweep->options;
    if (options->shards > 1 && sweep->ranks->count * sweep->ranks->parts > 1)
        return pf_fail(
            error, PF_ERROR_INPUT,
            "the ranks of mpirun or srun share the runs out by themselves, so leave out --shard");
    if (!read_case_text(sweep, error) || !read_earlier_plan(sweep, error) ||
        !pf_plan_extend(&sweep->plan, options->varied, options->varied_count, options->zip, error))
        return false;
    const size_t count = sweep->plan.run_count;
    sweep->shapes = pf_shape_cache_create();
    sweep->sizes = calloc(count, sizeof *sweep->sizes);
    sweep->rows = calloc(count, sizeof *sweep->rows);
    sweep->share = calloc(count, sizeof *sweep->share);
    sweep->queue = calloc(count, sizeof *sweep->queue);
    return (sweep->shapes && sweep->sizes && sweep->rows && sweep->share && sweep->queue) ||
           pf_fail_memory(error);
}

static int longest_first(const void *first, const void *second, void *sizes) {
    const int a = *(const int *)first, b = *(const int *)second;
    const double x = ((pf_run_size *)sizes)[a].work, y = ((pf_run_size *)sizes)[b].work;
    return x != y ? (x < y) - (x > y) : a - b;
}

/* The deal does not depend on what is finished, so shards agree on it whenever they start. */
static void deal_runs(pf_sweep *sweep) {
    int count = 0;
    for (int run = 0; run < sweep->plan.run_count; run++)
        if (sweep->plan.runs[run].wanted) sweep->share[count++] = run;
    qsort_r(sweep->share, count, sizeof *sweep->share, longest_first, sweep->sizes);
    /* There are shards or parts, never both. */
    const int hands = sweep->options.shards * sweep->ranks->parts;
    for (int i = sweep->options.shard + sweep->ranks->part; i < count; i += hands) {
        sweep->share[sweep->share_count++] = sweep->share[i];
    }
    /* One that failed before comes last, as it may take the card with it again. */
    for (int failed = 0; failed < 2; failed++)
        for (int i = 0; i < sweep->share_count; i++) {
            const pf_row_status status = sweep->rows[sweep->share[i]].status;
            if (!pf_is_finished(status) && (status == PF_ROW_FAILED) == failed)
                sweep->queue[sweep->queue_count++] = sweep->share[i];
        }
}

bool pf_sweep_prepare(pf_sweep *sweep, const pf_sweep_options *options, pf_ranks *ranks,
                      pf_error *error) {
    *sweep = (pf_sweep){.options = *options, .ranks = ranks};
    double room = 0;
    const bool ready = read_inputs(sweep, error) && pf_choose_device(sweep, &room, error);
    if (!pf_ranks_agree(ranks, ready, error) || !ready || !pf_check_runs(sweep, error))
        return false;
    deal_runs(sweep);
    return pf_ranks_agree(ranks, pf_choose_jobs(sweep, room, error), error);
}

/* Files of the user's own stay, and then so does the folder. */
static bool clear_run(const pf_sweep *sweep, int run, pf_error *error) {
    pf_path folder;
    if (!pf_run_folder(sweep, run, &folder, error) || !pf_prepare_folder(folder.text, true, error))
        return false;
    rmdir(folder.text);
    return true;
}

/* Each shard clears its own runs alone: the others may have started already. */
static bool clear_earlier_runs(const pf_sweep *sweep, int earlier_count, pf_error *error) {
    bool ok = pf_remove_file(sweep->options.folder, PF_CONVERGENCE_NAME, error);
    for (int i = 0; ok && i < sweep->share_count; i++)
        ok = clear_run(sweep, sweep->share[i], error);
    for (int run = sweep->plan.run_count; ok && run < earlier_count; run++)
        ok = clear_run(sweep, run, error);
    return ok;
}

static bool record_plan(const pf_sweep *sweep, pf_error *error) {
    const char *folder = sweep->options.folder;
    if (!pf_make_folders(folder, error)) return false;
    const int lock = pf_lock_sweep(sweep);
    pf_plan recorded;
    pf_error ignored;
    const bool found = pf_manifest_read(&recorded, folder, &ignored);
    bool ok = true;
    if (sweep->options.overwrite)
        ok = clear_earlier_runs(sweep, recorded.run_count, error);
    else if (found && !pf_plans_agree(&recorded, &sweep->plan))
        ok = pf_fail(error, PF_ERROR_INPUT,
                     "another sweep has just added other runs to %s; give this command again",
                     folder);
    if (ok && (sweep->options.overwrite || !found || recorded.run_count < sweep->plan.run_count))
        ok = pf_manifest_write(&sweep->plan, folder, error);
    pf_plan_destroy(&recorded);
    if (lock >= 0) close(lock);
    return ok;
}

bool pf_sweep_run(pf_sweep *sweep, pf_error *error) {
    pf_ranks *ranks = sweep->ranks;
    const bool leads = ranks->rank == 0;
    const bool opened = !leads || (record_plan(sweep, error) && pf_update_table(sweep, error));
    return pf_ranks_agree(ranks, opened, error) && pf_work_through_queue(sweep, error) &&
           pf_ranks_agree(ranks, !leads || pf_update_table(sweep, error), error);
}

void pf_sweep_destroy(pf_sweep *sweep) {
    free(sweep->case_text);
    pf_shape_cache_destroy(sweep->shapes);
    pf_plan_destroy(&sweep->plan);
    free(sweep->sizes);
    free(sweep->rows);
    free(sweep->share);
    free(sweep->queue);
}

int pf_count_runs(const pf_sweep *sweep, pf_row_status status) {
    int count = 0;
    for (int run = 0; run < sweep->plan.run_count; run++)
        count += sweep->rows[run].status == status;
    return count;
}
