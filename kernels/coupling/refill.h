/* Populations for a node that a body has just uncovered. */
#ifndef PF_KERNELS_COUPLING_REFILL_H
#define PF_KERNELS_COUPLING_REFILL_H

#include "kernels/coupling/window.h"
#include "kernels/fluid/collide.h"
#include "kernels/fluid/covered_density.h"

/* The links along which a population has really arrived, from a node that was fluid, as bits. */
PF_FN uint32_t pf_links_from_fluid(const pf_lattice *lattice, pf_node node) {
    uint32_t links = 0;
    for (int k = 1; k < PF_Q; k++)
        links |= (uint32_t)(pf_shared_read(&lattice->owner[pf_source_cell(lattice, node, k)]) ==
                            PF_FLUID)
                 << k;
    return links & ~pf_cut_links(lattice, node.cell);
}

/* The density less 1 that best explains what arrived, had the fluid the wall's velocity. */
PF_FN pf_wide pf_arrived_density(const pf_world *world, pf_node node, uint32_t known,
                                 pf_moments wall, int parity) {
    const pf_lattice *lattice = &world->lattice;
    if (!known)
        return pf_density_under(world, node.x, node.y, node.z) +
               1.5F * pf_w3_dot(wall.velocity, wall.velocity);
    pf_wide excess = pf_splat(0);
    float weight = 0;
    for (; known; known &= known - 1) {
        const int k = pf_lowest_bit(known);
        excess += pf_arriving(lattice, node, k, parity) - pf_equilibrium(pf_opposite(k), wall);
        weight += pf_weight(k);
    }
    return excess / weight;
}

/* The paper's local rule: a missing population is its opposite bounced off the moving wall, or the
   equilibrium where that is missing too. The paper takes the initial density for the equilibrium;
   the default scheme takes the local one, which spares the fluid a pressure pulse. */
PF_FN void pf_refill_from(const pf_world *world, pf_node node, uint32_t known,
                          pf_wide3 wall_velocity, int parity) {
    const pf_lattice *lattice = &world->lattice;
    pf_moments wall = pf_moments_at(&lattice->collision, pf_splat(0), wall_velocity);
    if (!world->coupling.paper) wall.density = pf_arrived_density(world, node, known, wall, parity);
    for (int k = 0; k < PF_Q; k++) {
        if (known >> k & 1U) continue;
        const int moving = pf_opposite(k);
        pf_wide value = pf_equilibrium(moving, wall);
        if (known >> moving & 1U)
            value += pf_arriving(lattice, node, moving, parity) - pf_equilibrium(k, wall);
        pf_set_arriving(lattice, node, k, parity, PF_LANE(value, 0));
    }
    pf_mark_as_refilled(lattice, node, parity);
}

PF_FN void pf_refill(const pf_world *world, int32_t cell, pf_wide3 wall_velocity, int parity) {
    const pf_lattice *lattice = &world->lattice;
    const pf_node node = pf_node_of(lattice, cell);
    for (int k = 0; k < PF_Q; k++) pf_prefetch(pf_slot_address(pf_slots(lattice, k, parity), cell));
    pf_refill_from(world, node, pf_links_from_fluid(lattice, node), wall_velocity, parity);
}

PF_FN void pf_release_node(const pf_world *world, int32_t cell, pf_wide3 wall_velocity,
                           int parity) {
    pf_refill(world, cell, wall_velocity, parity);
    /* Not yet PF_FLUID: a neighbour that is being refilled must see that it was solid. */
    pf_shared_write(&world->lattice.owner[cell], PF_RELEASED);
}

#endif
