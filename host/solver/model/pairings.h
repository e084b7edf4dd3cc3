/* How the materials of a case meet: the table for the device, and its extremes. */
#ifndef PF_SOLVER_MODEL_PAIRINGS_H
#define PF_SOLVER_MODEL_PAIRINGS_H

#include "host/solver/model/model.h"

/* Over the materials that can touch each other. */
typedef struct {
    double least_restitution; /* unset if the damping is stated */
    double softest, stiffest; /* E*, Pa; only under Hertz's law */
} pf_meeting_range;

pf_meeting_range pf_meeting_range_of(const pf_case *spec);

/* Fills in the model's table, and what its contact law says of it. */
bool pf_build_pairings(pf_model *model, pf_error *error);

/* The damping ratio at which a spring and dashpot that never pull give this restitution. */
double pf_damping_ratio(double restitution);

#endif
