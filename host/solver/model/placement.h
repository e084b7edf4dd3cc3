/* Where the particles start: as given, or drawn at random and pushed apart. */
#ifndef PF_SOLVER_MODEL_PLACEMENT_H
#define PF_SOLVER_MODEL_PLACEMENT_H

#include "host/solver/model/model.h"

bool pf_place_particles(pf_model *model, pf_backend *backend, pf_warnings *warnings,
                        pf_error *error);

#endif
