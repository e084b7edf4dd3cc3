/* Where on its surface each particle takes the fluid's momentum in this step. Each force goes to
   its layer. A segment's sum and moments are left for pf_sample_grains, in place of its link sums,
   which the particle has used by then. */
#ifndef PF_KERNELS_AVERAGES_SAMPLE_LINKS_H
#define PF_KERNELS_AVERAGES_SAMPLE_LINKS_H

#include "kernels/averages/tallies.h"
#include "kernels/coupling/link_sums.h"
#include "kernels/coupling/locate.h"
#include "kernels/coupling/missing_links.h"
#include "kernels/coupling/return.h"
#include "kernels/coupling/swap.h"

PF_HOT pf_wide pf_part_along(pf_wide3 v, int axis) {
    return axis == 0 ? v.x : axis == 1 ? v.y : v.z;
}

PF_HOT void pf_add_load(pf_wide sums[PF_LOAD_SUMS], int axis, pf_wide3 force, pf_wide3 arm) {
    pf_add_vector(sums + PF_LOAD_FORCE, force);
    PF_UNROLL
    for (int i = 0; i < 2; i++)
        pf_add_vector(sums + PF_LOAD_MOMENT + 3 * i,
                      pf_w3_scale(pf_part_along(arm, (axis + 1 + i) % 3), force));
}

PF_HOT void pf_keep_load(const pf_coupling *coupling, pf_task task, float totals[PF_LOAD_SUMS],
                         bool adds) {
    float *kept = coupling->link_sums + task.segment * PF_LINK_SUMS;
    pf_team_sum(task.team, totals, PF_LOAD_SUMS);
    if (task.team.member) return;
    PF_UNROLL
    for (int i = 0; i < PF_LOAD_SUMS; i++) kept[i] = totals[i] + (adds ? kept[i] : 0);
}

/* The layer of the window's first node, counted from the margin's end. */
PF_HOT int32_t pf_first_layer(const pf_averages *averages, const pf_placement *at) {
    const int axis = averages->plan.axis;
    return averages->margin + (axis == 0   ? at->origin[0]
                               : axis == 1 ? at->origin[1]
                                           : at->origin[2]);
}

/* As in the exchange, but with the populations that are about to return. */
PF_HOT pf_wide3 pf_forces_of_links(const pf_world *world, const pf_segment *segment,
                                   const pf_link_batch *batch, pf_wide3 middle) {
    const int k = segment->task.k;
    const pf_wide3 e = pf_splat3(segment->e);
    pf_link link = pf_locate_links(world, segment, batch);
    link.wall_velocity = pf_rigid_velocity(segment->at.velocity, segment->at.spin, middle);
    link.wall_speed = pf_w3_dot(e, link.wall_velocity);
    pf_bounce bounce = {
        pf_returning(&world->coupling, pf_quickening_of(world, segment), segment, batch),
        pf_splat(0)};
    pf_wide leaving = link.leaving, pressed = pf_splat(0);
    if (pf_mask_bits(~link.wet)) pf_fill_missing(world, k, &link, batch->listed, &leaving, &bounce);
    const uint32_t missing =
        world->coupling.missing_link_force ? pf_mask_bits(batch->listed & ~link.wet) : 0;
    for (uint32_t lanes = missing; lanes; lanes &= lanes - 1) {
        const int lane PF_ONE_LANE_UNUSED = pf_lowest_bit(lanes);
        PF_LANE(pressed, lane) =
            pf_push_on_missing(world, segment, PF_LANE(batch->nodes.x, lane),
                               PF_LANE(batch->nodes.y, lane), PF_LANE(batch->nodes.z, lane));
    }
    return pf_w3_add_scaled(pf_momentum_exchange(e, leaving, bounce.value, link.wall_velocity),
                            pressed, e);
}

/* After the particles have moved, and before the links return. A link's force acts at its middle,
   as the stress of its fluid node covers the first half. */
PF_FN void pf_sample_links(const pf_world *world, int64_t item, int parity) {
    const pf_averages *averages = &world->averages;
    const pf_segment segment = pf_segment_of(world, item, parity);
    const pf_tallies tallies = pf_tallies_of(world, segment.task.particle);
    const int axis = averages->plan.axis, climb = pf_component(segment.task.k, axis);
    const int32_t base = pf_first_layer(averages, &segment.at) + (climb < 0);
    pf_wide sums[PF_LOAD_SUMS];
    PF_UNROLL
    for (int i = 0; i < PF_LOAD_SUMS; i++) sums[i] = pf_splat(0);
    for (int32_t first = segment.begin; first < segment.count; first += segment.stride) {
        const pf_link_batch batch = pf_batch_at(world, &segment, first);
        const pf_wide3 middle =
            pf_w3_add_scaled(pf_arm_to(&segment.at, batch.nodes.x, batch.nodes.y, batch.nodes.z),
                             pf_splat(-0.5F), pf_splat3(segment.e));
        const pf_wide3 force = pf_forces_of_links(world, &segment, &batch, middle),
                       scaled = pf_w3_scale(pf_splat(averages->force_scale), force);
        const pf_wint layers = base + (axis == 0   ? batch.nodes.x
                                       : axis == 1 ? batch.nodes.y
                                                   : batch.nodes.z);
        pf_add_load(sums, axis, force, middle);
        for (int lane = 0; lane < PF_LANES && first + lane < segment.count; lane++) {
            const pf_float3 one = {PF_LANE(scaled.x, lane), PF_LANE(scaled.y, lane),
                                   PF_LANE(scaled.z, lane)};
            pf_tally_force(tallies, PF_GRAIN_FLUID, PF_LANE(layers, lane), climb ? 0 : 0.5F, one);
        }
    }
    float totals[PF_LOAD_SUMS];
    PF_UNROLL
    for (int i = 0; i < PF_LOAD_SUMS; i++) totals[i] = pf_lane_sum(sums[i]);
    pf_keep_load(&world->coupling, segment.task, totals, false);
}

/* Like the rest of the sample, it is placed from where the particle was at the step's start. */
PF_HOT void pf_sample_swap(const pf_world *world, int32_t id, pf_flip node, int parity,
                           pf_wide sums[PF_LOAD_SUMS]) {
    const pf_averages *averages = &world->averages;
    const pf_placement *at = &world->coupling.placements[parity][id],
                       *before = &world->coupling.placements[1 - parity][id];
    const int32_t cell = pf_window_cell(world, at, node.x, node.y, node.z);
    if (cell < 0 || world->lattice.owner[cell] != (node.covered ? PF_FLUID : PF_RELEASED)) return;
    const pf_wide3 arm = pf_arm_to(at, pf_splat_int(node.x), pf_splat_int(node.y),
                                   pf_splat_int(node.z)),
                   gained = pf_swept_momentum(&world->lattice, cell,
                                              pf_rigid_velocity(at->velocity, at->spin, arm),
                                              node.covered, parity);
    const float scale = averages->force_scale,
                height = 0.5F + PF_LANE(pf_part_along(pf_w3_add(arm, pf_splat3(before->centre)),
                                                      averages->plan.axis),
                                        0);
    const pf_float3 force = {scale * PF_LANE(gained.x, 0), scale * PF_LANE(gained.y, 0),
                             scale * PF_LANE(gained.z, 0)};
    pf_add_load(sums, averages->plan.axis, gained, arm);
    pf_tally_force(pf_tallies_of(world, id), PF_GRAIN_FLUID,
                   pf_first_layer(averages, before) + (int32_t)height,
                   height - (float)(int32_t)height, force);
}

/* The momentum of the nodes that pf_swap_nodes has just seen to. */
PF_FN void pf_sample_swaps(const pf_world *world, int64_t item, int parity) {
    const pf_task task = pf_task_of(world, item);
    if (!world->coupling.placements[parity][task.particle].changed) return;
    pf_wide sums[PF_LOAD_SUMS];
    PF_UNROLL
    for (int i = 0; i < PF_LOAD_SUMS; i++) sums[i] = pf_splat(0);
    pf_flip node;
    for (pf_flips flips = pf_flips_of(world, task, parity); pf_next_flip(&flips, &node);)
        pf_sample_swap(world, task.particle, node, parity, sums);
    float totals[PF_LOAD_SUMS];
    PF_UNROLL
    for (int i = 0; i < PF_LOAD_SUMS; i++) totals[i] = PF_LANE(sums[i], 0);
    pf_keep_load(&world->coupling, task, totals, true);
}

#endif
