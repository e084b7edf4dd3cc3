/* The arrays of the state. */
#ifndef PF_SOLVER_SIM_STORAGE_H
#define PF_SOLVER_SIM_STORAGE_H

#include "host/solver/device/device.h"
#include "host/solver/model/model.h"

/* Sets the device's world from the model and allocates its arrays. `wide` is for a GPU. */
void pf_allocate_state(pf_device *device, const pf_model *model, bool wide);

/* Items of pf_sum_cells and pf_sum_face. */
int32_t pf_cell_sum_count(const pf_world *world);
int32_t pf_face_sum_count(const pf_world *world, int face);

#endif
