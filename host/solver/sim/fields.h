/* The fluid's fields on their way to and from the host, in SI. */
#ifndef PF_SOLVER_SIM_FIELDS_H
#define PF_SOLVER_SIM_FIELDS_H

#include "host/solver/sim/state.h"

/* Fields of `count` cells from cell `first` on, x fastest. A solid cell has its body's velocity
   and no pressure. `velocity` takes three floats a cell. Any of the arrays may be NULL. */
bool pf_sim_read_fields(pf_sim *sim, int32_t first, int32_t count, float *velocity, float *pressure,
                        uint8_t *solid, pf_error *error);

/* The same of any cells. The simulation must not be a frozen one. */
bool pf_sim_read_listed(pf_sim *sim, const int32_t *cells, int32_t count, float *velocity,
                        float *pressure, uint8_t *solid, pf_error *error);

/* Sets cells to the equilibrium of a velocity, three floats a cell, at the initial density. */
bool pf_sim_impose_flow(pf_sim *sim, int32_t first, int32_t count, const float *velocity,
                        pf_error *error);

/* Changes the velocity or the pressure of the fluid cells among these, and keeps the rest of their
   state. Either array may be NULL. */
bool pf_sim_amend_flow(pf_sim *sim, int32_t first, int32_t count, const float *velocity,
                       const float *pressure, pf_error *error);

/* Pa, for a unit of the lattice's density. */
PF_FN float pf_sim_stiffness(const pf_sim *sim) {
    return (float)(pf_unit_pressure(sim->model.units) / 3);
}

/* At most one batch, in lattice units. */
bool pf_fetch_samples(pf_sim *sim, int32_t first, int32_t count, pf_cell_sample *samples,
                      pf_error *error);

#endif
