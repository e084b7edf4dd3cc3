/* Changes the velocity or the pressure of cells, and leaves their viscous stress as it is. */
#ifndef PF_KERNELS_FLUID_AMEND_H
#define PF_KERNELS_FLUID_AMEND_H

#include "kernels/fluid/cell.h"

/* An item a sample, which holds what to add to its cell, from `first_cell` on. */
PF_FN void pf_amend_cells(const pf_world *world, int64_t item, int first_cell) {
    const pf_lattice *lattice = &world->lattice;
    const pf_float3 gain = lattice->samples[item].velocity;
    const float rise = lattice->samples[item].density;
    if (gain.x == 0 && gain.y == 0 && gain.z == 0 && rise == 0) return;
    const pf_node node = pf_node_of(lattice, first_cell + (int32_t)item);
    const int parity = pf_next_parity(world);
    pf_wide f[PF_Q];
    pf_load_cell(lattice, node, parity, lattice->half, f);
    const pf_moments from = pf_moments_of(&lattice->collision, f),
                     to = pf_moments_at(&lattice->collision, from.density + rise,
                                        pf_w3_add(from.velocity, pf_splat3(gain)));
    PF_UNROLL
    for (int k = 0; k < PF_Q; k++) {
        const int moving = pf_opposite(k);
        const pf_wide value =
            f[moving] + (pf_equilibrium(moving, to) - pf_equilibrium(moving, from));
        pf_set_arriving(lattice, node, k, parity, PF_LANE(value, 0));
    }
}

#endif
