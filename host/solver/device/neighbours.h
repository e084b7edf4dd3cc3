/* Drives the broad phase. */
#ifndef PF_SOLVER_DEVICE_NEIGHBOURS_H
#define PF_SOLVER_DEVICE_NEIGHBOURS_H

#include "host/solver/device/device.h"

/* Sizes the grid of a world whose contact law and skin are set. `bodies` is on the host. */
void pf_plan_neighbours(pf_world *world, const pf_body *bodies);

void pf_allocate_neighbours(pf_device *device);

/* Makes room for `count` pairs. It keeps old_pairs, but not the pairs themselves. */
bool pf_reserve_pairs(pf_device *device, int32_t count, pf_error *error);

/* Lists the pairs anew. Those that were listed before keep their history. */
bool pf_list_neighbours(pf_device *device, pf_error *error);

/* Replaces the list with the host's, which is sorted by first particle, and orders the particles
   by where they were listed. */
bool pf_adopt_pairs(pf_device *device, const pf_pair *pairs, int32_t count, pf_error *error);

#endif
