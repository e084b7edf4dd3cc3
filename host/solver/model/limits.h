/* What a lattice can hold. */
#ifndef PF_SOLVER_MODEL_LIMITS_H
#define PF_SOLVER_MODEL_LIMITS_H

#include "host/case/case.h"
#include "kernels/state/coupling.h"

enum { PF_MOST_LAYER_CELLS = 1 << 24, PF_MOST_CELLS_SPANNED = PF_MAX_WINDOW - 8 };
#define PF_FEWEST_CELLS_ACROSS 2.0

/* By the largest particle of a group, at its longest. */
PF_FN double pf_cells_spanned(const pf_case *spec, int group, double dx) {
    const pf_case_particles *entry = &spec->groups[group];
    return 2 * entry->scale[1] * spec->shapes[entry->shape].shape.bounding_radius / dx;
}

#endif
