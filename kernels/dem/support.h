/* A metaball in a pose, and its furthest point along a direction. */
#ifndef PF_KERNELS_DEM_SUPPORT_H
#define PF_KERNELS_DEM_SUPPORT_H

#include "kernels/state/grains.h"

enum { PF_NEWTON_LIMIT = 40 };

/* Newton stops once a step would change the gap by less than this share of a radius. */
#define PF_GAP_TOLERANCE 1e-7

/* A smaller curvature, times the radius, counts as this one. */
#define PF_FLATTEST 1e-3

/* The longest Newton step on a body with hollows, in radii: it must not leap to the next bump. */
#define PF_WARY_STRIDE 0.15

typedef struct {
    const pf_control_point *points;
    const pf_body *body;
    pf_mat rotation;
    pf_vec position;
} pf_posed;

PF_FN pf_posed pf_pose(const pf_control_point *points, const pf_body *body, pf_quat orientation,
                       pf_vec position) {
    const pf_posed posed = {points + body->first_point, body, pf_rotation(orientation), position};
    return posed;
}

/* phi of the body's core, in world axes. */
PF_COLD pf_level pf_core_level_at(const pf_posed *posed, pf_vec x) {
    const double shrink = 1 / posed->body->size, unit = 1 / posed->body->core_level;
    const pf_vec local =
        pf_scale(shrink, pf_apply_transposed(posed->rotation, pf_sub(x, posed->position)));
    pf_level level = pf_metaball_level(posed->points, posed->body->point_count, local);
    level.value *= unit;
    level.gradient = pf_scale(unit * shrink, pf_apply(posed->rotation, level.gradient));
    level.hessian =
        pf_mat_scale(unit * shrink * shrink, pf_turn_tensor(posed->rotation, level.hessian));
    return level;
}

/* The level a short step away, to second order. */
PF_FN pf_level pf_level_after(pf_level level, pf_vec step) {
    const pf_vec turn = pf_apply(level.hessian, step);
    level.value += pf_dot(pf_add_scaled(level.gradient, 0.5, turn), step);
    level.gradient = pf_add(level.gradient, turn);
    return level;
}

/* The curvature of a level set, in its tangent plane. */
PF_FN pf_tensor2 pf_curvature(pf_tangents plane, pf_level level) {
    return pf_in_plane(plane, 1 / pf_norm(level.gradient), level.hessian);
}

/* A point that is outside the body and beyond all its control points along the direction. */
PF_FN pf_vec pf_point_beyond(const pf_posed *posed, pf_vec direction) {
    const pf_vec local = pf_apply_transposed(posed->rotation, direction);
    double weight = 0;
    pf_vec best = posed->points[0].centre;
    for (int i = 0; i < posed->body->point_count; i++) {
        weight += posed->points[i].weight;
        if (pf_dot(posed->points[i].centre, local) > pf_dot(best, local))
            best = posed->points[i].centre;
    }
    return pf_add_scaled(posed->position, posed->body->size,
                         pf_apply(posed->rotation, pf_add_scaled(best, sqrt(weight), local)));
}

typedef struct {
    pf_vec point;         /* on the core */
    pf_tensor2 curvature; /* in pf_tangents_across(direction) */
    bool converged;
} pf_support;

/* Newton-Raphson for the point of the core whose outward normal is the given unit vector. */
PF_COLD pf_support pf_support_from(const pf_posed *posed, pf_vec direction, pf_vec start) {
    const double size = posed->body->size;
    const pf_tangents plane = pf_tangents_across(direction);
    pf_support support = {start, {0, 0, 0}, false};
    pf_stride stride = {pf_zero(), (posed->body->convex ? 0.3 : PF_WARY_STRIDE) * size};
    for (int i = 0; i < PF_NEWTON_LIMIT && !support.converged; i++) {
        const pf_level level = pf_core_level_at(posed, support.point);
        const double rise = pf_dot(level.gradient, direction);
        if (!(rise > 0.1 * pf_norm(level.gradient))) break;
        support.curvature = pf_in_plane(plane, 1 / rise, level.hessian);
        const pf_vec wanted =
            pf_newton_step(plane, pf_tensor2_at_least(support.curvature, PF_FLATTEST / size),
                           pf_scale(1 / rise, level.gradient));
        const pf_vec slide = pf_take_stride(&stride, wanted);
        const double lift =
            pf_clamp((1 - pf_level_after(level, slide).value) / rise, -0.5 * size, 0.5 * size);
        support.point = pf_add_scaled(pf_add(support.point, slide), lift, direction);
        support.converged = fabs(pf_dot(level.gradient, wanted)) < PF_GAP_TOLERANCE * size * rise &&
                            fabs(lift) < 3e-4 * size;
    }
    return support;
}

/* `start` may be NULL. */
PF_FN pf_support pf_find_support(const pf_posed *posed, pf_vec direction, const pf_vec *start) {
    if (start) {
        const pf_support support = pf_support_from(posed, direction, *start);
        if (support.converged) return support;
    }
    return pf_support_from(posed, direction, pf_point_beyond(posed, direction));
}

#endif
