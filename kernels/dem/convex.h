/* The signed gap between two convex bodies, at any depth of overlap. */
#ifndef PF_KERNELS_DEM_CONVEX_H
#define PF_KERNELS_DEM_CONVEX_H

#include "kernels/dem/proximity.h"

/* The side of the smaller body that faces the larger. */
PF_FN pf_vec pf_cold_start(const pf_posed *a, const pf_posed *b) {
    const pf_posed *small = a->body->size <= b->body->size ? a : b, *large = small == a ? b : a;
    if (large->body->size < 1.5 * small->body->size)
        return pf_scale(a->body->size / (a->body->size + b->body->size), b->position);
    return pf_add_scaled(small->position, -small->body->size,
                         pf_unit(pf_core_level_at(large, small->position).gradient));
}

/* How far apart the two cores are along one direction: never more than their signed gap. */
typedef struct {
    pf_vec normal;
    pf_support on_a, on_b;
    double distance;
} pf_separation;

PF_FN pf_separation pf_separation_along(const pf_posed *a, const pf_posed *b, pf_vec normal,
                                        const pf_separation *last) {
    pf_separation s;
    s.normal = normal;
    s.on_a = pf_find_support(a, pf_scale(-1, normal), last ? &last->on_a.point : NULL);
    s.on_b = pf_find_support(b, normal, last ? &last->on_b.point : NULL);
    s.on_a.curvature = pf_seen_from_behind(s.on_a.curvature);
    s.distance = pf_dot(normal, pf_sub(s.on_a.point, s.on_b.point));
    return s;
}

PF_FN pf_tensor2 pf_curvature_radii(const pf_posed *posed, pf_support support) {
    return pf_tensor2_inverse(
        pf_tensor2_at_least(support.curvature, PF_FLATTEST / posed->body->size));
}

/* From the last solution if there is one, and else along the line of centres. */
PF_FN pf_separation pf_first_separation(const pf_posed *a, const pf_posed *b,
                                        const pf_proximity *near) {
    if (!near->warm) return pf_separation_along(a, b, pf_unit(pf_scale(-1, b->position)), NULL);
    pf_separation last;
    last.on_a.point =
        pf_add_scaled(near->arm, 0.5 * near->gap + a->body->sphero_radius, near->normal);
    last.on_b.point =
        pf_add_scaled(near->arm, -0.5 * near->gap - b->body->sphero_radius, near->normal);
    return pf_separation_along(a, b, near->normal, &last);
}

/* The direction of greatest separation, by Newton-Raphson with backtracking. It is slower than the
   level sets, but looks only at the surfaces, so it is exact at any gap or depth of overlap. */
PF_COLD bool pf_solve_separation(const pf_posed *a, const pf_posed *b, double reach,
                                 pf_proximity *near) {
    const double size = pf_smaller_size(a, b);
    pf_separation best = pf_first_separation(a, b, near);
    bool converged = false;
    double longest = 0.5; /* radians */
    for (int i = 0; i < 4 * PF_NEWTON_LIMIT && !converged; i++) {
        const pf_vec offset = pf_sub(best.on_b.point, best.on_a.point);
        const pf_tensor2 radii =
            pf_tensor2_add(pf_curvature_radii(a, best.on_a), pf_curvature_radii(b, best.on_b));
        const pf_tensor2 stiffness = pf_tensor2_at_least(
            pf_tensor2_add(radii, pf_round_curvature(best.distance)), 0.01 * size);
        const pf_vec turn = pf_no_longer_than(
            pf_newton_step(pf_tangents_across(best.normal), stiffness, offset), longest);
        converged = -pf_dot(offset, turn) < 10 * PF_GAP_TOLERANCE * size;
        const pf_separation next =
            pf_separation_along(a, b, pf_unit(pf_add(best.normal, turn)), &best);
        const bool better = next.distance > best.distance || converged;
        longest = better ? pf_min(2 * longest, 0.5) : 0.3 * pf_norm(turn);
        if (better) best = next;
    }
    const double skins = a->body->sphero_radius - b->body->sphero_radius;
    near->normal = best.normal;
    near->gap = best.distance - a->body->sphero_radius - b->body->sphero_radius;
    near->arm =
        pf_scale(0.5, pf_add_scaled(pf_add(best.on_a.point, best.on_b.point), -skins, best.normal));
    near->seed_height = 0;
    pf_describe_curvatures(
        pf_tangents_across(best.normal),
        pf_parallel_curvature(best.on_a.curvature, a->body->sphero_radius + 0.5 * near->gap),
        pf_parallel_curvature(best.on_b.curvature, b->body->sphero_radius + 0.5 * near->gap), size,
        reach, near);
    return converged && best.on_a.converged && best.on_b.converged;
}

/* Updates `near`, starting from it if it is warm. False if no method converged; `near` then holds
   a gap that is too small, never one that is too large. */
PF_FN bool pf_measure_pair(const pf_posed *a, const pf_posed *b, double reach, pf_proximity *near) {
    /* Beyond these gaps the level sets no longer run parallel to the surfaces. */
    const double size = pf_smaller_size(a, b), wide = 0.1 * size,
                 deep = -0.03 * size - a->body->sphero_radius - b->body->sphero_radius;
    if (!near->warm || (near->gap >= deep && near->gap <= wide)) {
        pf_proximity levels = *near;
        const bool solved = pf_solve_touching_levels(
            a, b, near->warm ? pf_seed_of(near) : pf_cold_start(a, b), reach, &levels);
        if (solved && levels.gap > 10 * deep) *near = levels;
        if (solved && levels.gap >= deep && levels.gap <= wide) return true;
    }
    return pf_solve_separation(a, b, reach, near);
}

#endif
