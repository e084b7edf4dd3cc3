/* sweep.csv and the means over seeds. They have no timings, so they are the same to the byte
   however the runs were shared out. */
#include <cJSON.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "host/base/numbers.h"
#include "host/commands/sweep/stages.h"
#include "host/formats/csv.h"
#include "host/results/sweep_folder/ensemble.h"

int pf_lock_sweep(const pf_sweep *sweep) {
    pf_path path;
    pf_error ignored;
    if (!pf_path_join(&path, sweep->options.folder, ".sweep.lock", &ignored)) return -1;
    const int file = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    while (file >= 0 && flock(file, LOCK_EX) != 0 && errno == EINTR) continue;
    return file;
}

static void put_text(FILE *stream, const char *text) {
    pf_csv_write_text(stream, text, false);
}

/* As the case gets it: a text without JSON's quotes and escapes. */
static void put_value(FILE *stream, const char *value) {
    cJSON *text = value[0] == '"' ? cJSON_ParseWithOpts(value, NULL, true) : NULL;
    put_text(stream, text ? text->valuestring : value);
    cJSON_Delete(text);
}

static void put_number(FILE *stream, double value) {
    fprintf(stream, ",%s", isfinite(value) ? pf_exact_number(value).text : "");
}

static void put_runs(FILE *stream, const pf_sweep *sweep) {
    const pf_plan *plan = &sweep->plan;
    fputs("run", stream);
    for (int key = 0; key < plan->key_count; key++) put_text(stream, plan->paths[key]);
    fputs(",status", stream);
    for (int i = 0; i < PF_MEASURE_COUNT; i++) put_text(stream, pf_measure_labels[i].key);
    fputs(",warnings,message\n", stream);
    for (int run = 0; run < plan->run_count; run++) {
        const pf_row *row = &sweep->rows[run];
        fputs(pf_run_name(run).text, stream);
        for (int key = 0; key < plan->key_count; key++)
            put_value(stream, plan->runs[run].values[key]);
        put_text(stream, pf_row_status_name(row->status));
        for (int i = 0; i < PF_MEASURE_COUNT; i++) put_number(stream, row->measures.values[i]);
        fprintf(stream, ",%d", row->warning_count);
        put_text(stream, row->message);
        fputc('\n', stream);
    }
}

static bool applies_to_any(const pf_sweep *sweep, pf_measure measure) {
    for (int run = 0; run < sweep->plan.run_count; run++)
        if (isfinite(sweep->rows[run].measures.values[measure])) return true;
    return false;
}

static void put_mean(FILE *stream, const pf_sweep *sweep, pf_ensemble ensemble,
                     pf_measure measure) {
    const pf_plan *plan = &sweep->plan;
    const pf_mean found = pf_mean_over(ensemble, sweep->rows, measure);
    const pf_tally tally = pf_tally_of(ensemble, sweep->rows);
    fputs(pf_measure_labels[measure].key, stream);
    for (int key = 0; key < plan->key_count; key++)
        if (!pf_is_seed(plan->paths[key]))
            put_value(stream, plan->runs[*ensemble.runs].values[key]);
    const double numbers[] = {found.mean, found.standard_error, found.confidence, found.deviation};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) put_number(stream, numbers[i]);
    fprintf(stream, ",%d,%d,%d,%d,%d\n", found.count, ensemble.count, tally.failed,
            tally.unfinished, tally.unsteady);
}

static void put_means(FILE *stream, const pf_sweep *sweep, const pf_ensembles *ensembles) {
    fputs("quantity", stream);
    for (int key = 0; key < sweep->plan.key_count; key++)
        if (!pf_is_seed(sweep->plan.paths[key])) put_text(stream, sweep->plan.paths[key]);
    fputs(",mean,standard_error,confidence_95,standard_deviation", stream);
    fputs(",count,runs,failed,unfinished,not_steady\n", stream);
    for (pf_measure measure = 0; measure < PF_MEASURE_COUNT; measure++) {
        /* One quantity always stands, so that a sweep of failures has rows to say so. */
        if (measure != PF_PEAK_SPEED && !applies_to_any(sweep, measure)) continue;
        for (int i = 0; i < ensembles->count; i++)
            put_mean(stream, sweep, ensembles->items[i], measure);
    }
}

static bool open_table(pf_new_file *file, const pf_sweep *sweep, const char *name,
                       pf_error *error) {
    pf_path path;
    return pf_path_join(&path, sweep->options.folder, name, error) &&
           pf_new_file_open(file, path.text, error);
}

static bool write_runs(const pf_sweep *sweep, pf_error *error) {
    pf_new_file file;
    if (!open_table(&file, sweep, "sweep.csv", error)) return false;
    put_runs(file.stream, sweep);
    return pf_new_file_commit(&file, false, error);
}

static bool write_means(const pf_sweep *sweep, pf_error *error) {
    if (!pf_varies_a_seed(&sweep->plan))
        return pf_remove_file(sweep->options.folder, PF_MEANS_NAME, error);
    pf_ensembles ensembles;
    pf_new_file file;
    const bool ok = pf_find_ensembles(&ensembles, &sweep->plan, error) &&
                    open_table(&file, sweep, PF_MEANS_NAME, error);
    if (ok) put_means(file.stream, sweep, &ensembles);
    pf_ensembles_destroy(&ensembles);
    return ok && pf_new_file_commit(&file, false, error);
}

static void take_in_rows(pf_sweep *sweep) {
    for (int run = 0; run < sweep->plan.run_count; run++) {
        pf_path folder;
        pf_error ignored;
        const pf_row_status known = sweep->rows[run].status;
        if (pf_is_finished(known) || !pf_run_folder(sweep, run, &folder, &ignored)) continue;
        const pf_row row = pf_row_read(folder.text);
        if (row.fingerprint == sweep->sizes[run].fingerprint &&
            (known == PF_ROW_PENDING || pf_is_finished(row.status)))
            sweep->rows[run] = row;
    }
}

bool pf_update_table(pf_sweep *sweep, pf_error *error) {
    const int lock = pf_lock_sweep(sweep);
    take_in_rows(sweep);
    const bool ok = write_runs(sweep, error) && write_means(sweep, error);
    if (lock >= 0) close(lock);
    return ok;
}
