/* What the nodes that change sides in this step add to a sample. */
#ifndef PF_KERNELS_AVERAGES_SAMPLE_SWAPS_H
#define PF_KERNELS_AVERAGES_SAMPLE_SWAPS_H

#include "kernels/averages/segment_loads.h"
#include "kernels/coupling/swap.h"

/* A cell's stress stands for the last half of the way of what arrives, and the first half of what
   leaves. A node that is covered has had arrivals that no sample sees, and one that is refilled
   shows arrivals that came no way. This makes up for both. At a low tau the two halves all but
   cancel, so that either is far larger than the stress. Its parts are for planes across the
   profile's axis and the next two. */
PF_HOT void pf_find_unseen_stress(const pf_world *world, int32_t cell, bool covered, int parity,
                                  pf_wide3 stress[3]) {
    const pf_node node = pf_node_of(&world->lattice, cell);
    stress[0] = stress[1] = stress[2] = pf_w3_zero();
    for (int k = 1; k < PF_Q; k++) {
        const float half = (covered ? -0.5F : 0.5F) * pf_arriving(&world->lattice, node, k, parity);
        PF_UNROLL
        for (int i = 0; i < 3; i++)
            stress[i] = pf_w3_add_scaled(
                stress[i],
                pf_splat(half * (float)pf_component(k, (world->averages.plan.axis + i) % 3)),
                pf_splat3(pf_direction(k)));
    }
}

/* That of the first lane, at the layer's low face. */
PF_HOT void pf_tally_swap(const pf_world *world, int32_t id, int32_t layer, pf_wide3 force) {
    int64_t *sums = pf_tallies_at(pf_tallies_of(world, id), layer) + PF_GRAIN_FLUID_FORCE;
    force = pf_w3_scale(pf_splat(world->averages.force_scale), force);
    pf_add_tally(sums, (int64_t)PF_LANE(force.x, 0));
    pf_add_tally(sums + 1, (int64_t)PF_LANE(force.y, 0));
    pf_add_tally(sums + 2, (int64_t)PF_LANE(force.z, 0));
}

/* Like the rest of the sample, it is placed from where the particle was at the step's start. */
PF_HOT void pf_sample_swap(const pf_world *world, int32_t id, pf_flip node, int parity,
                           pf_wide sums[PF_LOAD_SUMS]) {
    const pf_averages *averages = &world->averages;
    const pf_placement *at = &world->coupling.placements[parity][id],
                       *before = &world->coupling.placements[1 - parity][id];
    const int32_t cell = pf_window_cell(world, at, node.x, node.y, node.z);
    if (cell < 0 || world->lattice.owner[cell] != (node.covered ? PF_FLUID : PF_RELEASED)) return;
    const pf_wide3 arm =
        pf_arm_to(at, pf_splat_int(node.x), pf_splat_int(node.y), pf_splat_int(node.z));
    pf_wide3 gained = pf_w3_zero(), stress[3];
    if (world->coupling.swept)
        gained =
            pf_swept_momentum(&world->lattice, cell, pf_rigid_velocity(at->velocity, at->spin, arm),
                              node.covered, parity);
    pf_find_unseen_stress(world, cell, node.covered, parity, stress);
    pf_add_load(sums, averages->plan.axis, gained, arm);
    pf_add_vector(sums + PF_LOAD_MOMENT, stress[1]);
    pf_add_vector(sums + PF_LOAD_MOMENT + 3, stress[2]);
    const pf_wide height =
        pf_part_along(pf_w3_add(arm, pf_splat3(before->centre)), averages->plan.axis);
    const int32_t layer = pf_first_layer(averages, before) + PF_LANE(pf_to_wint(height + 0.5F), 0);
    PF_UNROLL
    for (int high = 0; high < 2; high++)
        pf_tally_swap(world, id, layer + high,
                      pf_w3_add_scaled(pf_w3_scale(pf_splat(0.5F), gained), pf_splat(high ? 1 : -1),
                                       stress[0]));
}

/* Once they have been refilled, and before they are claimed. */
PF_FN void pf_sample_swaps(const pf_world *world, int64_t item, int parity) {
    const pf_task task = pf_task_of(world, item);
    if (!world->coupling.placements[parity][task.particle].changed) return;
    pf_wide sums[PF_LOAD_SUMS];
    PF_UNROLL
    for (int i = 0; i < PF_LOAD_SUMS; i++) sums[i] = pf_splat(0);
    /* A segment has the same words whatever the size of its team. */
    const int32_t first = (task.k - 1 + PF_LINK_DIRECTIONS * task.team.member) * PF_LANES;
    pf_flip node;
    for (pf_flips flips = pf_flips_of(world, task, first, parity); pf_next_flip(&flips, &node);)
        pf_sample_swap(world, task.particle, node, parity, sums);
    float totals[PF_LOAD_SUMS];
    PF_UNROLL
    for (int i = 0; i < PF_LOAD_SUMS; i++) totals[i] = PF_LANE(sums[i], 0);
    pf_keep_load(&world->coupling, task, totals, true);
}

#endif
