/* When a run takes the samples of its time means, and of what. */
#ifndef PF_SOLVER_MODEL_AVERAGES_H
#define PF_SOLVER_MODEL_AVERAGES_H

#include "host/solver/model/model.h"

/* Once the rest of the model stands. */
bool pf_plan_averages(pf_model *model, const pf_backend *backend, pf_warnings *warnings,
                      pf_error *error);

#endif
