/* The contacts' stiffness was chosen for the case, and what is set later may press harder. */
#ifndef PF_SOLVER_SIM_SOFTNESS_H
#define PF_SOLVER_SIM_SOFTNESS_H

#include "host/solver/sim/state.h"

/* Warns once if they are too soft for a lasting force per mass, m/s2, or for an impact, m/s. */
void pf_warn_if_overloaded(const pf_sim *sim, double squeeze, double speed, pf_warnings *warnings);

#endif
