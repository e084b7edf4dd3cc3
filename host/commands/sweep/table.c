/* sweep.csv. It has no timings, so it is the same to the byte however the runs were shared out. */
#include <cJSON.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "host/base/numbers.h"
#include "host/commands/sweep/stages.h"

int pf_lock_sweep(const pf_sweep *sweep) {
    pf_path path;
    pf_error ignored;
    if (!pf_path_join(&path, sweep->options.folder, ".sweep.lock", &ignored)) return -1;
    const int file = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    while (file >= 0 && flock(file, LOCK_EX) != 0 && errno == EINTR) continue;
    return file;
}

/* A spreadsheet would run text that starts like a formula; an apostrophe keeps it text. */
static void put_text(FILE *stream, const char *text) {
    double number;
    const char first = text[strspn(text, " \t\r\n")];
    const bool formula = first && strchr("=+-@", first) && !pf_parse_number(text, &number);
    const bool quoted = strpbrk(text, ",;\"\t\r\n") != NULL;
    fputs(quoted ? ",\"" : ",", stream);
    if (formula) fputc('\'', stream);
    for (; *text; text++) {
        if (*text == '"') fputc('"', stream);
        fputc(*text, stream);
    }
    if (quoted) fputc('"', stream);
}

/* As the case gets it: a text without JSON's quotes and escapes. */
static void put_value(FILE *stream, const char *value) {
    cJSON *text = value[0] == '"' ? cJSON_ParseWithOpts(value, NULL, true) : NULL;
    put_text(stream, text ? text->valuestring : value);
    cJSON_Delete(text);
}

static void put_table(FILE *stream, const pf_sweep *sweep) {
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
        for (int i = 0; i < PF_MEASURE_COUNT; i++) {
            const double value = row->measures.values[i];
            fprintf(stream, ",%s", isfinite(value) ? pf_exact_number(value).text : "");
        }
        fprintf(stream, ",%d", row->warning_count);
        put_text(stream, row->message);
        fputc('\n', stream);
    }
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
    pf_path path;
    pf_new_file file;
    bool ok = pf_path_join(&path, sweep->options.folder, "sweep.csv", error) &&
              pf_new_file_open(&file, path.text, error);
    if (ok) put_table(file.stream, sweep);
    ok = ok && pf_new_file_commit(&file, false, error);
    if (lock >= 0) close(lock);
    return ok;
}
