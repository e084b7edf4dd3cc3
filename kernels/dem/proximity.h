/* The signed gap between two convex sphero-metaballs, or between one and a plane. The first body
   stands at the origin. `reach` is the range of lubrication, which bounds the width of the film. */
#ifndef PF_KERNELS_DEM_PROXIMITY_H
#define PF_KERNELS_DEM_PROXIMITY_H

#include "kernels/dem/support.h"

/* Squeezing the film h + (k1 x^2 + k2 y^2) / 2 takes 12 pi mu u / (h sqrt(k1 k2) (k1 + k2)), which
   is 6 pi mu a^2 u / h for a sphere. On a flat face the film cannot be wider than the body. */
PF_FN double pf_film_area(pf_tensor2 curvature, double size, double reach) {
    if (reach <= 0) return 0;
    const pf_tensor2 k = pf_tensor2_at_least(curvature, pf_min(2 * reach / size, 1) / size);
    return 12 * PF_PI / (sqrt(pf_tensor2_determinant(k)) * (k.uu + k.vv));
}

PF_FN pf_tensor2 pf_round_curvature(double curvature) {
    const pf_tensor2 round = {curvature, 0, curvature};
    return round;
}

PF_FN void pf_remember_seed(pf_proximity *near, const pf_posed *first, pf_vec x) {
    near->seed = pf_apply_transposed(first->rotation, x);
    near->warm = true;
}

/* The plane lies `height` from the body's centre, against the normal. False if Newton failed. */
PF_FN bool pf_measure_to_plane(const pf_posed *posed, pf_vec normal, double height, double reach,
                               pf_proximity *near) {
    const pf_body *body = posed->body;
    pf_support support = {pf_scale(body->sphero_radius - body->size, normal),
                          pf_round_curvature(1 / body->size), true};
    if (body->point_count > 1) {
        const pf_vec start = pf_apply(posed->rotation, near->seed);
        support = pf_find_support(posed, pf_scale(-1, normal), near->warm ? &start : NULL);
        pf_remember_seed(near, posed, support.point);
    }
    near->normal = normal;
    near->gap = height + pf_dot(support.point, normal) - body->sphero_radius;
    near->arm = pf_add_scaled(support.point, -body->sphero_radius - 0.5 * near->gap, normal);
    near->film = pf_film_area(support.curvature, body->size, reach);
    return support.converged;
}

PF_FN double pf_smaller_size(const pf_posed *a, const pf_posed *b) {
    return pf_min(a->body->size, b->body->size);
}

PF_FN void pf_measure_spheres(const pf_posed *a, const pf_posed *b, double reach,
                              pf_proximity *near) {
    near->normal = pf_unit(pf_scale(-1, b->position));
    near->gap = -pf_dot(b->position, near->normal) - a->body->size - b->body->size;
    near->arm = pf_scale(-a->body->size - 0.5 * near->gap, near->normal);
    near->film = pf_film_area(pf_round_curvature(1 / a->body->size + 1 / b->body->size),
                              pf_smaller_size(a, b), reach);
}

/* From a point down the gradient to the core's surface, to second order. */
PF_FN double pf_distance_to_core(pf_level level) {
    const double inverse = 1 / pf_norm(level.gradient), first = (level.value - 1) * inverse;
    const double bend = pf_dot(level.gradient, pf_apply(level.hessian, level.gradient)) * inverse *
                        inverse * inverse;
    return first * (1 + pf_clamp(0.5 * first * bend, -0.25, 0.25));
}

/* The side of the smaller body that faces the larger. */
PF_FN pf_vec pf_cold_start(const pf_posed *a, const pf_posed *b) {
    const pf_posed *small = a->body->size <= b->body->size ? a : b, *large = small == a ? b : a;
    if (large->body->size < 1.5 * small->body->size)
        return pf_scale(a->body->size / (a->body->size + b->body->size), b->position);
    return pf_add_scaled(small->position, -small->body->size,
                         pf_unit(pf_core_level_at(large, small->position).gradient));
}

PF_FN void pf_describe_touch(const pf_posed *a, const pf_posed *b, pf_level on_a, pf_level on_b,
                             pf_vec x, double reach, pf_proximity *near) {
    const double to_a = pf_distance_to_core(on_a) - a->body->sphero_radius,
                 to_b = pf_distance_to_core(on_b) - b->body->sphero_radius;
    near->normal = pf_unit(pf_sub(on_b.gradient, on_a.gradient));
    near->gap = to_a + to_b;
    near->arm = pf_add_scaled(x, 0.5 * (to_a - to_b), near->normal);
    near->film = 0;
    if (reach > 0) {
        const pf_plane plane = pf_plane_across(near->normal);
        near->film =
            pf_film_area(pf_tensor2_add(pf_curvature(plane, on_a), pf_curvature(plane, on_b)),
                         pf_smaller_size(a, b), reach);
    }
    pf_remember_seed(near, a, x);
}

/* Damped Newton-Raphson for the point where a level set of each body touches the same level set of
   the other: lambda grad phi_a + (1 - lambda) grad phi_b = 0 and phi_a = phi_b. Across the normal
   the two gradients are equal, so lambda follows from their parts along it. */
PF_COLD bool pf_solve_touching_levels(const pf_posed *a, const pf_posed *b, pf_vec x, double reach,
                                      pf_proximity *near) {
    const double size = pf_smaller_size(a, b), larger = pf_max(a->body->size, b->body->size);
    for (int i = 0; i < PF_NEWTON_LIMIT; i++) {
        const pf_level on_a = pf_core_level_at(a, x), on_b = pf_core_level_at(b, x);
        const pf_vec apart = pf_sub(on_a.gradient, on_b.gradient);
        const double steepness = pf_norm(apart);
        if (!(steepness > 0)) return false;
        const pf_vec axis = pf_scale(1 / steepness, apart);
        const double exact = -pf_dot(on_b.gradient, axis) / steepness,
                     lambda = pf_clamp(exact, 0.01, 0.99);
        const double along = (on_b.value - on_a.value) / steepness;
        const pf_plane plane = pf_plane_across(axis);
        const pf_tensor2 stiffness = pf_tensor2_add(pf_in_plane(plane, lambda, on_a.hessian),
                                                    pf_in_plane(plane, 1 - lambda, on_b.hessian));
        const pf_vec turn = pf_add_scaled(pf_scale(lambda, pf_apply(on_a.hessian, axis)),
                                          1 - lambda, pf_apply(on_b.hessian, axis));
        const pf_vec slide =
            pf_newton_step(plane, pf_tensor2_at_least(stiffness, 1e-3 / (size * larger)),
                           pf_add_scaled(on_a.gradient, along, turn));
        const double stride = 0.4 * size * pf_max(1, pf_min(on_a.value, on_b.value));
        const pf_vec step =
            pf_add_scaled(pf_no_longer_than(slide, stride), pf_clamp(along, -stride, stride), axis);
        x = pf_add(x, step);
        if (fabs(pf_dot(on_a.gradient, slide)) * larger < 100 * PF_GAP_TOLERANCE * size &&
            pf_dot(step, step) < 1e-4 * size * size) {
            pf_describe_touch(a, b, pf_level_after(on_a, step), pf_level_after(on_b, step), x,
                              reach, near);
            return exact > 0 && exact < 1;
        }
    }
    return false;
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
    /* The plane across -n has the opposite u and the same v. */
    s.on_a.curvature.uv = -s.on_a.curvature.uv;
    s.distance = pf_dot(normal, pf_sub(s.on_a.point, s.on_b.point));
    return s;
}

PF_FN pf_tensor2 pf_curvature_radii(const pf_posed *posed, pf_support support) {
    return pf_tensor2_inverse(pf_tensor2_at_least(support.curvature, 1e-3 / posed->body->size));
}

/* The direction of greatest separation, by Newton-Raphson with backtracking. It is slower than the
   level sets, but looks only at the surfaces, so it is exact at any depth of overlap. */
PF_COLD bool pf_solve_separation(const pf_posed *a, const pf_posed *b, pf_vec normal, double reach,
                                 pf_proximity *near) {
    const double size = pf_smaller_size(a, b);
    pf_separation best = pf_separation_along(a, b, normal, NULL);
    bool converged = false;
    double longest = 0.5; /* radians */
    for (int i = 0; i < 4 * PF_NEWTON_LIMIT && !converged; i++) {
        const pf_vec offset = pf_sub(best.on_b.point, best.on_a.point);
        const pf_tensor2 radii =
            pf_tensor2_add(pf_curvature_radii(a, best.on_a), pf_curvature_radii(b, best.on_b));
        const pf_tensor2 stiffness = pf_tensor2_at_least(
            pf_tensor2_add(radii, pf_round_curvature(best.distance)), 0.01 * size);
        const pf_vec turn = pf_no_longer_than(
            pf_newton_step(pf_plane_across(best.normal), stiffness, offset), longest);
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
    near->film =
        pf_film_area(pf_tensor2_add(best.on_a.curvature, best.on_b.curvature), size, reach);
    pf_remember_seed(near, a, near->arm);
    return converged && best.on_a.converged && best.on_b.converged;
}

/* Updates `near`, starting from it if it is warm. False if no method converged; `near` then holds
   a gap that is too small, never one that is too large. */
PF_FN bool pf_measure_pair(const pf_posed *a, const pf_posed *b, double reach, pf_proximity *near) {
    if (a->body->point_count == 1 && b->body->point_count == 1) {
        pf_measure_spheres(a, b, reach, near);
        return true;
    }
    /* Deeper than this, the level sets inside the bodies no longer follow their surfaces. */
    const double deep =
        -0.03 * pf_smaller_size(a, b) - a->body->sphero_radius - b->body->sphero_radius;
    const pf_vec last_normal = near->warm ? near->normal : pf_unit(pf_scale(-1, b->position));
    if (near->warm && near->gap < deep) return pf_solve_separation(a, b, last_normal, reach, near);
    const pf_vec start = near->warm ? pf_apply(a->rotation, near->seed) : pf_cold_start(a, b);
    const bool solved = pf_solve_touching_levels(a, b, start, reach, near);
    if (solved && near->gap >= deep) return true;
    return pf_solve_separation(a, b, solved && near->gap > 10 * deep ? near->normal : last_normal,
                               reach, near);
}

#endif
