/* The force between two surfaces that touch: spring and dashpot, Coulomb friction, and resistance
   to rolling and twisting. */
#ifndef PF_KERNELS_DEM_CONTACT_LAW_H
#define PF_KERNELS_DEM_CONTACT_LAW_H

#include "kernels/dem/meeting.h"

/* Along its surface a sphere yields with this share of its mass. */
#define PF_SLIDING_MASS (2.0F / 7)

/* Of the spring against rolling. It is there to bring grains to rest, whatever their restitution.
 */
#define PF_ROLLING_DAMPING_RATIO 0.3F

/* The springs and dashpots of a sub-step. */
typedef struct {
    pf_wide stiffness, damping; /* along the normal; the first is force over overlap */
    pf_wide shear_stiffness, shear_damping;
    pf_wide kept; /* the share of its stretch that a spring keeps, and with it its force */
} pf_springs;

PF_HOT pf_wide pf_damping_of(pf_wide ratio, pf_wide stiffness, const pf_meeting *meeting) {
    return 2.0F * ratio * pf_wide_sqrt(stiffness / meeting->mobility);
}

/* The default shear stiffness gives a sphere the same period along the surface as across it. */
PF_HOT pf_springs pf_linear_springs(const pf_narrow_law *law, const pf_meeting *meeting,
                                    pf_wide stiffness, pf_wide damping_ratio) {
    const pf_springs springs = {stiffness,
                                law->normal_damping >= 0
                                    ? pf_splat(law->normal_damping)
                                    : pf_damping_of(damping_ratio, stiffness, meeting),
                                law->tangential_stiffness >= 0 ? pf_splat(law->tangential_stiffness)
                                                               : PF_SLIDING_MASS * stiffness,
                                pf_splat(law->tangential_damping), pf_splat(1)};
    return springs;
}

/* In terms of overlap^(5/4), Hertz's spring with Tsuji's dashpot is a linear one that is 5/4 as
   stiff, so it takes the same damping ratio for a restitution (Antypov and Elliott 2011). Mindlin's
   spring gains no force as the patch grows, and loses it as the patch shrinks (Thornton 2011). */
PF_HOT pf_springs pf_hertz_springs(const pf_meeting *meeting, pf_wide coefficient,
                                   pf_wide damping_ratio, pf_wide shear_share, pf_wide overlap) {
    const pf_wide zero = pf_splat(0), closed = meeting->h * meeting->closing,
                  root = pf_wide_sqrt(pf_wide_max(overlap, zero)),
                  while_touching = pf_wide_max(overlap, 0.5F * overlap + 0.25F * closed);
    pf_springs springs;
    springs.stiffness = coefficient * root;
    springs.damping = pf_damping_of(
        damping_ratio, 1.25F * coefficient * pf_wide_sqrt(pf_wide_max(while_touching, zero)),
        meeting);
    springs.shear_stiffness = shear_share * springs.stiffness;
    springs.shear_damping = springs.damping * pf_wide_sqrt((PF_SLIDING_MASS / 1.25F) * shear_share);
    springs.kept =
        pf_wide_min(pf_wide_sqrt(pf_wide_max(overlap - closed, zero)) / root, pf_splat(1));
    return springs;
}

/* The contacts that touch for some part of the sub-step. */
PF_HOT pf_wint pf_in_reach(const pf_meeting *meeting, pf_wide overlap) {
    const pf_wide closed = pf_wide_max(meeting->h * meeting->closing, pf_splat(0));
    return PF_MASK(meeting->mobility > 0.0F) & PF_MASK(overlap + 0.5F * closed > 0.0F);
}

/* Never pulls. The dashpot sets in at a jump, so it counts for the part of the sub-step that the
   surfaces touch; otherwise the restitution would depend on when the steps happen to fall. */
PF_HOT pf_wide pf_normal_force(const pf_meeting *meeting, const pf_springs *springs,
                               pf_wide overlap) {
    const pf_wide zero = pf_splat(0), closed = pf_wide_max(meeting->h * meeting->closing, zero),
                  touching = pf_wide_min(overlap / closed + 0.5F, pf_splat(1)),
                  speed_now = meeting->closing + 0.5F * meeting->h * meeting->closing_rate;
    return pf_only(pf_in_reach(meeting, overlap),
                   pf_wide_max(springs->stiffness * pf_wide_max(overlap, zero) +
                                   touching * springs->damping * speed_now,
                               zero));
}

/* A spring and dashpot that slip at `limit`. Advances the stretch, and returns the load. */
PF_HOT pf_wide3 pf_stick_or_slip(pf_wide3 *stretch, pf_wide3 rate, float h, pf_wide stiffness,
                                 pf_wide damping, pf_wide limit) {
    const pf_wint grips = PF_MASK(limit > 0.0F);
    const pf_wide3 stretched = pf_w3_add_scaled(*stretch, pf_splat(h), rate),
                   sticking = pf_w3_add_scaled(pf_w3_scale(-stiffness, stretched),
                                               pf_only(grips, -damping), rate);
    const pf_wide size = pf_w3_norm(sticking);
    const pf_wint slips = PF_MASK(size > limit);
    const pf_wide3 load =
        pf_w3_scale(pf_only(grips, pf_select(slips, limit / size, pf_splat(1))), sticking);
    const pf_wide yielding = pf_only(PF_MASK(stiffness > 0.0F), -1.0F / stiffness);
    *stretch = pf_w3_select(slips | ~grips, pf_w3_scale(yielding, load), stretched);
    return load;
}

/* The tangential spring turns with the contact. */
PF_HOT pf_wide3 pf_friction_force(const pf_meeting *meeting, const pf_springs *springs,
                                  pf_wide limit, pf_wide3 *spring) {
    const pf_wide3 normal = meeting->point.normal,
                   sliding = pf_w3_add_scaled(meeting->velocity, meeting->closing, normal),
                   flat = pf_w3_add_scaled(*spring, -pf_w3_dot(*spring, normal), normal);
    /* To second order in the turn of a sub-step, this gives the spring its length back. */
    const pf_wide lost = pf_w3_dot(*spring, normal), left = pf_w3_dot(flat, flat),
                  restoring = 1.0F + pf_wide_min(0.5F * lost * lost / (left + 1e-36F), pf_splat(1));
    *spring = pf_w3_scale(restoring * springs->kept, flat);
    return pf_stick_or_slip(spring, sliding, meeting->h, springs->shear_stiffness,
                            springs->shear_damping, limit);
}

/* On the first body, against its `turning` over the second. The spring is the default tangential
   one at the end of `radius` (Iwashita and Oda 1998), and the dashpot suits a ball of that size. */
PF_HOT pf_wide3 pf_rolling_couple(const pf_meeting *meeting, const pf_springs *springs,
                                  pf_wide3 turning, pf_wide radius, pf_wide limit,
                                  pf_wide3 *winding) {
    const pf_wide squared = radius * radius, stiffness = PF_SLIDING_MASS * springs->stiffness,
                  damping = pf_damping_of(pf_splat(PF_ROLLING_DAMPING_RATIO), stiffness, meeting);
    *winding = pf_w3_scale(springs->kept, *winding);
    return pf_stick_or_slip(winding, turning, meeting->h, squared * stiffness, squared * damping,
                            radius * limit);
}

#endif
