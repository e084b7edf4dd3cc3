/* Changing particles between two steps. */
#ifndef PF_SOLVER_SIM_STEER_H
#define PF_SOLVER_SIM_STEER_H

#include "host/solver/sim/particles.h"

/* Takes the poses and velocities of `count` states, all or none. A particle whose pose changes
   forgets its contacts, and fluid fills the cells that it leaves. */
bool pf_sim_set_particles(pf_sim *sim, int32_t first, int32_t count,
                          const pf_particle_state *states, pf_error *error);

#endif
