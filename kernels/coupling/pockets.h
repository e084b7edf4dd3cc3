/* No link of D3Q15 lies in a plane across a diagonal. So a node in a narrow gap that faces that way
   may have no fluid neighbour. It would keep whatever mass the surfaces had pressed into it, and
   push them apart for good. A real film drains, so such a node is given the pressure around it
   and the motion of its surfaces. */
#ifndef PF_KERNELS_COUPLING_POCKETS_H
#define PF_KERNELS_COUPLING_POCKETS_H

#include "kernels/coupling/vacate.h"
#include "kernels/fluid/covered_density.h"

/* For a fluid node. One that walls alone enclose is no pocket. */
PF_FN bool pf_is_pocket(const pf_lattice *lattice, pf_node node) {
    bool at_particle = false;
    for (int k = 1; k < PF_Q; k++) {
        const int32_t source = pf_source_cell(lattice, node, k);
        if (source == node.cell || pf_cut_links(lattice, node.cell) >> k & 1U) continue;
        if (lattice->owner[source] == PF_FLUID) return false;
        at_particle |= !pf_is_wall_owner(lattice->owner[source]);
    }
    return at_particle;
}

/* The mean of the enclosing particles' velocities at the node. */
PF_FN pf_wide3 pf_velocity_around(const pf_world *world, pf_node node, int parity) {
    pf_wide3 sum = pf_w3_zero();
    float count = 0;
    for (int k = 1; k < PF_Q; k++) {
        const int32_t id = world->lattice.owner[pf_source_cell(&world->lattice, node, k)];
        if (id == PF_FLUID || pf_is_wall_owner(id)) continue;
        sum = pf_w3_add(sum, pf_velocity_at_node(world, node, id, parity));
        count++;
    }
    return pf_w3_scale(pf_splat(1 / count), sum);
}

/* From the nearest fluid nodes along the axes. Other pockets do not count, so any order will do. */
PF_FN void pf_vent_pocket(const pf_world *world, pf_node node) {
    const pf_lattice *lattice = &world->lattice;
    float sum = 0, weight = 0;
    for (int way = 0; way < PF_FACES; way++) {
        const int axis = way / 2, step = way & 1 ? 1 : -1;
        const int32_t x = axis == 0 ? node.x : axis == 1 ? node.y : node.z;
        const int32_t distance = pf_rim_before_walls(
            lattice, node.cell, axis, x, step,
            pf_rim_distance(world, axis, pf_bit_of(lattice, axis, node.x, node.y, node.z), x,
                            step));
        if (distance == PF_NO_RIM) continue;
        const int32_t rim = pf_cell_beside(lattice, node.cell, axis, x, step * distance);
        if (pf_is_pocket(lattice, pf_node_of(lattice, rim))) continue;
        sum += pf_rest_density(lattice, rim) / (float)distance;
        weight += 1 / (float)distance;
    }
    if (weight == 0) return;
    const int parity = pf_next_parity(world);
    const pf_wide3 velocity = pf_velocity_around(world, node, parity);
    pf_set_cell(lattice, node, parity,
                sum / weight + 1.5F * PF_LANE(pf_w3_dot(velocity, velocity), 0), velocity);
}

PF_FN int64_t pf_venting_items(const pf_world *world) {
    return world->grains.count ? (world->lattice.cells - 1) / 32 + 1 : 0;
}

/* An item a word of the solid bits. Only a node between two solid ones along x needs a look, or
   one at the end of a row. */
PF_FN void pf_vent_pockets(const pf_world *world, int64_t item, int argument) {
    (void)argument;
    const pf_lattice *lattice = &world->lattice;
    const int32_t *words = lattice->solid_bits[0] + item, first = 32 * (int32_t)item,
                  width = lattice->size[0];
    const uint32_t solid = (uint32_t)words[0];
    uint32_t before = solid << 1 | (uint32_t)words[-1] >> 31,
             after = solid >> 1 | (uint32_t)words[1] << 31;
    if (!(before | after)) return;
    for (int32_t start = (width - first % width) % width; start <= 32; start += width) {
        if (start < 32) before |= 1U << start;
        if (start > 0) after |= 1U << (start - 1);
    }
    for (uint32_t bits = before & after & ~solid; bits; bits &= bits - 1) {
        if (first + pf_lowest_bit(bits) >= lattice->cells) return;
        const pf_node node = pf_node_of(lattice, first + pf_lowest_bit(bits));
        if (pf_is_pocket(lattice, node)) pf_vent_pocket(world, node);
    }
}

#endif
