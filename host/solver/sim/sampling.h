/* The arrays of the time means, and the kernels that a step with a sample has besides. */
#ifndef PF_SOLVER_SIM_SAMPLING_H
#define PF_SOLVER_SIM_SAMPLING_H

#include "host/solver/sim/state.h"

void pf_allocate_averages(pf_device *device, const pf_model *model);

/* From `step` on; 0 if that step takes one. */
int64_t pf_steps_to_sample(const pf_sampling *plan, int64_t step);

/* These do nothing unless the step takes a sample. They are queued at the step's start, before
   the links return, and once nodes have been swapped. */
void pf_queue_cell_sample(pf_device *device, int parity);
void pf_queue_link_sample(pf_device *device, int parity);
void pf_queue_grain_sample(pf_device *device, int parity);

PF_FN int64_t pf_sim_samples(const pf_sim *sim) {
    return pf_samples_before(&sim->model.world.averages.plan, sim->monitor.step);
}

#endif
