/* What the files of the simulation share. */
#ifndef PF_SIM_INTERNAL_H
#define PF_SIM_INTERNAL_H

#include "host/sim/simulation.h"

/* Sets the device's world from the model and allocates its arrays. `wide` is for a GPU. */
void pf_allocate_state(pf_device *device, const pf_model *model, bool wide);

/* Takes the memory of a planned simulation and starts its flow, but seats no particle. */
bool pf_sim_allocate(pf_sim *sim, pf_error *error);

/* That of the next step. */
PF_FN int pf_sim_parity(const pf_sim *sim) {
    return (int)(sim->monitor.step & 1);
}

/* How many of the cells that are left go through the samples at once. */
PF_FN int32_t pf_next_batch(int64_t left) {
    return left < PF_SAMPLE_CELLS ? (int32_t)left : PF_SAMPLE_CELLS;
}

/* At most one batch. */
bool pf_fetch_samples(pf_sim *sim, int32_t first, int32_t count, pf_cell_sample *samples,
                      pf_error *error);

/* Items of pf_sum_cells and pf_sum_face. */
int32_t pf_cell_sum_count(const pf_world *world);
int32_t pf_face_sum_count(const pf_world *world, int face);

/* Queues the solid flags, refill and link lists for the step of this parity. */
void pf_queue_flags(pf_device *device, int parity);

/* Queues pf_deliver_mail or pf_post_mail for every face. */
void pf_queue_mail(pf_device *device, pf_kernel kernel);

/* Reads the monitor, and fails if it holds a fault. */
bool pf_read_monitor(pf_sim *sim, pf_error *error);

/* Moves a travelling box, if its particle has run ahead. */
bool pf_catch_up(pf_sim *sim, pf_error *error);

/* Queues the sums over the fluid cells. They end up in totals[0]. */
void pf_queue_flow_totals(pf_device *device);

/* False, with the step, the place and a remedy, if the monitor holds a fault. */
bool pf_check_faults(pf_sim *sim, pf_error *error);

#endif
