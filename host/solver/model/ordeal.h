/* The worst that a case's contacts must stand, and how deep they may go under it. */
#ifndef PF_SOLVER_MODEL_ORDEAL_H
#define PF_SOLVER_MODEL_ORDEAL_H

#include "host/solver/model/scales.h"

/* Overlaps as shares of the smallest radius. A wet impact may go deeper: the film has slowed it
   far below the expected speed, unless it is violent, and then the fluid needs time to respond. */
#define PF_DRY_IMPACT_OVERLAP 0.01
#define PF_WET_IMPACT_OVERLAP 0.05
#define PF_RESTING_OVERLAP 0.01
#define PF_TOO_DEEP_OVERLAP 0.15

/* What the lightest particle must stand: the speed of an impact, and a lasting force per mass. */
typedef struct {
    double mass, speed, squeeze;
} pf_ordeal;

pf_ordeal pf_ordeal_of(const pf_case *spec, const pf_scales *scales);

#endif
