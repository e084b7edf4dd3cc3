/* The runs of a study of convergence: one case, with cells and steps that shrink together. */
#ifndef PF_COMMANDS_CONVERGE_GRIDS_H
#define PF_COMMANDS_CONVERGE_GRIDS_H

#include "host/solver/sim/state.h"

typedef struct {
    double dx; /* unset in a dry run */
    double dt, dem_dt;
    double cells;
} pf_resolution;

/* The first is the planned case's own grid. No level depends on how many follow it. */
void pf_refine(const pf_sim *coarsest, double ratio, int count, pf_resolution *levels);

/* The planned case with all that the solver chose for it written out, and its random packings as
   single particles, so that no grid chooses otherwise. The caller frees it; NULL on failure. */
char *pf_pinned_case(const pf_sim *coarsest, pf_error *error);

#endif
