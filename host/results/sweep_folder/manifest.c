/* sweep_runs.json: the varied keys, and their values in each run's folder. */
#include <stdlib.h>
#include <string.h>

#include "host/formats/json_file.h"
#include "host/formats/json_writer.h"
#include "host/results/output/folder.h"
#include "host/results/sweep_folder/plan.h"

enum { MANIFEST_FORMAT = 1 };

static void write_texts(pf_json_writer *out, const char *key, char *const *texts, int count) {
    pf_json_open(out, key, '[', PF_JSON_ONE_LINE);
    for (int i = 0; i < count; i++) pf_json_string(out, NULL, texts[i]);
    pf_json_close(out, ']');
}

bool pf_manifest_write(const pf_plan *plan, const char *folder, pf_error *error) {
    pf_json_writer out = {0};
    pf_json_open(&out, NULL, '{', PF_JSON_LINES);
    pf_json_number(&out, "format", MANIFEST_FORMAT);
    write_texts(&out, "keys", plan->paths, plan->key_count);
    pf_json_open(&out, "runs", '[', PF_JSON_LINES);
    for (int i = 0; i < plan->run_count; i++)
        write_texts(&out, NULL, plan->runs[i].values, plan->key_count);
    pf_json_close(&out, ']');
    pf_json_close(&out, '}');
    char *text = pf_json_finish(&out);
    const bool ok = pf_write_text(folder, PF_MANIFEST_NAME, text, error);
    free(text);
    return ok;
}

static bool read_texts(const cJSON *list, char **texts, int count, pf_error *error) {
    if (!cJSON_IsArray(list) || cJSON_GetArraySize(list) != count)
        return pf_fail(error, PF_ERROR_INPUT, "a run does not have one value for each key");
    for (const cJSON *item = list->child; item; item = item->next) {
        if (!cJSON_IsString(item))
            return pf_fail(error, PF_ERROR_INPUT, "keys and values must be strings");
        *texts = strdup(item->valuestring);
        if (!*texts++) return pf_fail_memory(error);
    }
    return true;
}

static bool read_plan(pf_plan *plan, const cJSON *root, pf_error *error) {
    const cJSON *keys = pf_member(root, "keys"), *runs = pf_member(root, "runs");
    if (pf_number_in(root, "format") > MANIFEST_FORMAT)
        return pf_fail(error, PF_ERROR_INPUT, "it is from a later version of pebbleflow");
    const int key_count = cJSON_GetArraySize(keys), run_count = cJSON_GetArraySize(runs);
    if (!cJSON_IsArray(keys) || !cJSON_IsArray(runs) || key_count < 1 ||
        key_count > PF_MAX_VARIED || run_count > PF_MAX_RUNS)
        return pf_fail(error, PF_ERROR_INPUT, "expected the lists \"keys\" and \"runs\"");
    plan->key_count = key_count;
    plan->runs = calloc(run_count + 1, sizeof *plan->runs);
    bool ok = plan->runs ? read_texts(keys, plan->paths, key_count, error) : pf_fail_memory(error);
    for (const cJSON *run = runs->child; ok && run; run = run->next)
        ok = read_texts(run, plan->runs[plan->run_count++].values, key_count, error);
    return ok;
}

bool pf_manifest_read(pf_plan *plan, const char *folder, pf_error *error) {
    *plan = (pf_plan){0};
    cJSON *root = pf_load_json(folder, PF_MANIFEST_NAME, error);
    const bool ok = root && read_plan(plan, root, error);
    if (root && !ok) pf_error_prefix(error, "%s/%s", folder, PF_MANIFEST_NAME);
    cJSON_Delete(root);
    return ok;
}
