#include "host/results/sweep_folder/plan.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/numbers.h"
#include "host/formats/text.h"

/* Numbers go by their value, so that 1e3 is the run that 1000 was. */
int pf_compare_values(const char *a, const char *b) {
    double x, y;
    const bool a_number = pf_parse_number(a, &x), b_number = pf_parse_number(b, &y);
    if (a_number != b_number) return a_number ? -1 : 1;
    return a_number ? (x > y) - (x < y) : strcmp(a, b);
}

static int compare_runs(const pf_planned_run *a, const pf_planned_run *b) {
    int order = 0;
    for (int key = 0; order == 0 && key < PF_MAX_VARIED && a->values[key]; key++)
        order = pf_compare_values(a->values[key], b->values[key]);
    return order;
}

static int by_values_then_place(const void *first, const void *second, void *runs) {
    const int a = *(const int *)first, b = *(const int *)second;
    const int order = compare_runs((pf_planned_run *)runs + a, (pf_planned_run *)runs + b);
    return order ? order : a - b;
}

static void free_values(pf_planned_run *run) {
    for (int key = 0; key < PF_MAX_VARIED; key++) free(run->values[key]);
    *run = (pf_planned_run){0};
}

/* A new run that repeats an earlier command's run only makes that one wanted. */
static bool drop_repeats(pf_plan *plan, pf_error *error) {
    int *order = calloc(plan->run_count + 1, sizeof *order);
    if (!order) return pf_fail_memory(error);
    for (int i = 0; i < plan->run_count; i++) order[i] = i;
    qsort_r(order, plan->run_count, sizeof *order, by_values_then_place, plan->runs);
    bool ok = true;
    for (int i = 1, kept = order[0]; ok && i < plan->run_count; i++) {
        pf_planned_run *run = &plan->runs[order[i]];
        if (!run->wanted || compare_runs(&plan->runs[kept], run) != 0) {
            kept = order[i];
        } else if (plan->runs[kept].wanted) {
            ok = pf_fail(error, PF_ERROR_INPUT, "--vary gives the run %s twice",
                         pf_run_values(plan, kept).text);
        } else {
            plan->runs[kept].wanted = true;
            free_values(run);
        }
    }
    free(order);
    int count = 0;
    for (int i = 0; i < plan->run_count; i++)
        if (plan->runs[i].values[0]) plan->runs[count++] = plan->runs[i];
    plan->run_count = count;
    return ok;
}

static int key_of(const pf_plan *plan, const char *path) {
    for (int key = 0; key < plan->key_count; key++)
        if (strcmp(plan->paths[key], path) == 0) return key;
    return -1;
}

static bool settle_keys(pf_plan *plan, const pf_sweep_axis *axes, int count, pf_error *error) {
    const bool fresh = plan->key_count == 0;
    bool same = fresh || count == plan->key_count;
    for (int i = 0; i < count; i++) {
        for (int earlier = 0; earlier < i; earlier++)
            if (strcmp(axes[earlier].path, axes[i].path) == 0)
                return pf_fail(error, PF_ERROR_INPUT,
                               "--vary names %s twice; put all its values in one list",
                               pf_shown(axes[i].path).text);
        if (fresh) plan->paths[plan->key_count++] = strdup(axes[i].path);
        if (fresh && !plan->paths[i]) return pf_fail_memory(error);
        same = same && key_of(plan, axes[i].path) >= 0;
    }
    if (same) return true;
    char paths[400] = "";
    for (int key = 0; key < plan->key_count; key++)
        pf_append(paths, sizeof paths, "%s%s", key ? ", " : "", pf_shown(plan->paths[key]).text);
    return pf_fail(error, PF_ERROR_INPUT,
                   "the folder holds a sweep over other keys (%s). Choose another with -o, or "
                   "replace that sweep with --overwrite",
                   paths);
}

static bool check_total(double total, pf_error *error) {
    return total <= PF_MAX_RUNS ||
           pf_fail(error, PF_ERROR_INPUT, "that makes %.0f runs, and a sweep takes at most %d",
                   total, PF_MAX_RUNS);
}

static bool add_runs(pf_plan *plan, const pf_sweep_axis *axes, int count, bool zip,
                     pf_error *error) {
    double total = 1;
    for (int i = 0; i < count; i++) {
        if (zip && axes[i].count != axes[0].count)
            return pf_fail(error, PF_ERROR_INPUT,
                           "--zip needs lists of one length, but %s has %d values and %s has %d",
                           pf_shown(axes[0].path).text, axes[0].count, pf_shown(axes[i].path).text,
                           axes[i].count);
        total = (zip ? 1 : total) * axes[i].count;
    }
    if (!check_total(total, error)) return false;
    pf_planned_run *runs = realloc(plan->runs, (plan->run_count + (size_t)total) * sizeof *runs);
    if (!runs) return pf_fail_memory(error);
    plan->runs = runs;
    for (int number = 0; number < total; number++) {
        pf_planned_run *run = &runs[plan->run_count++];
        *run = (pf_planned_run){.wanted = true};
        for (int i = count - 1, rest = number; i >= 0; rest /= zip ? 1 : axes[i].count, i--) {
            char *value = strdup(axes[i].values[rest % axes[i].count]);
            if (!value) return pf_fail_memory(error);
            run->values[key_of(plan, axes[i].path)] = value;
        }
    }
    return true;
}

bool pf_plan_extend(pf_plan *plan, const char *const *varied, int count, bool zip,
                    pf_error *error) {
    if (count < 1 || count > PF_MAX_VARIED)
        return pf_fail(error, PF_ERROR_INPUT,
                       "a sweep takes 1 to %d of --vary, as in --vary fluid.density=960,1000",
                       PF_MAX_VARIED);
    pf_sweep_axis axes[PF_MAX_VARIED] = {{0}};
    bool ok = true;
    for (int i = 0; ok && i < count; i++) ok = pf_axis_parse(&axes[i], varied[i], error);
    ok = ok && settle_keys(plan, axes, count, error) && add_runs(plan, axes, count, zip, error) &&
         drop_repeats(plan, error) && check_total(plan->run_count, error);
    for (int i = 0; i < count; i++) pf_axis_destroy(&axes[i]);
    return ok;
}

void pf_plan_destroy(pf_plan *plan) {
    for (int i = 0; i < plan->run_count; i++) free_values(&plan->runs[i]);
    for (int key = 0; key < plan->key_count; key++) free(plan->paths[key]);
    free(plan->runs);
    *plan = (pf_plan){0};
}

bool pf_plans_agree(const pf_plan *a, const pf_plan *b) {
    bool same = a->key_count == b->key_count;
    for (int key = 0; same && key < a->key_count; key++)
        same = strcmp(a->paths[key], b->paths[key]) == 0;
    for (int i = 0; same && i < a->run_count && i < b->run_count; i++)
        same = compare_runs(&a->runs[i], &b->runs[i]) == 0;
    return same;
}

pf_run_text pf_run_name(int run) {
    pf_run_text name;
    pf_format(name.text, sizeof name.text, "run_%04d", run);
    return name;
}

pf_run_text pf_run_values(const pf_plan *plan, int run) {
    pf_run_text values = {""};
    for (int key = 0; key < plan->key_count; key++)
        pf_append(values.text, sizeof values.text, "%s%s=%s", key ? " " : "",
                  pf_shown(plan->paths[key]).text, pf_shown(plan->runs[run].values[key]).text);
    return values;
}
