/* The lattice's force on a particle, taken at the end of each sub-step (Ladd's implicit update).
   The links then bounce with the step's mean velocity, so momentum is conserved and a resting
   contact stays at rest. In the paper's scheme Z is 0 and the force is constant over the step. */
#ifndef PF_KERNELS_DEM_RESPONSE_H
#define PF_KERNELS_DEM_RESPONSE_H

#include "kernels/state/world.h"

/* Of a symmetric matrix that is stored as its lower triangle. */
PF_HOT int pf_entry(int i, int j) {
    return i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i;
}

PF_HOT void pf_force_at(const pf_responses *responses, int lane, const pf_wide change[6],
                        pf_wide force[6]) {
    PF_UNROLL
    for (int i = 0; i < 6; i++) {
        force[i] = pf_load(responses->force[i] + lane);
        PF_UNROLL
        for (int j = 0; j < 6; j++)
            force[i] -= pf_load(responses->friction[pf_entry(i, j)] + lane) * change[j];
    }
}

/* Divides by M + h Z. */
PF_HOT void pf_solve_response(const pf_responses *responses, int lane, pf_wide x[6]) {
    PF_UNROLL
    for (int i = 0; i < 6; i++) {
        PF_UNROLL
        for (int j = 0; j < i; j++)
            x[i] -= pf_load(responses->factor[pf_entry(i, j)] + lane) * x[j];
        x[i] *= pf_load(responses->factor[pf_entry(i, i)] + lane);
    }
    PF_UNROLL
    for (int i = 5; i >= 0; i--) {
        PF_UNROLL
        for (int j = i + 1; j < 6; j++)
            x[i] -= pf_load(responses->factor[pf_entry(j, i)] + lane) * x[j];
        x[i] *= pf_load(responses->factor[pf_entry(i, i)] + lane);
    }
}

/* Sets the force during a sub-step that would end at the velocities V0 + `change` without it. A
   lane whose sub-step has no length keeps the force that it has. */
PF_HOT void pf_respond(pf_responses *responses, int lane, pf_wide change[6], pf_wide h) {
    pf_wide force[6];
    pf_force_at(responses, lane, change, force);
    pf_solve_response(responses, lane, force);
    PF_UNROLL
    for (int i = 0; i < 6; i++) {
        change[i] += h * force[i];
        pf_store(responses->mean_change[i] + lane,
                 pf_load(responses->mean_change[i] + lane) + h * change[i]);
    }
    pf_force_at(responses, lane, change, force);
    PF_UNROLL
    for (int i = 0; i < 6; i++)
        pf_store(responses->fluid[i] + lane,
                 pf_select(PF_MASK(h > 0.0F), force[i], pf_load(responses->fluid[i] + lane)));
}

#endif
