#include "host/commands/run/earlier_case.h"

#include <cJSON.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/numbers.h"
#include "host/case/load.h"
#include "host/case/to_json.h"
#include "host/results/output/folder.h"
#include "host/solver/checkpoint/checkpoint.h"

bool pf_read_earlier_case(const char *folder, pf_case *earlier, pf_error *error) {
    static const char *const names[] = {PF_CHECKPOINT, PF_PREVIOUS_CHECKPOINT};
    pf_path path;
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        pf_archive in = {0};
        const bool found = pf_path_join(&path, folder, names[i], error) &&
                           pf_archive_open(&in, path.text, error) &&
                           pf_checkpoint_case(&in, earlier, error);
        pf_archive_close(&in);
        if (found || in.too_new) return found;
    }
    if (!pf_path_join(&path, folder, "case.json", error) ||
        !pf_case_load(earlier, path.text, NULL, error))
        return false;
    pf_assume_trt(earlier);
    return true;
}

static void inherit(double *value, double earlier) {
    if (!pf_is_set(*value)) *value = earlier;
}

void pf_inherit_steps(pf_case *spec, const char *folder) {
    pf_case earlier;
    pf_error reported_by_the_run;
    if (!pf_read_earlier_case(folder, &earlier, &reported_by_the_run)) return;
    /* A step of the user's own that has changed is the key to name, not what follows from it. */
    if (!pf_is_set(spec->time.dt) || spec->time.dt == earlier.time.dt)
        inherit(&spec->time.dem_dt, earlier.time.dem_dt);
    inherit(&spec->time.dt, earlier.time.dt);
    if (spec->fluid.collision == PF_COLLISION_AUTO) spec->fluid.collision = earlier.fluid.collision;
    if (!pf_is_set(spec->contact.normal_stiffness) && spec->contact.model == PF_MODEL_LINEAR)
        inherit(&spec->contact.collision_time, earlier.contact.collision_time);
    pf_case_destroy(&earlier);
}

typedef struct {
    char path[256];
    const cJSON *was, *is; /* NULL where the key is absent */
} difference;

static bool differ(const cJSON *was, const cJSON *is, difference *found);

/* Looks at each child of `listed`, which is one of the two, and at its partner in the other. */
static bool children_differ(const cJSON *listed, const cJSON *was, const cJSON *is,
                            difference *found) {
    const size_t length = strlen(found->path);
    const cJSON *old = was->child, *new = is->child;
    int index = 0;
    for (const cJSON *child = listed->child; child; child = child->next, index++) {
        char *end = found->path + length;
        if (child->string) {
            snprintf(end, sizeof found->path - length, ".%s", child->string);
            old = cJSON_GetObjectItemCaseSensitive(was, child->string);
            new = cJSON_GetObjectItemCaseSensitive(is, child->string);
        } else {
            snprintf(end, sizeof found->path - length, ".%d", index);
        }
        if (differ(old, new, found)) return true;
        old = old->next, new = new->next;
    }
    found->path[length] = '\0';
    return false;
}

static bool differ(const cJSON *was, const cJSON *is, difference *found) {
    found->was = was, found->is = is;
    if (!was || !is || was->type != is->type) return true;
    if (cJSON_IsNumber(was)) return was->valuedouble != is->valuedouble;
    if (cJSON_IsString(was)) return strcmp(was->valuestring, is->valuestring) != 0;
    return children_differ(cJSON_GetArraySize(was) > cJSON_GetArraySize(is) ? was : is, was, is,
                           found);
}

static pf_number_text shown(const cJSON *value) {
    if (cJSON_IsNumber(value)) return pf_exact_number(value->valuedouble);
    pf_number_text text;
    snprintf(text.text, sizeof text.text, "%s",
             !value                  ? "absent"
             : cJSON_IsString(value) ? value->valuestring
             : cJSON_IsTrue(value)   ? "true"
             : cJSON_IsFalse(value)  ? "false"
                                     : "given");
    return text;
}

static cJSON *tree_of(const pf_case *spec) {
    char *text = pf_case_to_json(spec);
    const locale_t previous = pf_enter_c_locale();
    cJSON *tree = text ? cJSON_Parse(text) : NULL;
    pf_leave_c_locale(previous);
    free(text);
    return tree;
}

bool pf_check_same_physics(const pf_case *earlier, const pf_case *spec, pf_error *error) {
    pf_case allowed = *earlier;
    allowed.time.end = spec->time.end;
    allowed.output = spec->output;
    allowed.description = spec->description;
    cJSON *was = tree_of(&allowed), *is = tree_of(spec);
    difference found = {0};
    bool same = (was && is) || pf_fail_memory(error);
    if (same && differ(was, is, &found))
        same = pf_fail(error, PF_ERROR_INPUT,
                       "%s was %s in that run, and is now %s. Only time.end, description and the "
                       "keys of output may change. Undo the change, or start a new run in another "
                       "folder",
                       found.path + 1, shown(found.was).text, shown(found.is).text);
    cJSON_Delete(was);
    cJSON_Delete(is);
    return same;
}
