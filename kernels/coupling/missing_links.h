/* Links that have no fluid node, for another particle, a wall or a face is there. They exchange the
   equilibrium at the wall's velocity and the pressure around the contact. */
#ifndef PF_KERNELS_COUPLING_MISSING_LINKS_H
#define PF_KERNELS_COUPLING_MISSING_LINKS_H

#include "kernels/coupling/face_links.h"
#include "kernels/fluid/covered_density.h"

/* Some ten links ask for each node. A CPU thread remembers the answers; see kernels/cpu/memo.h. */
PF_HOT float pf_recall_density_under(const pf_world *world, int32_t x, int32_t y, int32_t z);

#if PF_LANES == 1
PF_HOT float pf_recall_density_under(const pf_world *world, int32_t x, int32_t y, int32_t z) {
    return pf_density_under(world, x, y, z);
}
#endif

/* All but the part that the rest population gives, which pf_press_missing adds. With the treatment
   off they exchange nothing, not even the lattice's pressure at rest. */
PF_HOT void pf_fill_missing(const pf_world *world, int k, const pf_link *link, pf_wint listed,
                            pf_wide *leaving, pf_bounce *bounce) {
    const pf_moments wall = {pf_splat(0), pf_splat(1), link->wall_velocity};
    pf_wide even = pf_even_equilibrium(wall, link->wall_speed, link->wall_speed, pf_splat(0)),
            odd = pf_odd_equilibrium(wall, link->wall_speed);
    if (!world->coupling.missing_link_force) even = pf_splat(-1), odd = pf_splat(0);
    const pf_wide zero = pf_splat(0);
    *leaving = pf_select(listed, pf_select(link->wet, *leaving, pf_weight(k) * (even + odd)), zero);
    bounce->value =
        pf_select(listed, pf_select(link->wet, bounce->value, pf_weight(k) * (even - odd)), zero);
    bounce->friction = pf_select(link->wet, bounce->friction, zero);
}

/* A node of a window, in the box's coordinates. */
typedef struct {
    int32_t x, y, z;
    bool in_box;
} pf_box_node;

PF_HOT int32_t pf_box_coordinate(const pf_world *world, int32_t x, int axis, bool *in_box) {
    if ((uint32_t)x < (uint32_t)world->lattice.size[axis]) return x;
    x = PF_LANE(pf_wrap_nodes(world, pf_splat_int(x), axis), 0);
    *in_box &= x >= 0 && x < world->lattice.size[axis];
    return x;
}

PF_HOT pf_box_node pf_box_node_of(const pf_world *world, const pf_placement *at, int32_t x,
                                  int32_t y, int32_t z) {
    pf_box_node node = {0, 0, 0, true};
    node.x = pf_box_coordinate(world, x + at->origin[0], 0, &node.in_box);
    node.y = pf_box_coordinate(world, y + at->origin[1], 1, &node.in_box);
    node.z = pf_box_coordinate(world, z + at->origin[2], 2, &node.in_box);
    return node;
}

PF_HOT bool pf_is_own_node(const pf_world *world, const pf_segment *segment, pf_box_node node) {
    const int32_t *size = world->lattice.size;
    return node.in_box && (!segment->at.shares_nodes ||
                           world->lattice.owner[node.x + size[0] * (node.y + size[1] * node.z)] ==
                               segment->task.particle);
}

/* Whether a wall covers the node, or cuts its link k. */
PF_HOT bool pf_is_walled_off(const pf_world *world, pf_box_node node, int k) {
    if (!world->walls.count) return false;
    const int32_t cell = pf_bit_of(&world->lattice, 0, node.x, node.y, node.z);
    return pf_is_wall_owner(world->lattice.owner[cell]) ||
           pf_cut_links(&world->lattice, cell) >> k & 1U;
}

/* At the middle of the link that ends on a node of the window. The bodies at its two ends get the
   same value, and so exchange no net force. Where a face or another particle cuts off a part of the
   body, the link stands for the one further along its line that enters what is left. */
PF_FN float pf_density_on_link(const pf_world *world, const pf_segment *segment, int32_t x,
                               int32_t y, int32_t z) {
    const pf_window *window = &world->coupling.windows[segment->task.particle];
    const int32_t *mask = world->coupling.masks[segment->parity] + window->first_word;
    const int k = segment->task.k, ex = pf_component(k, 0), ey = pf_component(k, 1),
              ez = pf_component(k, 2);
    while (!pf_is_own_node(world, segment, pf_box_node_of(world, &segment->at, x, y, z))) {
        x += ex, y += ey, z += ez;
        if (!(mask[(y + window->side * z) * window->words_per_row + x / 32] >> x % 32 & 1))
            return 0;
    }
    float sum = 0;
    PF_UNROLL
    for (int back = 0; back < 2; back++) {
        const pf_box_node end =
            pf_box_node_of(world, &segment->at, x - back * ex, y - back * ey, z - back * ez);
        if (!end.in_box || (back && pf_is_walled_off(world, end, k)))
            return sum - pf_half_link_rise(world, k);
        sum += pf_recall_density_under(world, end.x, end.y, end.z);
    }
    return 0.5F * sum;
}

/* The force of that pressure, along the link. */
PF_HOT float pf_push_on_missing(const pf_world *world, const pf_segment *segment, int32_t x,
                                int32_t y, int32_t z) {
    return 2 * pf_weight(segment->task.k) * pf_density_on_link(world, segment, x, y, z);
}

/* Adds the force and the torque of the pressure on one task's missing links to its sums. */
PF_FN void pf_press_missing(const pf_world *world, const pf_segment *segment, float *sums) {
    const pf_placement *at = &segment->at;
    float total = 0;
    pf_float3 moment = {0, 0, 0};
    for (int32_t first = segment->begin; first < segment->count; first += segment->stride) {
        const pf_link_batch batch = pf_batch_at(world, segment, first);
        const pf_wint missing = batch.listed & PF_MASK(batch.packed <= (int32_t)PF_NODE_MASK);
        for (uint32_t lanes = pf_mask_bits(missing); lanes; lanes &= lanes - 1) {
            const int lane PF_ONE_LANE_UNUSED = pf_lowest_bit(lanes);
            const int32_t x = PF_LANE(batch.nodes.x, lane), y = PF_LANE(batch.nodes.y, lane),
                          z = PF_LANE(batch.nodes.z, lane);
            const float push = pf_push_on_missing(world, segment, x, y, z);
            total += push;
            moment.x += push * ((float)x - at->centre.x);
            moment.y += push * ((float)y - at->centre.y);
            moment.z += push * ((float)z - at->centre.z);
        }
    }
    const pf_float3 e = segment->e;
    sums[PF_SUM_FORCE] += total * e.x;
    sums[PF_SUM_FORCE + 1] += total * e.y;
    sums[PF_SUM_FORCE + 2] += total * e.z;
    sums[PF_SUM_TORQUE] += moment.y * e.z - moment.z * e.y;
    sums[PF_SUM_TORQUE + 1] += moment.z * e.x - moment.x * e.z;
    sums[PF_SUM_TORQUE + 2] += moment.x * e.y - moment.y * e.x;
}

#endif
