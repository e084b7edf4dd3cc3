/* The layout of the populations, the routes across the faces, and the collision's constants. */
#ifndef PF_SOLVER_MODEL_LATTICE_H
#define PF_SOLVER_MODEL_LATTICE_H

#include "host/solver/model/model.h"

bool pf_build_lattice(pf_model *model, pf_error *error);

#endif
