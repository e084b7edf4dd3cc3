/* A study of convergence: a sweep over ever finer grids, and the limit of one of its results. */
#ifndef PF_COMMANDS_CONVERGE_STUDY_H
#define PF_COMMANDS_CONVERGE_STUDY_H

#include "host/commands/converge/estimate.h"
#include "host/commands/converge/grids.h"
#include "host/commands/sweep/sweep.h"

typedef struct {
    pf_sweep_options sweep; /* without varied keys */
    pf_quantity_wish quantity;
    int levels;
    double ratio; /* of one level's cell to the next's */
} pf_study_options;

typedef struct {
    pf_sim *coarsest; /* only planned */
    pf_quantity quantity;
    pf_ranks alone;
    pf_sweep sweep;
    int count;
    pf_resolution levels[PF_MOST_LEVELS];
    int runs[PF_MOST_LEVELS];             /* of the sweep */
    pf_value_found found[PF_MOST_LEVELS]; /* the value is NAN unless the run has completed */
    pf_estimate estimate;
} pf_study;

/* Checks every level, and changes nothing on disk. Destroy the study whether or not it succeeds. */
bool pf_study_prepare(pf_study *study, const pf_study_options *options, pf_warnings *warnings,
                      pf_error *error);

/* Runs the levels that are not finished, and makes the estimate. */
bool pf_study_run(pf_study *study, pf_error *error);
void pf_study_destroy(pf_study *study);

#endif
