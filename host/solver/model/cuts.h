/* Tables of how planes cut a shape, for profiles. */
#ifndef PF_SOLVER_MODEL_CUTS_H
#define PF_SOLVER_MODEL_CUTS_H

#include "host/geometry/shape/shape.h"
#include "kernels/state/averages.h"

bool pf_tabulate_cuts(const pf_shape *shape, pf_shape_cuts *table, pf_error *error);

#endif
