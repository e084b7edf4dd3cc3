/* A segment's sums over its links. */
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

PF_HOT void pf_store_link_sums(const pf_coupling *coupling, pf_task task,
                               float totals[PF_LINK_SUMS]) {
    pf_team_sum(task.team, totals, PF_LINK_SUMS);
    if (task.team.member) return;
    PF_UNROLL
    for (int i = 0; i < PF_LINK_SUMS; i++)
        coupling->link_sums[task.segment * PF_LINK_SUMS + i] = totals[i];
}

#endif
