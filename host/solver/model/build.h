/* From a checked case to its model. */
#ifndef PF_SOLVER_MODEL_BUILD_H
#define PF_SOLVER_MODEL_BUILD_H

#include "host/solver/model/model.h"
#include "kernels/backend/backend.h"

/* Fills in the collision, the time steps and the collision time that the case leaves open. The case
   must outlive the model. The back end only draws random numbers and tells its free memory. After a
   failure there is nothing to destroy. */
bool pf_model_build(pf_model *model, pf_case *spec, pf_backend *backend, pf_warnings *warnings,
                    pf_error *error);
void pf_model_destroy(pf_model *model);

#endif
