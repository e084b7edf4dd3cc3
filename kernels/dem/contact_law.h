/* The force between two surfaces: spring and dashpot, Coulomb friction, and lubrication. */
#ifndef PF_KERNELS_DEM_CONTACT_LAW_H
#define PF_KERNELS_DEM_CONTACT_LAW_H

#include "kernels/dem/film.h"

PF_FN double pf_normal_stiffness(const pf_contact_law *law, double spring_mass) {
    return law->normal_stiffness >= 0 ? law->normal_stiffness
                                      : spring_mass * law->frequency_squared;
}

/* Never pulls. The dashpot sets in at a jump, so it counts for the part of the sub-step that the
   surfaces touch; otherwise the restitution would depend on when the steps happen to fall. */
PF_FN double pf_normal_force(const pf_contact_law *law, const pf_meeting *meeting, double overlap,
                             double closing) {
    const double stiffness = pf_normal_stiffness(law, meeting->spring_mass);
    const double damping = law->normal_damping >= 0
                               ? law->normal_damping
                               : 2 * law->damping_ratio * sqrt(stiffness / meeting->mobility);
    const double touching =
        closing > 0 ? pf_clamp(overlap / (closing * meeting->h) + 0.5, 0, 1) : overlap > 0;
    const double speed_now = closing + 0.5 * meeting->h * meeting->closing_rate;
    return pf_max(stiffness * pf_max(overlap, 0) + touching * damping * speed_now, 0);
}

/* Advances the tangential spring, which turns with the contact and slips at Coulomb's limit. The
   default stiffness gives a sphere the same period along the surface as across it. */
PF_FN pf_vec pf_friction_force(const pf_contact_law *law, const pf_meeting *meeting, pf_vec normal,
                               double pressing, pf_vec *spring) {
    const double stiffness = law->tangential_stiffness >= 0
                                 ? law->tangential_stiffness
                                 : 2.0 / 7 * pf_normal_stiffness(law, meeting->spring_mass);
    const pf_vec sliding =
        pf_add_scaled(meeting->velocity, -pf_dot(meeting->velocity, normal), normal);
    pf_vec stretch = pf_add_scaled(*spring, -pf_dot(*spring, normal), normal);
    const double flattened = pf_dot(stretch, stretch);
    if (flattened > 0) stretch = pf_scale(sqrt(pf_dot(*spring, *spring) / flattened), stretch);
    *spring = pf_add_scaled(stretch, meeting->h, sliding);
    const pf_vec force =
        pf_add_scaled(pf_scale(-stiffness, *spring), -law->tangential_damping, sliding);
    const double limit = meeting->friction * pressing, squared = pf_dot(force, force);
    if (squared <= limit * limit) return force;
    const pf_vec slipping = pf_scale(limit / sqrt(squared), force);
    *spring = stiffness > 0 ? pf_scale(-1 / stiffness, slipping) : pf_zero();
    return slipping;
}

PF_FN void pf_apply_contact_law(const pf_contact_law *law, const pf_meeting *meeting,
                                pf_pair *pair) {
    const pf_vec normal = pair->near.normal;
    const double closing = -pf_dot(meeting->velocity, normal),
                 overlap = -pair->near.gap - pair->inborn - pair->initial_overlap;
    const bool in_reach =
        meeting->mobility > 0 && overlap + 0.5 * meeting->h * pf_max(closing, 0) > 0;
    const double pressing = in_reach ? pf_normal_force(law, meeting, overlap, closing) : 0;
    pair->lubrication = pf_squeezing_force(law, meeting, &pair->near, closing, pair->lubrication);
    pair->force = pf_scale(pressing + pair->lubrication, normal);
    if (pressing > 0 && meeting->friction > 0)
        pair->force =
            pf_add(pair->force, pf_friction_force(law, meeting, normal, pressing, &pair->spring));
    else
        pair->spring = pf_zero();
}

#endif
