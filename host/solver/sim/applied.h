/* Forces and torques that the library's caller puts on particles, in SI. */
#ifndef PF_SOLVER_SIM_APPLIED_H
#define PF_SOLVER_SIM_APPLIED_H

#include "host/solver/sim/particles.h"

PF_FN pf_screw pf_applied_load(const pf_sim *sim, int32_t id) {
    return sim->applied ? sim->applied[id] : pf_no_screw();
}

/* On `count` of the particles that are present, from number `first` on; all or none. They hold
   until they are changed. */
bool pf_sim_apply_loads(pf_sim *sim, int32_t first, int32_t count, const pf_screw *loads,
                        pf_warnings *warnings, pf_error *error);

/* Takes over an array with a load for each id, even if it fails. */
bool pf_adopt_applied_loads(pf_sim *sim, pf_screw *loads, pf_error *error);

/* After a change of the roster. `old_ids` is by new id, with -1 for a newcomer. */
bool pf_carry_applied_loads(pf_sim *sim, const int32_t *old_ids, pf_error *error);

#endif
