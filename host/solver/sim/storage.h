/* The arrays of the state. */
#ifndef PF_SOLVER_SIM_STORAGE_H
#define PF_SOLVER_SIM_STORAGE_H

#include "host/solver/device/device.h"
#include "host/solver/model/model.h"

/* Sets the device's world from the model and allocates its arrays. `wide` is for a GPU. */
void pf_allocate_state(pf_device *device, const pf_model *model, bool wide);

/* Replaces the arrays that go with the particles by those of the model's new roster. */
void pf_reallocate_roster(pf_device *device, const pf_model *model);

/* For a schedule that has been built anew. Its values are then 0. */
void pf_reallocate_schedule(pf_device *device, const pf_model *model);

#endif
