/* Where on its surface each particle takes the fluid's momentum in this step. */
#ifndef PF_KERNELS_AVERAGES_SAMPLE_LINKS_H
#define PF_KERNELS_AVERAGES_SAMPLE_LINKS_H

#include "kernels/averages/segment_loads.h"
#include "kernels/coupling/locate.h"
#include "kernels/coupling/missing_links.h"
#include "kernels/coupling/return.h"

/* As in the exchange, but with the populations that are about to return. */
PF_HOT pf_wide3 pf_forces_of_links(const pf_world *world, const pf_segment *segment,
                                   const pf_link_batch *batch, pf_quickening quickening,
                                   pf_wide3 middle) {
    const int k = segment->task.k;
    const pf_wide3 e = pf_splat3(segment->e);
    pf_link link;
    if (pf_mask_bits(PF_MASK(batch->packed >= (int32_t)PF_LINK_BY_MAIL))) {
        link = pf_locate_links(world, segment, batch);
    } else {
        link.wet = PF_MASK(batch->packed >= (int32_t)PF_LINK_IN_BULK);
        link.leaving = pf_read_each(pf_slots(&world->lattice, k, segment->parity),
                                    pf_cells_behind(world, segment, batch->nodes, 1).cell);
    }
    link.wall_velocity = pf_rigid_velocity(segment->at.velocity, segment->at.spin, middle);
    link.wall_speed = pf_w3_dot(e, link.wall_velocity);
    pf_bounce bounce = {pf_returning(&world->coupling, quickening, segment, batch), pf_splat(0)};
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

/* Adds each force to so many faces of layers, from the low one of its own layer on. */
PF_HOT void pf_tally_links(pf_tallies tallies, pf_wint layers, int faces, pf_wide3 force) {
    const pf_wint top = pf_splat_int(tallies.layers - 2),
                  places =
                      (int32_t)PF_GRAIN_SUMS *
                      (pf_select_int(PF_MASK(layers < top), layers, top) & PF_MASK(layers > 0));
    int64_t x[PF_LANES], y[PF_LANES], z[PF_LANES];
    PF_EACH_LANE(lane) {
        x[lane] = (int64_t)PF_LANE(force.x, lane);
        y[lane] = (int64_t)PF_LANE(force.y, lane);
        z[lane] = (int64_t)PF_LANE(force.z, lane);
    }
    int64_t *first = tallies.sums + PF_GRAIN_FLUID_FORCE;
    for (; faces > 0; faces--, first += PF_GRAIN_SUMS)
        for (int lane = 0; lane < PF_LANES; lane++) {
            int64_t *sums = first + PF_LANE(places, lane);
            pf_add_tally(sums, x[lane]);
            pf_add_tally(sums + 1, y[lane]);
            pf_add_tally(sums + 2, z[lane]);
        }
}

/* After the particles have moved, and before the links return. A link's force acts at its middle,
   as the stress of its fluid node covers the first half. */
PF_FN void pf_sample_links(const pf_world *world, int64_t item, int parity) {
    const pf_averages *averages = &world->averages;
    pf_lookahead next;
    pf_look_past(world, item, parity, PF_FOR_SAMPLE, &next);
    const pf_segment segment = pf_segment_of(world, item, parity);
    const pf_tallies tallies = pf_tallies_of(world, segment.task.particle);
    const pf_quickening quickening = pf_quickening_of(world, &segment);
    const int axis = averages->plan.axis, climb = pf_component(segment.task.k, axis);
    const int32_t base = pf_first_layer(averages, &segment.at) + (climb < 0);
    pf_wide sums[PF_LOAD_SUMS];
    PF_UNROLL
    for (int i = 0; i < PF_LOAD_SUMS; i++) sums[i] = pf_splat(0);
    for (int32_t first = segment.begin; first < segment.count; first += segment.stride) {
        const pf_link_batch batch = pf_batch_at(world, &segment, first);
        pf_look_ahead(&next);
        const pf_wide3 middle =
            pf_w3_add_scaled(pf_arm_to(&segment.at, batch.nodes.x, batch.nodes.y, batch.nodes.z),
                             pf_splat(-0.5F), pf_splat3(segment.e));
        pf_look_ahead(&next);
        const pf_wide3 force = pf_forces_of_links(world, &segment, &batch, quickening, middle);
        pf_look_ahead(&next);
        pf_add_load(sums, axis, force, middle);
        pf_look_ahead(&next);
        pf_tally_links(tallies,
                       base + (axis == 0   ? batch.nodes.x
                               : axis == 1 ? batch.nodes.y
                                           : batch.nodes.z),
                       climb ? 1 : 2,
                       pf_w3_scale(pf_splat((climb ? 1 : 0.5F) * averages->force_scale), force));
    }
    pf_finish_looking(&next);
    float totals[PF_LOAD_SUMS];
    PF_UNROLL
    for (int i = 0; i < PF_LOAD_SUMS; i++) totals[i] = pf_lane_sum(sums[i]);
    pf_keep_load(&world->coupling, segment.task, totals, false);
}

#endif
