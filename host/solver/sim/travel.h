/* Moves a box after the particle that it follows. */
#ifndef PF_SOLVER_SIM_TRAVEL_H
#define PF_SOLVER_SIM_TRAVEL_H

#include "host/solver/sim/state.h"

/* Moves a travelling box, if its particle has run ahead. */
bool pf_catch_up(pf_sim *sim, pf_error *error);

#endif
