/* A copy of one moment on the host, from which another thread can write files. */
#ifndef PF_SOLVER_SIM_FROZEN_H
#define PF_SOLVER_SIM_FROZEN_H

#include "host/solver/sim/state.h"

/* A frozen simulation holds one moment on the host. It gives particles and fields, to any one
   thread and while the original steps on, and nothing else. NULL if host memory is short. */
pf_sim *pf_frozen_create(const pf_sim *sim);
bool pf_sim_freeze(pf_sim *sim, pf_sim *frozen, pf_error *error);
void pf_frozen_destroy(pf_sim *frozen);

#endif
