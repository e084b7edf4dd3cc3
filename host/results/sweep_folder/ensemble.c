#include "host/results/sweep_folder/ensemble.h"

#include <stdlib.h>
#include <string.h>

/* With one dot alone, "seed" is the name of a shape or a material. */
bool pf_is_seed(const char *path) {
    const char *last = strrchr(path, '.');
    return last && strcmp(last, ".seed") == 0 && strchr(path, '.') != last;
}

bool pf_varies_a_seed(const pf_plan *plan) {
    for (int key = 0; key < plan->key_count; key++)
        if (pf_is_seed(plan->paths[key])) return true;
    return false;
}

static int compare_but_for_seeds(const pf_plan *plan, int a, int b) {
    int order = 0;
    for (int key = 0; order == 0 && key < plan->key_count; key++)
        if (!pf_is_seed(plan->paths[key]))
            order = pf_compare_values(plan->runs[a].values[key], plan->runs[b].values[key]);
    return order;
}

static int by_ensemble_then_place(const void *first, const void *second, void *plan) {
    const int a = *(const int *)first, b = *(const int *)second,
              order = compare_but_for_seeds(plan, a, b);
    return order ? order : a - b;
}

static int by_first_run(const void *first, const void *second) {
    return *((const pf_ensemble *)first)->runs - *((const pf_ensemble *)second)->runs;
}

bool pf_find_ensembles(pf_ensembles *ensembles, const pf_plan *plan, pf_error *error) {
    int *runs = calloc(plan->run_count + 1, sizeof *runs);
    *ensembles = (pf_ensembles){calloc(plan->run_count + 1, sizeof(pf_ensemble)), 0, runs};
    if (!runs || !ensembles->items) return pf_fail_memory(error);
    for (int i = 0; i < plan->run_count; i++) runs[i] = i;
    qsort_r(runs, plan->run_count, sizeof *runs, by_ensemble_then_place, (void *)plan);
    for (int i = 0; i < plan->run_count; i++) {
        if (i == 0 || compare_but_for_seeds(plan, runs[i - 1], runs[i]) != 0)
            ensembles->items[ensembles->count++].runs = runs + i;
        ensembles->items[ensembles->count - 1].count++;
    }
    qsort(ensembles->items, ensembles->count, sizeof *ensembles->items, by_first_run);
    return true;
}

void pf_ensembles_destroy(pf_ensembles *ensembles) {
    free(ensembles->items);
    free(ensembles->runs);
    *ensembles = (pf_ensembles){0};
}

pf_mean pf_mean_over(pf_ensemble ensemble, const pf_row *rows, pf_measure measure) {
    pf_samples samples = {0};
    for (int i = 0; i < ensemble.count; i++) {
        const pf_row *row = &rows[ensemble.runs[i]];
        if (row->status == PF_ROW_COMPLETED && isfinite(row->measures.values[measure]))
            pf_add_sample(&samples, row->measures.values[measure]);
    }
    return pf_mean_of(samples);
}

pf_tally pf_tally_of(pf_ensemble ensemble, const pf_row *rows) {
    pf_tally tally = {0};
    for (int i = 0; i < ensemble.count; i++) {
        const pf_row *row = &rows[ensemble.runs[i]];
        if (row->status == PF_ROW_COMPLETED)
            tally.unsteady += row->measures.values[PF_UNSTEADINESS] > PF_DOUBTFUL_UNSTEADINESS;
        else if (row->status == PF_ROW_DIVERGED || row->status == PF_ROW_FAILED)
            tally.failed++;
        else
            tally.unfinished++;
    }
    return tally;
}
