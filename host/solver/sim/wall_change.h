/* Brings a device's walls in line with a model that has been fitted to a new motion. */
#ifndef PF_SOLVER_SIM_WALL_CHANGE_H
#define PF_SOLVER_SIM_WALL_CHANGE_H

#include "host/solver/sim/state.h"

/* Takes the model's courses and bounds on the speed, and with `forms` its whole apparatus. The
   walls stay where they are, and contacts keep their history. */
bool pf_change_walls(pf_sim *sim, bool forms, pf_error *error);

#endif
