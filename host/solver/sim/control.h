/* Changing gravity, the driving and the motion of faces and walls between two steps. */
#ifndef PF_SOLVER_SIM_CONTROL_H
#define PF_SOLVER_SIM_CONTROL_H

#include "host/solver/model/controls.h"
#include "host/solver/sim/state.h"

typedef struct {
    int number;   /* see model/controls.h */
    pf_vec value; /* SI */
} pf_control_change;

PF_FN pf_vec pf_sim_control(const pf_sim *sim, int number) {
    return pf_control_at(&sim->model, sim->model.controls, number, pf_sim_time(sim));
}

/* All or none. Each acts as a table would that jumps to its value at this time. */
bool pf_sim_set_controls(pf_sim *sim, const pf_control_change *changes, int count,
                         pf_warnings *warnings, pf_error *error);

/* As pf_sim_advance, but it may go past time.end, for which the walls were built. */
bool pf_sim_advance_freely(pf_sim *sim, int64_t steps, pf_warnings *warnings, pf_error *error);

/* Says what has been set, loads included, for a run whose case does not tell. */
void pf_warn_of_set_values(const pf_sim *sim, pf_warnings *warnings);

#endif
