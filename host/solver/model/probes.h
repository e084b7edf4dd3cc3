/* Covers each shape with the probes and patches that contacts of non-convex bodies start from. */
#ifndef PF_SOLVER_MODEL_PROBES_H
#define PF_SOLVER_MODEL_PROBES_H

#include "host/solver/model/model.h"

bool pf_build_probes(pf_model *model, pf_error *error);

#endif
