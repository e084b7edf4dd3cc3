/* The first pass over the links, and the heart of the method. It reads only what fluid nodes sent,
 * so it cannot race with in-place streaming. What it bounces waits for return.h. */
#ifndef PF_KERNELS_COUPLING_EXCHANGE_H
#define PF_KERNELS_COUPLING_EXCHANGE_H

#include "kernels/coupling/link_sums.h"
#include "kernels/coupling/locate.h"
#include "kernels/coupling/lookahead.h"
#include "kernels/coupling/missing_links.h"
#include "kernels/coupling/schemes.h"

/* Where the surface cuts each link. In a loop of its own, a CPU overlaps several batches of it. */
PF_HOT void pf_find_fractions(pf_link_rule rule, const pf_world *world, const pf_segment *segment,
                              const pf_window *window, pf_lookahead *next) {
    for (int32_t first = segment->begin; first < segment->count; first += segment->stride) {
        const pf_link_batch batch = pf_batch_at(world, segment, first);
        const pf_wide3 arm = pf_arm_to(&segment->at, batch.nodes.x, batch.nodes.y, batch.nodes.z);
        pf_look_ahead(next);
        const pf_link_field field = pf_field_along(world->coupling.points + window->first_point,
                                                   window->point_count, arm, segment->e);
        pf_look_ahead(next);
        pf_store(world->coupling.link_fractions + batch.place, pf_fraction_by(rule, field));
    }
}

/* That point, and how the surface moves there. */
PF_HOT void pf_find_wall(pf_link_rule rule, const pf_world *world, const pf_segment *segment,
                         const pf_window *window, const pf_link_batch *batch, pf_link *link) {
    link->q = pf_select(link->has_far, pf_load(world->coupling.link_fractions + batch->place),
                        pf_splat(0.5F));
    link->arm = pf_w3_add_scaled(link->solid_arm, link->q - 1.0F, pf_splat3(segment->e));
    link->wall_velocity = pf_rigid_velocity(segment->at.velocity, segment->at.spin, link->arm);
    link->wall_speed = pf_wall_speed_by(rule, world, segment, window, link);
}

PF_HOT void pf_keep_for_return(const pf_coupling *coupling, const pf_link_batch *batch,
                               const pf_link *link, pf_bounce bounce) {
    const pf_wint way = pf_select_int(link->by_mail, pf_splat_int(PF_LINK_BY_MAIL),
                                      link->wet & (int32_t)PF_LINK_IN_BULK);
    pf_store_int(coupling->link_nodes + batch->place,
                 (batch->packed & (int32_t)PF_NODE_MASK) | way);
    pf_store(coupling->link_values + batch->place, bounce.value);
    pf_store(coupling->link_frictions + batch->place, bounce.friction);
}

PF_HOT void pf_exchange_momentum(pf_link_rule rule, const pf_world *world,
                                 const pf_segment *segment, const pf_link_batch *batch,
                                 const pf_link *link, pf_bounce bounce,
                                 pf_wide sums[PF_LINK_SUMS]) {
    const pf_wide3 e = pf_splat3(segment->e);
    pf_wide leaving = link->leaving;
    if (pf_mask_bits(~link->wet))
        pf_fill_missing(world, segment->task.k, link, batch->listed, &leaving, &bounce);
    const pf_wide3 force = pf_momentum_exchange(e, leaving, bounce.value, link->wall_velocity);
    pf_add_vector(sums + PF_SUM_FORCE, force);
    pf_add_vector(sums + PF_SUM_TORQUE, pf_w3_cross(link->arm, force));
    if (world->coupling.seals_particles) pf_add_leak(sums, segment, link, bounce.value - leaving);
    if (pf_is_implicit(rule)) pf_add_friction(sums, bounce.friction, pf_w3_cross(link->arm, e));
}

/* Find q, locate, bounce, exchange: with the particle's velocities at the step's start. */
PF_HOT void pf_exchange_segment(pf_link_rule rule, const pf_world *world, int64_t item,
                                int parity) {
    pf_lookahead next;
    pf_look_past(world, item, parity, PF_FOR_EXCHANGE, &next);
    const pf_segment segment = pf_segment_of(world, item, parity);
    const pf_window window = world->coupling.windows[segment.task.particle];
    if (!segment.at.keeps_fractions) pf_find_fractions(rule, world, &segment, &window, &next);
    pf_wide sums[PF_LINK_SUMS];
    PF_UNROLL
    for (int i = 0; i < PF_LINK_SUMS; i++) sums[i] = pf_splat(0);
    bool any_missing = false;
    for (int32_t first = segment.begin; first < segment.count; first += segment.stride) {
        const pf_link_batch batch = pf_batch_at(world, &segment, first);
        pf_link link = pf_locate_links(world, &segment, &batch);
        if (segment.at.keeps_fractions) pf_look_ahead(&next);
        pf_find_wall(rule, world, &segment, &window, &batch, &link);
        pf_look_ahead(&next);
        const pf_bounce bounce = pf_bounce_by(rule, world, &segment, &batch, &link);
        pf_keep_for_return(&world->coupling, &batch, &link, bounce);
        if (segment.at.keeps_fractions) pf_look_ahead(&next);
        pf_exchange_momentum(rule, world, &segment, &batch, &link, bounce, sums);
        pf_look_ahead(&next);
        any_missing |= pf_mask_bits(batch.listed & ~link.wet) != 0;
    }
    pf_finish_looking(&next);
    float totals[PF_LINK_SUMS];
    PF_UNROLL
    for (int i = 0; i < PF_LINK_SUMS; i++) totals[i] = pf_lane_sum(sums[i]);
    if (any_missing && world->coupling.missing_link_force) {
        pf_look_around_next(world, item, parity);
        pf_press_missing(world, &segment, totals);
    }
    pf_store_link_sums(&world->coupling, segment.task, totals);
}

PF_FN void pf_exchange_cli(const pf_world *world, int64_t item, int parity) {
    pf_exchange_segment(PF_RULE_CENTRAL, world, item, parity);
}
PF_FN void pf_exchange_slip(const pf_world *world, int64_t item, int parity) {
    pf_exchange_segment(PF_RULE_SLIPPING, world, item, parity);
}
PF_FN void pf_exchange_vibb(const pf_world *world, int64_t item, int parity) {
    pf_exchange_segment(PF_RULE_PAPER, world, item, parity);
}

#endif
