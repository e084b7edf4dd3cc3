/* The pressure where there is no fluid node: between bodies that touch, or a body and a face. It is
   carried in from the fluid at the rim of the contact, so it follows any level and any gradient.
   These read the rest population alone, which gives the density less 1 and less 3 u^2 / 2. */
#ifndef PF_KERNELS_FLUID_COVERED_DENSITY_H
#define PF_KERNELS_FLUID_COVERED_DENSITY_H

#include "kernels/fluid/slots.h"
#include "kernels/state/world.h"

/* Cells beyond the nearest fluid node for which the search for an opposite one goes on. */
enum { PF_RIM_SEARCH = 8 };

PF_FN bool pf_is_covered(const pf_lattice *lattice, int32_t cell) {
    return lattice->solid_bits[cell >> 5] >> (cell & 31) & 1;
}

PF_FN float pf_rest_density(const pf_lattice *lattice, int32_t cell) {
    return pf_read(pf_slots(lattice, 0, 0), cell) / pf_weight(0);
}

/* The first fluid node in one direction along an axis. The distance is 0 until there is one. */
typedef struct {
    int32_t distance, cell;
} pf_rim_node;

PF_HOT void pf_look_for_rim(const pf_world *world, int32_t cell, int32_t x, int axis, int32_t step,
                            pf_rim_node *rim) {
    if (rim->distance) return;
    const int32_t size = world->lattice.size[axis], distance = step < 0 ? -step : step;
    if ((uint32_t)(x + step) >= (uint32_t)size) {
        if (!pf_is_periodic(&world->box, axis) || distance >= size) return;
        step += step < 0 ? size : -size;
    }
    rim->cell = cell + step * world->lattice.offset[2 * axis + 1];
    if (!pf_is_covered(&world->lattice, rim->cell)) rim->distance = distance;
}

/* Linear along the first axes that meet fluid on both sides. Failing that, the nearest node's. */
PF_FN float pf_density_under(const pf_world *world, int32_t x, int32_t y, int32_t z) {
    const pf_lattice *lattice = &world->lattice;
    const int32_t *size = lattice->size, cell = x + size[0] * (y + size[1] * z);
    if (!pf_is_covered(lattice, cell)) return pf_rest_density(lattice, cell);
    pf_rim_node up[3] = {{0, 0}, {0, 0}, {0, 0}}, down[3] = {{0, 0}, {0, 0}, {0, 0}};
    int32_t nearest = -1;
    for (int32_t reach = 1, furthest = size[0] + size[1] + size[2]; reach <= furthest; reach++) {
        float sum = 0, count = 0;
        PF_UNROLL
        for (int axis = 0; axis < 3; axis++) {
            const int32_t along = axis == 0 ? x : axis == 1 ? y : z;
            pf_look_for_rim(world, cell, along, axis, reach, &up[axis]);
            pf_look_for_rim(world, cell, along, axis, -reach, &down[axis]);
            const int32_t above = up[axis].distance, below = down[axis].distance;
            if (nearest < 0 && (above | below)) {
                nearest = above ? up[axis].cell : down[axis].cell;
                furthest = reach + PF_RIM_SEARCH;
            }
            if (!above || !below) continue;
            sum += ((float)below * pf_rest_density(lattice, up[axis].cell) +
                    (float)above * pf_rest_density(lattice, down[axis].cell)) /
                   (float)(above + below);
            count++;
        }
        if (count > 0) return sum / count;
    }
    return nearest < 0 ? 0 : pf_rest_density(lattice, nearest);
}

/* How much the driving raises the density over half of link k, where faces hold the fluid. */
PF_FN float pf_half_link_rise(const pf_world *world, int k) {
    const pf_float3 e = pf_direction(k), g = world->lattice.collision.acceleration;
    return 1.5F * ((pf_is_periodic(&world->box, 0) ? 0 : e.x * g.x) +
                   (pf_is_periodic(&world->box, 1) ? 0 : e.y * g.y) +
                   (pf_is_periodic(&world->box, 2) ? 0 : e.z * g.z));
}

#endif
