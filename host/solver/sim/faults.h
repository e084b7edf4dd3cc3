/* Says what went wrong on the device, where, and what to try. */
#ifndef PF_SOLVER_SIM_FAULTS_H
#define PF_SOLVER_SIM_FAULTS_H

#include "host/solver/sim/state.h"

/* False, with the step, the place and a remedy, if the monitor holds a fault. */
bool pf_check_faults(pf_sim *sim, pf_error *error);

/* Reads the monitor, and fails if it holds a fault. */
bool pf_read_monitor(pf_sim *sim, pf_error *error);

/* Adds a warning, once, if the fluid's density has strayed too far. */
void pf_sim_warn_of_density(const pf_sim *sim, pf_warnings *warnings);

#endif
