/* The force between two surfaces that touch: spring and dashpot, and Coulomb friction. */
#ifndef PF_KERNELS_DEM_CONTACT_LAW_H
#define PF_KERNELS_DEM_CONTACT_LAW_H

#include "kernels/dem/meeting.h"

/* In the working set's units, as are the other stiffnesses and dampings here. */
PF_FN double pf_normal_stiffness(const pf_grains *grains, double inverse_spring_mass) {
    const pf_contact_law *law = &grains->law;
    if (!(inverse_spring_mass > 0)) return 0;
    return (law->normal_stiffness >= 0 ? law->normal_stiffness
                                       : law->frequency_squared / inverse_spring_mass) /
           grains->work.mass_unit;
}

/* Never pulls. The dashpot sets in at a jump, so it counts for the part of the sub-step that the
   surfaces touch; otherwise the restitution would depend on when the steps happen to fall. */
PF_HOT pf_wide pf_normal_force(const pf_narrow_law *law, const pf_meeting *meeting,
                               pf_wide stiffness, pf_wide overlap) {
    const pf_wide zero = pf_splat(0), closed = pf_wide_max(meeting->h * meeting->closing, zero);
    const pf_wint in_reach =
        PF_MASK(meeting->mobility > 0.0F) & PF_MASK(overlap + 0.5F * closed > 0.0F);
    if (!pf_mask_bits(in_reach)) return zero;
    const pf_wide damping =
                      law->normal_damping >= 0
                          ? pf_splat(law->normal_damping)
                          : 2 * law->damping_ratio * pf_wide_sqrt(stiffness / meeting->mobility),
                  touching = pf_wide_min(overlap / closed + 0.5F, pf_splat(1)),
                  speed_now = meeting->closing + 0.5F * meeting->h * meeting->closing_rate;
    return pf_only(
        in_reach,
        pf_wide_max(stiffness * pf_wide_max(overlap, zero) + touching * damping * speed_now, zero));
}

/* Advances the tangential spring, which turns with the contact and slips at `limit`. The default
   stiffness gives a sphere the same period along the surface as across it. */
PF_HOT pf_wide3 pf_friction_force(const pf_narrow_law *law, const pf_meeting *meeting,
                                  pf_wide normal_stiffness, pf_wide limit, pf_wide3 *spring) {
    const pf_wint grips = PF_MASK(limit > 0.0F);
    if (!pf_mask_bits(grips)) return *spring = pf_w3_zero();
    const pf_wide stiffness = law->tangential_stiffness >= 0 ? pf_splat(law->tangential_stiffness)
                                                             : (2.0F / 7) * normal_stiffness;
    const pf_wide3 normal = meeting->point.normal,
                   sliding = pf_w3_add_scaled(meeting->velocity, meeting->closing, normal),
                   flat = pf_w3_add_scaled(*spring, -pf_w3_dot(*spring, normal), normal);
    /* To second order in the turn of a sub-step, this gives the spring its length back. */
    const pf_wide lost = pf_w3_dot(*spring, normal), kept = pf_w3_dot(flat, flat),
                  restoring = 1.0F + pf_wide_min(0.5F * lost * lost / (kept + 1e-36F), pf_splat(1));
    const pf_wide3 stretch = pf_w3_add_scaled(pf_w3_scale(restoring, flat), pf_splat(meeting->h),
                                              sliding),
                   sticking = pf_w3_add_scaled(pf_w3_scale(-stiffness, stretch),
                                               pf_splat(-law->tangential_damping), sliding);
    const pf_wide size = pf_w3_norm(sticking);
    const pf_wint slips = PF_MASK(size > limit);
    const pf_wide3 force =
        pf_w3_scale(pf_only(grips, pf_select(slips, limit / size, pf_splat(1))), sticking);
    const pf_wide yielding = pf_only(PF_MASK(stiffness > 0.0F), -1.0F / stiffness);
    *spring = pf_w3_select(slips | ~grips, pf_w3_scale(yielding, force), stretch);
    return force;
}

#endif
