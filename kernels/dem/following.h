/* Between Newton's solutions a contact point rolls and slides as the curvatures say. The gap is
   then wrong only by the cube of the travel, so a resting bed needs no Newton step at all. A point
   that stood still instead would lag behind a rocking grain, and its torque would feed the rocking.
 */
#ifndef PF_KERNELS_DEM_FOLLOWING_H
#define PF_KERNELS_DEM_FOLLOWING_H

#include "kernels/dem/pair_geometry.h"

/* The travel after which a point is solved anew, as a share of the smaller radius. */
#define PF_STALE_TRAVEL 0.005

/* Of the first body's surface over the second's, at the contact point. */
PF_FN pf_vec pf_passing_velocity(pf_screw first, pf_screw second, pf_vec arm, pf_vec branch) {
    return pf_add(pf_add(pf_sub(first.linear, second.linear), pf_cross(first.angular, arm)),
                  pf_cross(pf_sub(arm, branch), second.angular));
}

PF_FN pf_screw pf_motion_of(const pf_grains *grains, int32_t id) {
    return id < 0 ? pf_no_screw()
                  : pf_screw_of(grains->particles[id].velocity, grains->particles[id].spin);
}

/* Moves the point over the sub-step that has just ended at `branch`. If the point shifts by a over
   the first surface and b over the second, the normal turns by w1 x n h - K1 a = w2 x n h + K2 b,
   and b - a is the sliding. False, with the point left as it was, if it is due to be solved. */
PF_FN bool pf_follow_contact(const pf_grains *grains, pf_pair *pair, pf_vec branch, double h) {
    pf_proximity *near = &pair->near;
    const pf_screw first = pf_motion_of(grains, pair->first),
                   second = pf_motion_of(grains, pair->second);
    const pf_vec normal = near->normal, u = near->tangent, v = pf_cross(normal, u);
    const pf_vec passing = pf_passing_velocity(
        first, second, near->arm, pf_add_scaled(branch, h, pf_sub(first.linear, second.linear)));
    const pf_vec rolling = pf_sub(first.angular, second.angular);
    const pf_tensor2 k = near->second_curvature, r = near->radii;
    const double slide_u = h * pf_dot(passing, u), slide_v = h * pf_dot(passing, v);
    const double tilt_u = h * pf_dot(rolling, v) - k.uu * slide_u - k.uv * slide_v,
                 tilt_v = -h * pf_dot(rolling, u) - k.uv * slide_u - k.vv * slide_v;
    const double a_u = r.uu * tilt_u + r.uv * tilt_v, a_v = r.uv * tilt_u + r.vv * tilt_v;
    pair->stale += pf_max(h * pf_pair_speed(grains, pair), fabs(a_u) + fabs(a_v));
    if (!(pair->stale < PF_STALE_TRAVEL * pf_pair_size(grains, pair))) return false;

    const double b_u = a_u + slide_u, b_v = a_v + slide_v, opening = pf_dot(passing, normal);
    pf_vec turned = pf_add_scaled(normal, h, pf_cross(second.angular, normal));
    turned = pf_add_scaled(pf_add_scaled(turned, k.uu * b_u + k.uv * b_v, u),
                           k.uv * b_u + k.vv * b_v, v);
    near->normal = pf_scale(1.5 - 0.5 * pf_dot(turned, turned), turned);
    const pf_vec carried =
        pf_add_scaled(pf_cross(first.angular, near->arm), -0.5 * opening, normal);
    near->arm = pf_add_scaled(pf_add_scaled(pf_add_scaled(near->arm, h, carried), a_u, u), a_v, v);
    near->gap +=
        0.5 * h *
        (opening + pf_dot(pf_passing_velocity(first, second, near->arm, branch), near->normal));
    return true;
}

#endif
