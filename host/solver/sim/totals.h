/* Sums over the fluid and over the faces and walls, in SI. */
#ifndef PF_SOLVER_SIM_TOTALS_H
#define PF_SOLVER_SIM_TOTALS_H

#include "host/solver/sim/state.h"

typedef struct {
    pf_vec mean_velocity; /* the sum over fluid cells, over the count of all cells */
    double max_speed, mass_drift, fluid_fraction;
} pf_flow_state;

/* Fails if the flow has diverged. */
bool pf_sim_measure_flow(pf_sim *sim, pf_flow_state *flow, pf_error *error);

/* All of a row of output, in one wait: it also fetches the particles, and fills in the simulation's
   `loads`. Fails as the above does. */
bool pf_sim_measure(pf_sim *sim, pf_flow_state *flow, pf_error *error);

/* Only `loads`, which takes no pass over the lattice. */
bool pf_sim_measure_loads(pf_sim *sim, pf_error *error);

/* Queues pf_deliver_mail or pf_post_mail for every face. */
void pf_queue_mail(pf_device *device, pf_kernel kernel);

/* Queues the sums over the fluid cells. */
void pf_queue_flow_totals(pf_device *device);

#endif
