/* Which collision a case takes, and its constants. */
#ifndef PF_SOLVER_MODEL_COLLISION_H
#define PF_SOLVER_MODEL_COLLISION_H

#include "host/solver/model/model.h"

bool pf_is_trt_safe(const pf_case *spec, const pf_scales *scales, double dx);

/* The collision that the case would take with cells of this width. */
pf_collision_choice pf_collision_at(const pf_model *model, double dx);

/* trt, regularised, or in the paper's scheme bgk. */
const char *pf_collision_name(const pf_case *spec);

pf_collision pf_collision_of(const pf_model *model);

#endif
