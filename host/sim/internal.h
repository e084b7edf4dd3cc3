/* What the files of the simulation share. */
#ifndef PF_SIM_INTERNAL_H
#define PF_SIM_INTERNAL_H

#include "host/sim/simulation.h"

/* Sets the device's world from the model and allocates its arrays. `wide` is for a GPU. */
void pf_allocate_state(pf_device *device, const pf_model *model, bool wide);

/* Items of pf_sum_cells and pf_sum_face. */
int32_t pf_cell_sum_count(const pf_world *world);
int32_t pf_face_sum_count(const pf_world *world, int face);

/* Queues the solid flags, refill and link lists for the step of this parity. */
void pf_queue_flags(pf_device *device, int parity);

/* Queues the sums over the fluid cells. They end up in totals[0]. */
void pf_queue_flow_totals(pf_device *device);

/* False, with the step, the place and a remedy, if the monitor holds a fault. */
bool pf_check_faults(pf_sim *sim, pf_error *error);

#endif
