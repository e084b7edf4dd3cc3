/* Where the contact point is after a sub-step. That of spheres has a closed form. Any other rolls
   and slides between Newton's solutions as the curvatures say. Its gap is then wrong only by the
   cube of the travel, so a resting bed needs no Newton step at all. A point that stood still
   instead would lag behind a rocking grain, and its torque would feed the rocking. */
#ifndef PF_KERNELS_DEM_FOLLOWING_H
#define PF_KERNELS_DEM_FOLLOWING_H

#include "kernels/dem/meeting.h"

/* The travel after which a point is solved anew, as a share of the smaller radius: where it bears a
   force, and at most. */
#define PF_STALE_TRAVEL 0.005F
#define PF_STALEST_TRAVEL 0.04F

/* `moved` is how far the second side has come past the first since they were woken. The gap counts
   from the one that they had then, which FP64 gave, so it is as exact as `moved` is. */
PF_HOT pf_point pf_point_of_balls(const pf_contacts *contacts, int lane, pf_wide3 branch,
                                  pf_wide3 moved) {
    const pf_wide length = pf_wide_sqrt(pf_w3_dot(branch, branch) + 1e-20F),
                  both = length + pf_load(contacts->distance + lane),
                  shared = 1.0F / (length * both);
    pf_point point;
    point.gap =
        pf_load(contacts->woken_gap + lane) +
        pf_w3_dot(pf_w3_add(branch, pf_load3(&contacts->branch, lane)), moved) * (shared * length);
    point.normal = pf_w3_scale(-shared * both, branch);
    point.arm = pf_w3_scale(-pf_load(contacts->radius + lane) - 0.5F * point.gap, point.normal);
    return point;
}

PF_HOT pf_point pf_last_point(const pf_contact_points *points, int lane) {
    const pf_point last = {pf_load(points->gap + lane), pf_load3(&points->normal, lane),
                           pf_load3(&points->arm, lane)};
    return last;
}

/* How far the surfaces move against each other in a step. */
PF_HOT pf_wide pf_mutual_speed(const pf_side *first, const pf_side *second) {
    return pf_w3_norm(pf_w3_sub(first->motion.linear, second->motion.linear)) +
           first->turning_speed + second->turning_speed;
}

/* Moves the point over the sub-step that has just ended at `branch`, unless Newton has just solved
   it. If it shifts by a over the first surface and b over the second, the normal turns by w1 x n h
   - K1 a = w2 x n h + K2 b, and b - a is the sliding. A point that would go too far in one more
   such sub-step is marked as due. Forces begin at gaps below `range`. */
PF_HOT pf_point pf_follow_point(pf_contact_points *points, int lane, const pf_side *first,
                                const pf_side *second, pf_wide3 branch, float h, float range) {
    const pf_point last = pf_last_point(points, lane);
    const pf_plane plane = pf_plane_of(last.normal, pf_load3(&points->tangent, lane));
    const pf_wide3 passing = pf_passing_velocity(
                       first->motion, second->motion, last.arm,
                       pf_w3_add_scaled(branch, pf_splat(h),
                                        pf_w3_sub(first->motion.linear, second->motion.linear))),
                   curvature = pf_load3(&points->second_curvature, lane);
    const pf_flat sliding = pf_flattened(plane, passing), bent = pf_flat_apply(curvature, sliding),
                  rolling =
                      pf_flattened(plane, pf_w3_sub(first->motion.angular, second->motion.angular)),
                  shifting = pf_flat_apply(pf_load3(&points->radii, lane),
                                           pf_flat_of(rolling.v - bent.u, -rolling.u - bent.v));
    const pf_wide size = pf_load(points->size + lane), stale = pf_load(points->stale + lane),
                  limit = pf_wide_min(PF_STALE_TRAVEL * size +
                                          0.5F * pf_wide_max(last.gap - range, pf_splat(0)),
                                      PF_STALEST_TRAVEL * size),
                  shift = h * (pf_wide_abs(shifting.u) + pf_wide_abs(shifting.v)),
                  travel = pf_wide_max(h * pf_mutual_speed(first, second), shift);
    const pf_wint moves = PF_MASK(stale >= 0.0F);
    const pf_wide staler = pf_only(moves, stale + travel), span = pf_only(moves, pf_splat(h));
    pf_store(points->stale + lane,
             pf_select(PF_MASK(staler + travel < limit) | pf_load_int(points->round + lane), staler,
                       pf_splat(-1)));

    /* On a flat face the least tilt would send the point far beyond what the curvatures describe.
     */
    const pf_wide held = span * limit / pf_wide_max(shift, limit),
                  opening = pf_w3_dot(passing, last.normal);
    const pf_flat a = pf_flat_of(held * shifting.u, held * shifting.v),
                  b = pf_flat_of(a.u + span * sliding.u, a.v + span * sliding.v);
    const pf_wide3 turned =
                       pf_w3_add(pf_w3_add_scaled(last.normal, span,
                                                  pf_w3_cross(second->motion.angular, last.normal)),
                                 pf_raised(plane, pf_flat_apply(curvature, b))),
                   carried = pf_w3_add_scaled(pf_w3_cross(first->motion.angular, last.arm),
                                              -0.5F * opening, last.normal);
    pf_point point;
    point.normal = pf_w3_scale(1.5F - 0.5F * pf_w3_dot(turned, turned), turned);
    point.arm = pf_w3_add(last.arm, pf_w3_add_scaled(pf_raised(plane, a), span, carried));
    point.gap =
        last.gap + 0.5F * span *
                       (opening + pf_w3_dot(pf_passing_velocity(first->motion, second->motion,
                                                                point.arm, branch),
                                            point.normal));
    return point;
}

#endif
