/* The two passes over the links. The first reads only what fluid nodes sent, and the second writes
   only what solid nodes would have sent, so neither can race with in-place streaming. */
#ifndef PF_KERNELS_COUPLING_LINKS_H
#define PF_KERNELS_COUPLING_LINKS_H

#include "kernels/coupling/calm_links.h"
#include "kernels/coupling/flags.h"
#include "kernels/coupling/missing_links.h"
#include "kernels/coupling/wall_model.h"

PF_HOT pf_wint pf_owned_by(const pf_lattice *lattice, pf_cells cells, int32_t owner) {
    return cells.in_box & PF_MASK(pf_gather_int(lattice->owner, cells.cell) == owner);
}

/* A link that leaves through a slip face ends on the mirror image of a node. Where that node is
   fluid, this takes its population from the mail and returns the lanes that did. */
PF_HOT pf_wint pf_follow_mirrors(const pf_lattice *lattice, pf_wint candidates, pf_wint solid_cells,
                                 int k, int parity, pf_wide *leaving) {
    pf_wint mirrored = pf_splat_int(0);
    for (uint32_t lanes = pf_mask_bits(candidates); lanes; lanes &= lanes - 1) {
        const int lane PF_ONE_LANE_UNUSED = pf_lowest_bit(lanes), back = pf_opposite(k);
        const pf_node node = pf_node_of(lattice, PF_LANE(solid_cells, lane));
        if (pf_route_of(lattice, node, back)->kind != PF_ROUTE_MIRROR ||
            lattice->owner[pf_source_cell(lattice, node, back)] != PF_FLUID)
            continue;
        PF_LANE(*leaving, lane) = pf_arriving(lattice, node, back, 1 - parity);
        PF_LANE(mirrored, lane) = -1;
    }
    return mirrored;
}

PF_HOT void pf_add_vector(pf_wide sums[3], pf_wide3 v) {
    sums[0] += v.x;
    sums[1] += v.y;
    sums[2] += v.z;
}

PF_HOT void pf_add_friction(pf_wide sums[PF_LINK_SUMS], pf_wide friction, pf_wide3 lever) {
    const pf_wide3 weighted = pf_w3_scale(friction, lever);
    const pf_wide terms[PF_SUM_LEAK - PF_SUM_FRICTION] = {friction,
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
    for (int i = PF_SUM_FRICTION; i < PF_SUM_LEAK; i++) sums[i] += terms[i - PF_SUM_FRICTION];
}

typedef enum { PF_RULE_CENTRAL, PF_RULE_SLIPPING, PF_RULE_PAPER } pf_link_rule;

/* Works out PF_LANES links of a segment from link `first` on, and adds them to the sums. True if
   any may be missing. */
PF_HOT bool pf_exchange_batch(const pf_world *world, const pf_segment *segment,
                              const pf_window *window, pf_link_rule rule, int32_t first,
                              pf_lookahead *next, pf_wide sums[PF_LINK_SUMS]) {
    const pf_lattice *lattice = &world->lattice;
    const pf_coupling *coupling = &world->coupling;
    const pf_placement *at = &segment->at;
    const int k = segment->task.k, parity = segment->parity;
    const bool paper = rule == PF_RULE_PAPER;
    const int64_t place = segment->list + first;
    const pf_nodes nodes = pf_unpack_nodes(pf_load_int(coupling->link_nodes + place));
    const pf_wint listed = PF_MASK(first + pf_lane_numbers() < segment->count);
    const pf_link_cells cells = pf_cells_of_links(world, segment, nodes);
    pf_link link;
    link.near = cells.near.cell;
    link.leaving = pf_read_each(pf_slots(lattice, k, parity), link.near);
    const pf_wint owned =
        listed & (at->shares_nodes ? pf_owned_by(lattice, cells.solid, segment->task.particle)
                                   : cells.solid.in_box);
    pf_wint wet = owned & pf_is_fluid(lattice, cells.near);
    const pf_wint has_far = wet & pf_is_fluid(lattice, cells.far);
    link.far = pf_select_int(has_far, cells.far.cell, link.near);
    pf_wint target = cells.solid.cell;
    if (at->at_face) {
        pf_wint mirrored = pf_splat_int(0);
        if (coupling->has_slip_face)
            mirrored = pf_follow_mirrors(lattice, owned & ~cells.near.in_box, target, k, parity,
                                         &link.leaving);
        wet |= mirrored;
        target = pf_select_int(mirrored | PF_MASK(target - link.near != segment->offset),
                               -2 - target, target);
    }

    pf_look_ahead(world, next, true);
    const pf_wide3 e = pf_splat3(segment->e), solid_arm = pf_arm_to(at, nodes.x, nodes.y, nodes.z);
    const pf_link_field field = pf_field_along(coupling->points + window->first_point,
                                               window->point_count, solid_arm, segment->e);
    pf_look_ahead(world, next, true);
    link.q = pf_select(
        has_far,
        pf_bounded_fraction(paper ? pf_linear_fraction(field) : pf_parabolic_fraction(field)),
        pf_splat(0.5F));
    const pf_wide3 arm = pf_w3_add_scaled(solid_arm, link.q - 1.0F, e);
    link.wall_velocity = pf_rigid_velocity(at->velocity, at->spin, arm);
    link.wall_speed = pf_w3_dot(e, link.wall_velocity);
    if (rule == PF_RULE_SLIPPING)
        link.wall_speed += pf_w3_dot(e, pf_slip_of_links(world, segment, window, arm, has_far));
    pf_bounce bounce = paper ? pf_bounce_vibb(lattice, k, parity, &link, has_far,
                                              pf_has_third_node(world, segment, nodes))
                             : pf_bounce_cli(lattice, k, parity, &link, has_far);
    if (rule == PF_RULE_SLIPPING && !at->changed)
        bounce = pf_calmed(bounce, pf_load(coupling->link_values + place), has_far);
    pf_store_int(coupling->link_targets + place, target | ~wet);
    pf_store(coupling->link_values + place, bounce.value);
    pf_store(coupling->link_frictions + place, bounce.friction);

    pf_look_ahead(world, next, true);
    pf_wide leaving = link.leaving, returning = bounce.value, friction = bounce.friction;
    if (pf_mask_bits(~wet)) {
        pf_fill_missing(world, k, &link, wet, &leaving, &returning);
        leaving = pf_select(listed, leaving, pf_splat(0));
        returning = pf_select(listed, returning, pf_splat(0));
        friction = pf_select(wet, friction, pf_splat(0));
    }
    const pf_wide3 force = pf_momentum_exchange(e, leaving, returning, link.wall_velocity);
    pf_add_vector(sums + PF_SUM_FORCE, force);
    pf_add_vector(sums + PF_SUM_TORQUE, pf_w3_cross(arm, force));
    if (coupling->seals_particles) {
        const pf_wide leak = pf_select(
            wet, returning - leaving + 6.0F * pf_weight(k) * pf_w3_dot(e, link.wall_velocity),
            pf_splat(0));
        sums[PF_SUM_LEAK] += leak;
        pf_add_vector(sums + PF_SUM_LEAK_MOMENT,
                      pf_w3_scale(leak, pf_w3_add_scaled(solid_arm, pf_splat(-0.5F), e)));
    }
    if (!paper) pf_add_friction(sums, friction, pf_w3_cross(arm, e));
    return pf_mask_bits(listed & ~wet);
}

PF_HOT void pf_exchange_segment(const pf_world *world, int64_t item, int parity,
                                pf_link_rule rule) {
    const pf_coupling *coupling = &world->coupling;
    pf_lookahead next = pf_look_past(world, item, parity, true);

    const pf_segment segment = pf_segment_of(world, item, parity);
    const pf_window window = coupling->windows[segment.task.particle];
    pf_wide sums[PF_LINK_SUMS];
    PF_UNROLL
    for (int i = 0; i < PF_LINK_SUMS; i++) sums[i] = pf_splat(0);
    bool any_missing = false;
    for (int32_t first = segment.task.member * PF_LANES; first < segment.count;
         first += coupling->team * PF_LANES) {
        any_missing |= pf_exchange_batch(world, &segment, &window, rule, first, &next, sums);
        pf_look_ahead(world, &next, true);
    }
    pf_finish_looking(world, &next, true);
    float *out = coupling->link_sums +
                 (segment.task.segment * coupling->team + segment.task.member) * PF_LINK_SUMS;
    PF_UNROLL
    for (int i = 0; i < PF_LINK_SUMS; i++)
        if (i < PF_SUM_LEAK || coupling->seals_particles) out[i] = pf_lane_sum(sums[i]);
    if (any_missing && coupling->missing_link_force) pf_press_missing(world, &segment, out);
}

/* Link fractions, bounce-back and momentum exchange, with the velocities at the step's start. */
PF_FN void pf_exchange_cli(const pf_world *world, int64_t item, int parity) {
    pf_exchange_segment(world, item, parity, PF_RULE_CENTRAL);
}
PF_FN void pf_exchange_slip(const pf_world *world, int64_t item, int parity) {
    pf_exchange_segment(world, item, parity, PF_RULE_SLIPPING);
}
PF_FN void pf_exchange_vibb(const pf_world *world, int64_t item, int parity) {
    pf_exchange_segment(world, item, parity, PF_RULE_PAPER);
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
PF_HOT void pf_return_links(const pf_world *world, int64_t item, int parity, pf_lookahead *next) {
    const pf_lattice *lattice = &world->lattice;
    const pf_coupling *coupling = &world->coupling;
    const pf_segment segment = pf_segment_of(world, item, parity);
    const pf_correction change = coupling->corrections[segment.task.particle];
    const int back = pf_opposite(segment.task.k);
    const pf_slot_array slots = pf_slots(lattice, back, parity);
    /* e.(v + w x r) = e.v + r.(e x w) */
    const pf_wide3 e = pf_splat3(segment.e), slope = pf_w3_cross(e, pf_splat3(change.spin));
    const pf_wide shift = pf_w3_dot(e, pf_splat3(change.velocity)) + change.seepage;
    for (int32_t first = segment.task.member * PF_LANES; first < segment.count;
         first += coupling->team * PF_LANES) {
        pf_look_ahead(world, next, false);
        const int64_t place = segment.list + first;
        const pf_nodes nodes = pf_unpack_nodes(pf_load_int(coupling->link_nodes + place));
        const pf_wide faster =
            shift + pf_w3_dot(slope, pf_arm_to(&segment.at, nodes.x, nodes.y, nodes.z));
        const pf_wide value = pf_load(coupling->link_values + place) -
                              pf_load(coupling->link_frictions + place) * faster;
        const pf_wint target = pf_load_int(coupling->link_targets + place);
        pf_write_each(slots, PF_MASK(target >= 0), target, value,
                      pf_dither(target, world->monitor->step) >> back);
        for (uint32_t lanes = pf_mask_bits(PF_MASK(target < (int32_t)PF_MISSING_LINK)); lanes;
             lanes &= lanes - 1) {
            const int lane PF_ONE_LANE_UNUSED = pf_lowest_bit(lanes);
            const pf_node node = pf_node_of(lattice, -2 - PF_LANE(target, lane));
            *pf_outbox(lattice, node, pf_route_of(lattice, node, back), parity) =
                PF_LANE(value, lane);
        }
    }
}

/* The two share no data. One waits for memory and the other computes, so they are done together. */
PF_FN void pf_return_and_cover(const pf_world *world, int64_t item, int parity) {
    pf_lookahead next = pf_look_past(world, item, parity, false);
    pf_return_links(world, item, parity, &next);
    pf_cover_rows(world, item, 1 - parity, &next);
    pf_finish_looking(world, &next, false);
}

#endif
