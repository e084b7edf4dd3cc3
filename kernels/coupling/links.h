/* The two passes over the links. The first reads only what fluid nodes sent, and the second writes
   only what solid nodes would have sent, so neither can race with in-place streaming. */
#ifndef PF_KERNELS_COUPLING_LINKS_H
#define PF_KERNELS_COUPLING_LINKS_H

#include "kernels/coupling/link_rules.h"

/* A link's target is the cell of its solid node, -2 - cell if the link crosses a face, or this. */
enum { PF_MISSING_LINK = -1 };

typedef struct {
    pf_wint x, y, z;
} pf_nodes;

/* Lanes beyond the end of the list repeat its last link, so that every address is a valid one. */
PF_HOT pf_nodes pf_load_nodes(const int32_t *list, int32_t first, int32_t count) {
    pf_wint packed = pf_load_int(list + first);
    if (PF_LANES > 1)
        packed = pf_select_int(PF_MASK(first + pf_lane_numbers() < count), packed,
                               pf_splat_int(list[count - 1]));
    const int32_t field = (1 << PF_NODE_BITS) - 1;
    const pf_nodes nodes = {packed & field, packed >> PF_NODE_BITS & field,
                            packed >> 2 * PF_NODE_BITS};
    return nodes;
}

PF_HOT pf_cells pf_cells_behind(const pf_world *world, const pf_placement *at, pf_nodes nodes,
                                int k, int steps) {
    return pf_window_cells(world, at, nodes.x - steps * pf_component(k, 0),
                           nodes.y - steps * pf_component(k, 1),
                           nodes.z - steps * pf_component(k, 2));
}

PF_HOT pf_wint pf_owned_by(const pf_lattice *lattice, pf_cells cells, int32_t owner) {
    return cells.in_box & PF_MASK(pf_gather_int(lattice->owner, cells.cell) == owner);
}

/* A link that leaves through a slip face ends on the mirror image of a node. Where that node is
   fluid, this takes its population from the mail and returns the lanes that did. */
PF_HOT pf_wint pf_follow_mirrors(const pf_lattice *lattice, pf_wint candidates, pf_wint solid_cells,
                                 int k, int parity, pf_wide *leaving) {
    pf_wint mirrored = pf_splat_int(0);
    for (uint32_t lanes = pf_mask_bits(candidates); lanes; lanes &= lanes - 1) {
        const int lane = pf_lowest_bit(lanes), back = pf_opposite(k);
        const pf_node node = pf_node_of(lattice, PF_LANE(solid_cells, lane));
        if (pf_route_of(lattice, node, back)->kind != PF_ROUTE_MIRROR ||
            lattice->owner[pf_source_cell(lattice, node, back)] != PF_FLUID)
            continue;
        PF_LANE(*leaving, lane) = pf_arriving(lattice, node, back, 1 - parity);
        PF_LANE(mirrored, lane) = -1;
    }
    return mirrored;
}

PF_HOT void pf_add_vector(pf_wide sums[3], pf_wint wanted, pf_wide3 v) {
    sums[0] += pf_select(wanted, v.x, pf_splat(0));
    sums[1] += pf_select(wanted, v.y, pf_splat(0));
    sums[2] += pf_select(wanted, v.z, pf_splat(0));
}

PF_HOT void pf_add_friction(pf_wide sums[PF_LINK_SUMS], pf_wide friction, pf_wide3 lever) {
    const pf_wide3 weighted = pf_w3_scale(friction, lever);
    const pf_wide terms[PF_LINK_SUMS - PF_SUM_FRICTION] = {friction,
                                                           weighted.x,
                                                           weighted.y,
                                                           weighted.z,
                                                           weighted.x * lever.x,
                                                           weighted.y * lever.y,
                                                           weighted.z * lever.z,
                                                           weighted.x * lever.y,
                                                           weighted.x * lever.z,
                                                           weighted.y * lever.z};
    PF_UNROLL
    for (int i = PF_SUM_FRICTION; i < PF_LINK_SUMS; i++) sums[i] += terms[i - PF_SUM_FRICTION];
}

/* Works out PF_LANES links of a segment from link `first` on, and adds them to the sums. */
PF_HOT void pf_exchange_batch(const pf_world *world, pf_task task, int parity, bool paper,
                              int32_t first, int32_t count, pf_wide sums[PF_LINK_SUMS]) {
    const pf_lattice *lattice = &world->lattice;
    const pf_coupling *coupling = &world->coupling;
    const pf_window *window = &coupling->windows[task.particle];
    const pf_placement *at = &coupling->placements[parity][task.particle];
    const int k = task.k;
    const int64_t list = pf_first_link(window, k);
    const pf_nodes nodes = pf_load_nodes(coupling->link_nodes + list, first, count);
    const pf_wint listed = PF_MASK(first + pf_lane_numbers() < count);

    const pf_cells solid = pf_cells_behind(world, at, nodes, k, 0),
                   near = pf_cells_behind(world, at, nodes, k, 1),
                   far = pf_cells_behind(world, at, nodes, k, 2);
    pf_link link;
    link.near = near.cell;
    link.leaving = pf_gather(pf_slots(lattice, k, parity), near.cell);
    const pf_wint owned = listed & pf_owned_by(lattice, solid, task.particle);
    pf_wint wet = owned & pf_owned_by(lattice, near, PF_FLUID);
    const pf_wint has_far = wet & pf_owned_by(lattice, far, PF_FLUID);
    link.far = pf_select_int(has_far, far.cell, near.cell);
    pf_wint crossing = PF_MASK(solid.cell - near.cell != lattice->offset[k]);
    if (coupling->has_slip_face && at->at_face) {
        const pf_wint mirrored =
            pf_follow_mirrors(lattice, owned & ~near.in_box, solid.cell, k, parity, &link.leaving);
        wet |= mirrored;
        crossing |= mirrored;
    }

    const pf_wide3 e = pf_splat3(pf_direction(k)),
                   solid_arm = pf_arm_to(at, nodes.x, nodes.y, nodes.z);
    const pf_link_field field = pf_field_along(coupling->points + window->first_point,
                                               window->point_count, solid_arm, pf_direction(k));
    link.q = pf_select(
        has_far,
        pf_bounded_fraction(paper ? pf_linear_fraction(field) : pf_parabolic_fraction(field)),
        pf_splat(0.5F));
    const pf_wide3 arm = pf_w3_add_scaled(solid_arm, link.q - 1.0F, e);
    link.wall_velocity = pf_rigid_velocity(at->velocity, at->spin, arm);
    const pf_bounce bounce = paper ? pf_bounce_vibb(lattice, k, parity, &link, has_far)
                                   : pf_bounce_cli(lattice, k, parity, &link);
    const pf_wint target = pf_select_int(crossing, -2 - solid.cell, solid.cell);
    pf_store_int(coupling->link_targets + list + first,
                 pf_select_int(wet, target, pf_splat_int(PF_MISSING_LINK)));
    pf_store(coupling->link_values + list + first, bounce.value);
    pf_store(coupling->link_frictions + list + first, bounce.friction);

    pf_wide leaving = link.leaving, returning = bounce.value;
    if (pf_mask_bits(listed & ~wet)) {
        leaving = pf_select(wet, leaving, pf_missing_population(world, k, link.wall_velocity));
        returning = pf_select(wet, returning,
                              pf_missing_population(world, pf_opposite(k), link.wall_velocity));
    }
    const pf_wide3 force = pf_momentum_exchange(k, leaving, returning, link.wall_velocity);
    pf_add_vector(sums + PF_SUM_FORCE, listed, force);
    pf_add_vector(sums + PF_SUM_TORQUE, listed, pf_w3_cross(arm, force));
    if (!paper)
        pf_add_friction(sums, pf_select(wet, bounce.friction, pf_splat(0)),
                        pf_w3_cross(solid_arm, e));
}

PF_HOT void pf_exchange_segment(const pf_world *world, int64_t item, int parity, bool paper) {
    const pf_coupling *coupling = &world->coupling;
    const pf_task task = pf_task_of(world, item);
    const int32_t count = coupling->link_counts[task.segment];
    pf_wide sums[PF_LINK_SUMS];
    PF_UNROLL
    for (int i = 0; i < PF_LINK_SUMS; i++) sums[i] = pf_splat(0);
    for (int32_t first = task.member * PF_LANES; first < count; first += coupling->team * PF_LANES)
        pf_exchange_batch(world, task, parity, paper, first, count, sums);
    float *out = coupling->link_sums + (task.segment * coupling->team + task.member) * PF_LINK_SUMS;
    PF_UNROLL
    for (int i = 0; i < PF_LINK_SUMS; i++) out[i] = pf_lane_sum(sums[i]);
}

/* Link fractions, bounce-back and momentum exchange, with the velocities at the step's start. */
PF_FN void pf_exchange_cli(const pf_world *world, int64_t item, int parity) {
    pf_exchange_segment(world, item, parity, false);
}
PF_FN void pf_exchange_vibb(const pf_world *world, int64_t item, int parity) {
    pf_exchange_segment(world, item, parity, true);
}

/* Only for teams of more than one. An item for each sum of each segment: totals it in place. */
PF_FN void pf_merge_link_sums(const pf_world *world, int64_t item, int argument) {
    (void)argument;
    const int32_t team = world->coupling.team;
    float *sums =
        world->coupling.link_sums + item / PF_LINK_SUMS * team * PF_LINK_SUMS + item % PF_LINK_SUMS;
    float total = 0;
    for (int member = 0; member < team; member++) total += sums[member * PF_LINK_SUMS];
    sums[0] = total;
}

/* Sends the bounced populations back, corrected to the velocities that the particles then had. */
PF_FN void pf_return_links(const pf_world *world, int64_t item, int parity) {
    const pf_lattice *lattice = &world->lattice;
    const pf_coupling *coupling = &world->coupling;
    const pf_task task = pf_task_of(world, item);
    const pf_placement at = coupling->placements[parity][task.particle];
    const pf_correction change = coupling->corrections[task.particle];
    const int64_t list = pf_first_link(&coupling->windows[task.particle], task.k);
    const int32_t count = coupling->link_counts[task.segment];
    const int back = pf_opposite(task.k);
    float *slots = pf_slots(lattice, back, parity);
    for (int32_t first = task.member * PF_LANES; first < count;
         first += coupling->team * PF_LANES) {
        const pf_nodes nodes = pf_load_nodes(coupling->link_nodes + list, first, count);
        const pf_wide3 faster = pf_rigid_velocity(change.velocity, change.spin,
                                                  pf_arm_to(&at, nodes.x, nodes.y, nodes.z));
        const pf_wide value = pf_load(coupling->link_values + list + first) -
                              pf_load(coupling->link_frictions + list + first) *
                                  pf_w3_dot(pf_splat3(pf_direction(task.k)), faster);
        const pf_wint target = pf_load_int(coupling->link_targets + list + first);
        pf_scatter(slots, PF_MASK(target >= 0), target, value);
        for (uint32_t lanes = pf_mask_bits(PF_MASK(target < (int32_t)PF_MISSING_LINK)); lanes;
             lanes &= lanes - 1) {
            const int lane = pf_lowest_bit(lanes);
            const pf_node node = pf_node_of(lattice, -2 - PF_LANE(target, lane));
            *pf_outbox(lattice, node, pf_route_of(lattice, node, back), parity) =
                PF_LANE(value, lane);
        }
    }
}

#endif
