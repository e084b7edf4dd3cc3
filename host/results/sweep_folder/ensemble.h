/* An ensemble is those runs of a sweep that differ in their seeds alone. */
#ifndef PF_RESULTS_SWEEP_FOLDER_ENSEMBLE_H
#define PF_RESULTS_SWEEP_FOLDER_ENSEMBLE_H

#include "host/results/sweep_folder/plan.h"
#include "host/results/sweep_folder/row.h"
#include "host/results/sweep_folder/statistics.h"

#define PF_MEANS_NAME "sweep_means.csv"

/* Whether the path is that of a shape's or a particle entry's seed. */
bool pf_is_seed(const char *path);
bool pf_varies_a_seed(const pf_plan *plan);

typedef struct {
    const int *runs; /* rising */
    int count;
} pf_ensemble;

typedef struct {
    pf_ensemble *items; /* in the order of their first runs */
    int count;
    int *runs; /* of them all */
} pf_ensembles;

/* Destroy them whether or not it succeeds. */
bool pf_find_ensembles(pf_ensembles *ensembles, const pf_plan *plan, pf_error *error);
void pf_ensembles_destroy(pf_ensembles *ensembles);

/* Over its runs that completed and have the measure. `rows` are those of the whole plan. */
pf_mean pf_mean_over(pf_ensemble ensemble, const pf_row *rows, pf_measure measure);

typedef struct {
    int failed, unfinished; /* the first counts those that diverged too */
    int unsteady;           /* among those that completed */
} pf_tally;

pf_tally pf_tally_of(pf_ensemble ensemble, const pf_row *rows);

#endif
