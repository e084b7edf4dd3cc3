/* The fluid's time step: chosen if absent, and checked either way. */
#ifndef PF_SOLVER_MODEL_FLUID_STEP_H
#define PF_SOLVER_MODEL_FLUID_STEP_H

#include "host/solver/model/model.h"

/* Fills in the collision, dt and the expected speed. `spec` is the model's. */
bool pf_choose_fluid_step(pf_model *model, pf_case *spec, pf_warnings *warnings, pf_error *error);

#endif
