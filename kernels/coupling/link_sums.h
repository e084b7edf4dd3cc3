/* A segment's sums over its links: each lane's, then a task's, then a team's. */
#ifndef PF_KERNELS_COUPLING_LINK_SUMS_H
#define PF_KERNELS_COUPLING_LINK_SUMS_H

#include "kernels/coupling/link_rules.h"
#include "kernels/coupling/segment.h"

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

/* The mass that a link adds to the fluid, beyond what the motion of the surface asks. */
PF_HOT void pf_add_leak(pf_wide sums[PF_LINK_SUMS], const pf_segment *segment, const pf_link *link,
                        pf_wide gained) {
    const pf_wide3 e = pf_splat3(segment->e);
    const pf_wide leak = pf_select(
        link->wet, gained + 6.0F * pf_weight(segment->task.k) * pf_w3_dot(e, link->wall_velocity),
        pf_splat(0));
    sums[PF_SUM_LEAK] += leak;
    pf_add_vector(sums + PF_SUM_LEAK_MOMENT,
                  pf_w3_scale(leak, pf_w3_add_scaled(link->solid_arm, pf_splat(-0.5F), e)));
}

/* Totals the lanes into the task's place, and returns that. */
PF_HOT float *pf_store_link_sums(const pf_coupling *coupling, pf_task task,
                                 const pf_wide sums[PF_LINK_SUMS]) {
    float *out = coupling->link_sums + (task.segment * coupling->team + task.member) * PF_LINK_SUMS;
    PF_UNROLL
    for (int i = 0; i < PF_LINK_SUMS; i++)
        if (i < PF_SUM_LEAK || coupling->seals_particles) out[i] = pf_lane_sum(sums[i]);
    return out;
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

#endif
