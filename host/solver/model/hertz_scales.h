/* How quick and how deep a case's collisions will be under Hertz's law. */
#ifndef PF_SOLVER_MODEL_HERTZ_SCALES_H
#define PF_SOLVER_MODEL_HERTZ_SCALES_H

#include "host/solver/model/scales.h"

double pf_quickest_hertz_collision(const pf_case *spec, const pf_scales *scales);

void pf_warn_if_hertz_is_soft(const pf_case *spec, const pf_scales *scales, pf_warnings *warnings);

#endif
