/* Means over time and over each layer of the box, in SI. docs/analysis.md defines them. */
#ifndef PF_SOLVER_SIM_PROFILE_H
#define PF_SOLVER_SIM_PROFILE_H

#include "host/solver/sim/state.h"

/* A stress has a row for each component of the force. A mean over a phase that never was in the
   layer is NaN. */
typedef struct {
    double position, solid_fraction, fluid_fraction;
    pf_vec u, v, transport;
    double pressure, coordination, temperature;
    pf_mat reynolds, long_axis, short_axis;
    pf_mat fluid_stress, contact_stress, kinetic_stress, total_stress;
} pf_layer;

/* Of all that is in the box, and then of the particles of each group. The caller frees `layers`.
   There must have been a sample. */
bool pf_sim_read_profiles(pf_sim *sim, pf_layer **layers, pf_error *error);

#endif
