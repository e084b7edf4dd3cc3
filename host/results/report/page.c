/* Users' text reaches the page only as JSON, and the script shows it only as text. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "host/formats/json_file.h"
#include "host/results/report/data.h"
#include "host/results/report/report.h"
#include "host/results/sweep_folder/plan.h"

extern const char pf_report_style[], pf_report_script[];

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
    "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
    "<title>pebbleflow report</title>\n";

static void add_labels(pf_json_writer *out) {
    pf_json_open(out, "labels", '{', PF_JSON_LINES);
    for (int i = 0; i < PF_MEASURE_COUNT; i++) {
        pf_json_open(out, pf_measure_labels[i].key, '{', PF_JSON_ONE_LINE);
        pf_json_string(out, "title", pf_measure_labels[i].title);
        pf_json_string(out, "unit", pf_measure_labels[i].unit);
        pf_json_close(out, '}');
    }
    pf_json_close(out, '}');
}

static bool add_folder(pf_json_writer *out, const char *folder, pf_warnings *warnings,
                       pf_error *error) {
    char *full = realpath(folder, NULL);
    if (!full) return pf_fail(error, PF_ERROR_INPUT, "cannot read %s: %s", folder, strerror(errno));
    pf_json_string(out, "name", strrchr(full, '/') + 1);
    free(full);
    if (pf_file_exists(folder, PF_MANIFEST_NAME)) return pf_add_sweep(out, folder, warnings, error);
    if (pf_file_exists(folder, "case.json")) return pf_add_run(out, folder, warnings, error);
    return pf_fail(error, PF_ERROR_INPUT,
                   "%s is not the output folder of a run or a sweep: it has no case.json and "
                   "no " PF_MANIFEST_NAME,
                   folder);
}

static bool write_page(const char *path, const char *data, pf_error *error) {
    pf_new_file file;
    if (!pf_new_file_open(&file, path, error)) return false;
    fprintf(file.stream,
            "%s<style>\n%s</style>\n</head>\n<body>\n"
            "<noscript>This report is drawn by JavaScript, which is turned off.</noscript>\n"
            "<script id=\"data\" type=\"application/json\">\n",
            head, pf_report_style);
    /* In JSON a "<" stands only in strings, and without one nothing can end the element. */
    for (; *data; data++)
        if (*data == '<')
            fputs("\\u003c", file.stream);
        else
            putc_unlocked(*data, file.stream);
    fprintf(file.stream, "</script>\n<script>\n\"use strict\";\n%s</script>\n</body>\n</html>\n",
            pf_report_script);
    return pf_new_file_commit(&file, false, error);
}

bool pf_write_report(const char *folder, const char *path, pf_warnings *warnings, pf_error *error) {
    pf_json_writer out = {0};
    pf_json_open(&out, NULL, '{', PF_JSON_LINES);
    pf_json_string(&out, "version", PF_VERSION);
    add_labels(&out);
    bool ok = add_folder(&out, folder, warnings, error);
    pf_json_open(&out, "omissions", '[', PF_JSON_LINES);
    for (int i = 0; i < warnings->count; i++) pf_json_string(&out, NULL, warnings->text[i]);
    pf_json_close(&out, ']');
    pf_json_close(&out, '}');
    char *data = pf_json_finish(&out);
    ok = ok && (data ? write_page(path, data, error) : pf_fail_memory(error));
    free(data);
    return ok;
}
