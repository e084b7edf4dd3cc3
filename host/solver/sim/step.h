/* The time step, and the loop that queues steps in batches. */
#ifndef PF_SOLVER_SIM_STEP_H
#define PF_SOLVER_SIM_STEP_H

#include "host/solver/sim/state.h"

/* The result does not depend on how a run is cut into calls. */
bool pf_sim_advance(pf_sim *sim, int64_t steps, pf_error *error);

/* Brings the working set in line with the records, after the host has changed those. The occasion
   is PF_AFRESH, or PF_AS_WOKEN to go on exactly as they were left. */
bool pf_sim_load_grains(pf_sim *sim, int occasion, pf_error *error);

/* Queues the solid flags, refill and link lists for the step of this parity. */
void pf_queue_flags(pf_device *device, int parity);

/* Sets what changes in time, and the openings, as the monitor's step starts with them. */
void pf_queue_present_values(pf_device *device);

#endif
