/* Populations on their way to and from a checkpoint, in an order that owes nothing to how they are
   stored. They travel through the array of samples, one link of a run of cells at a time. */
#ifndef PF_KERNELS_FLUID_TRANSFER_H
#define PF_KERNELS_FLUID_TRANSFER_H

#include "kernels/fluid/cell.h"

enum { PF_TRANSFER_ALIGNMENT = 16 }; /* of the first cell, which leaves its low bits to the link */

PF_FN int pf_transfer_argument(int32_t first_cell, int k) {
    return first_cell + k;
}

/* An item a cell. What a moving face adds is left out, since taking it off again would round. */
PF_FN void pf_take_populations(const pf_world *world, int64_t item, int argument) {
    const pf_lattice *lattice = &world->lattice;
    const int k = argument % PF_TRANSFER_ALIGNMENT, parity = pf_next_parity(world);
    const pf_node node = pf_node_of(lattice, argument - k + (int32_t)item);
    ((float *)lattice->samples)[item] =
        pf_crosses(node, k) ? *pf_inbox(lattice, node, pf_route_of(lattice, node, k), parity)
                            : pf_arriving(lattice, node, k, parity);
}

PF_FN void pf_put_populations(const pf_world *world, int64_t item, int argument) {
    const pf_lattice *lattice = &world->lattice;
    const int k = argument % PF_TRANSFER_ALIGNMENT, parity = pf_next_parity(world);
    const pf_node node = pf_node_of(lattice, argument - k + (int32_t)item);
    const float value = ((const float *)lattice->samples)[item];
    if (pf_crosses(node, k))
        *pf_inbox(lattice, node, pf_route_of(lattice, node, k), parity) = value;
    else
        pf_set_arriving(lattice, node, k, parity, value);
}

#endif
