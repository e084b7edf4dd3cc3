/* A batch of contacts as the contact law and the film see it: in FP32, relative to the first body,
   and at the end of a sub-step's drift. */
#ifndef PF_KERNELS_DEM_MEETING_H
#define PF_KERNELS_DEM_MEETING_H

#include "kernels/state/world.h"

/* A linear and an angular part. */
typedef struct {
    pf_wide3 linear, angular;
} pf_wide_screw;

/* One side of each contact. Its motion is that of half a sub-step ago. */
typedef struct {
    pf_wide3 shift; /* since it was woken */
    pf_wide_screw motion, acceleration;
    pf_wide turning_speed;
    pf_wide3 diagonal, across; /* of its inverse inertia */
} pf_side;

/* Between dry spheres nothing depends on how a body turns under a push. */
PF_HOT pf_side pf_side_from(const pf_working_set *work, const int32_t *views, bool dry_spheres) {
    const pf_wide4 shift = pf_gather_quads(work->motions, views),
                   velocity = pf_gather_quads(work->motions + 1, views),
                   spin = pf_gather_quads(work->motions + 2, views);
    pf_side side = {
        shift.v,     {velocity.v, spin.v}, {pf_w3(shift.w, velocity.w, spin.w), pf_w3_zero()},
        pf_splat(0), pf_w3_zero(),         pf_w3_zero()};
    if (dry_spheres) return side;
    const pf_wide4 turning = pf_gather_quads(work->turnings, views);
    side.acceleration.angular = turning.v;
    side.turning_speed = turning.w;
    side.diagonal = pf_gather_quads(work->turnings + 1, views).v;
    side.across = pf_gather_quads(work->turnings + 2, views).v;
    return side;
}

/* Where two surfaces are closest. The normal points into the first. */
typedef struct {
    pf_wide gap;
    pf_wide3 normal, arm;
} pf_point;

/* Of the first surface over the second, at the end of `arm`. */
PF_HOT pf_wide3 pf_passing_velocity(pf_wide_screw first, pf_wide_screw second, pf_wide3 arm,
                                    pf_wide3 branch) {
    return pf_w3_add(
        pf_w3_add(pf_w3_sub(first.linear, second.linear), pf_w3_cross(first.angular, arm)),
        pf_w3_cross(pf_w3_sub(arm, branch), second.angular));
}

/* 1 / mass that turning adds for a push with this lever. */
PF_HOT pf_wide pf_turning_mobility(const pf_side *side, pf_wide3 lever) {
    const pf_wide3 mixed = pf_w3(lever.y * lever.z, lever.x * lever.z, lever.x * lever.y);
    return pf_w3_dot(side->diagonal, pf_w3_times(lever, lever)) +
           2.0F * pf_w3_dot(side->across, mixed);
}

typedef struct {
    float h;
    pf_point point;
    pf_wide3 branch;
    pf_wide3 velocity;    /* of the first surface over the second, half a sub-step ago */
    pf_wide closing;      /* its part against the normal */
    pf_wide closing_rate; /* how fast that grew in the last sub-step */
    pf_wide mobility;     /* 1 / mass along the normal, turning included; 0 if neither can move */
    pf_wide first_turning, second_turning; /* each side's share of that by turning */
} pf_meeting;

PF_HOT pf_meeting pf_meeting_at(float h, const pf_side *first, const pf_side *second,
                                pf_point point, pf_wide3 branch, pf_wide inverse_mass,
                                bool dry_spheres) {
    pf_meeting meeting;
    meeting.h = h, meeting.point = point, meeting.branch = branch;
    meeting.velocity = pf_passing_velocity(first->motion, second->motion, point.arm, branch);
    meeting.closing = -pf_w3_dot(meeting.velocity, point.normal);
    meeting.closing_rate =
        pf_w3_dot(pf_w3_sub(second->acceleration.linear, first->acceleration.linear), point.normal);
    meeting.mobility = inverse_mass;
    meeting.first_turning = meeting.second_turning = pf_splat(0);
    if (dry_spheres) return meeting;
    const pf_wide3 first_lever = pf_w3_cross(point.arm, point.normal),
                   second_lever = pf_w3_cross(pf_w3_sub(point.arm, branch), point.normal);
    meeting.closing_rate += pf_w3_dot(second->acceleration.angular, second_lever) -
                            pf_w3_dot(first->acceleration.angular, first_lever);
    meeting.first_turning = pf_turning_mobility(first, first_lever);
    meeting.second_turning = pf_turning_mobility(second, second_lever);
    meeting.mobility += meeting.first_turning + meeting.second_turning;
    return meeting;
}

/* Two directions at right angles to a normal, and to each other. */
typedef struct {
    pf_wide3 u, v;
} pf_plane;

PF_HOT pf_plane pf_plane_of(pf_wide3 normal, pf_wide3 tangent) {
    const pf_plane plane = {tangent, pf_w3_cross(normal, tangent)};
    return plane;
}

/* A vector in such a plane. */
typedef struct {
    pf_wide u, v;
} pf_flat;

PF_HOT pf_flat pf_flat_of(pf_wide u, pf_wide v) {
    const pf_flat flat = {u, v};
    return flat;
}
PF_HOT pf_flat pf_flattened(pf_plane plane, pf_wide3 x) {
    return pf_flat_of(pf_w3_dot(plane.u, x), pf_w3_dot(plane.v, x));
}
PF_HOT pf_wide3 pf_raised(pf_plane plane, pf_flat x) {
    return pf_w3_add_scaled(pf_w3_scale(x.u, plane.u), x.v, plane.v);
}

/* For a tensor that is stored as uu, uv, vv. */
PF_HOT pf_flat pf_flat_apply(pf_wide3 tensor, pf_flat x) {
    return pf_flat_of(tensor.x * x.u + tensor.y * x.v, tensor.y * x.u + tensor.z * x.v);
}

#endif
