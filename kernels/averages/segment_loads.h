/* A segment's part of the fluid's load on a particle, for a sample. It is left for pf_sample_grains
   in place of the segment's link sums, which the particle has used by then. */
#ifndef PF_KERNELS_AVERAGES_SEGMENT_LOADS_H
#define PF_KERNELS_AVERAGES_SEGMENT_LOADS_H

#include "kernels/averages/tallies.h"
#include "kernels/coupling/link_sums.h"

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

#endif
