/* The faces and the stride of a box that follows a particle. */
#ifndef PF_SOLVER_MODEL_TRAVEL_H
#define PF_SOLVER_MODEL_TRAVEL_H

#include "host/solver/model/model.h"

/* The first comes before the lattice is built, the second after placement. */
void pf_open_face_behind(pf_model *model);
bool pf_plan_travel(pf_model *model, pf_warnings *warnings, pf_error *error);

#endif
