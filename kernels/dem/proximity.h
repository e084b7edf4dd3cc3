/* The signed gap at a point where two sphero-metaballs are closest, or one and a plane. The first
   body stands at the origin. `reach` is the range of lubrication, which bounds the film's width. */
#ifndef PF_KERNELS_DEM_PROXIMITY_H
#define PF_KERNELS_DEM_PROXIMITY_H

#include "kernels/dem/support.h"

/* On a flat face a film cannot be wider than the body. */
PF_FN pf_tensor2 pf_film_curvature(pf_tensor2 curvature, double size, double reach) {
    return pf_tensor2_at_least(curvature, pf_min(2 * reach / size, 1) / size);
}

/* Squeezing the film h + (k1 x^2 + k2 y^2) / 2 takes 12 pi mu u / (h sqrt(k1 k2) (k1 + k2)), which
   is 6 pi mu a^2 u / h for a sphere. */
PF_FN double pf_film_area(pf_tensor2 curvature, double size, double reach) {
    if (reach <= 0) return 0;
    const pf_tensor2 k = pf_film_curvature(curvature, size, reach);
    return 12 * PF_PI / (sqrt(pf_tensor2_determinant(k)) * (k.uu + k.vv));
}

/* Completes `near` from the curvatures, in the given plane, of the two surfaces that run parallel
   to the bodies' through the middle of the gap. */
PF_FN void pf_describe_curvatures(pf_tangents plane, pf_tensor2 first, pf_tensor2 second,
                                  double size, double reach, pf_proximity *near) {
    near->tangent = plane.u;
    near->second_curvature = second;
    near->radii =
        pf_tensor2_inverse(pf_tensor2_at_least(pf_tensor2_add(first, second), PF_FLATTEST / size));
    near->warm = true;
    near->film = 0;
    if (reach <= 0) return;
    const double back = -0.5 * pf_min(near->gap, reach);
    near->film = pf_film_area(
        pf_tensor2_add(pf_parallel_curvature(first, back), pf_parallel_curvature(second, back)),
        size, reach);
}

PF_FN pf_vec pf_seed_of(const pf_proximity *near) {
    return pf_add_scaled(near->arm, near->seed_height, near->normal);
}

/* The plane lies `height` from the body's centre, against the normal. */
PF_FN void pf_measure_sphere_to_plane(double radius, pf_vec normal, double height,
                                      pf_proximity *near) {
    near->normal = normal;
    near->gap = height - radius;
    near->arm = pf_scale(-radius - 0.5 * near->gap, normal);
    near->film = 6 * PF_PI * radius * radius;
}

PF_FN void pf_measure_spheres(double first, double second, pf_vec branch, pf_proximity *near) {
    const double reduced = first * second / (first + second);
    near->normal = pf_unit(pf_scale(-1, branch));
    near->gap = -pf_dot(branch, near->normal) - first - second;
    near->arm = pf_scale(-first - 0.5 * near->gap, near->normal);
    near->film = 6 * PF_PI * reduced * reduced;
}

PF_FN void pf_describe_support(const pf_body *body, pf_support support, pf_vec normal,
                               double height, double reach, pf_proximity *near) {
    near->normal = normal;
    near->gap = height + pf_dot(support.point, normal) - body->sphero_radius;
    near->seed_height = body->sphero_radius + 0.5 * near->gap;
    near->arm = pf_add_scaled(support.point, -near->seed_height, normal);
    pf_describe_curvatures(
        pf_tangents_across(normal),
        pf_parallel_curvature(pf_seen_from_behind(support.curvature), near->seed_height),
        pf_round_curvature(0), body->size, reach, near);
}

/* For a convex body. False if Newton failed. */
PF_FN bool pf_measure_to_plane(const pf_posed *posed, pf_vec normal, double height, double reach,
                               pf_proximity *near) {
    const pf_vec start = pf_seed_of(near);
    const pf_support support =
        pf_find_support(posed, pf_scale(-1, normal), near->warm ? &start : NULL);
    pf_describe_support(posed->body, support, normal, height, reach, near);
    return support.converged;
}

PF_FN double pf_smaller_size(const pf_posed *a, const pf_posed *b) {
    return pf_min(a->body->size, b->body->size);
}

/* From a point down the gradient to the core's surface, to second order. */
PF_FN double pf_distance_to_core(pf_level level) {
    const double inverse = 1 / pf_norm(level.gradient), first = (level.value - 1) * inverse;
    const double bend = pf_dot(level.gradient, pf_apply(level.hessian, level.gradient)) * inverse *
                        inverse * inverse;
    return first * (1 + pf_clamp(0.5 * first * bend, -0.25, 0.25));
}

PF_FN void pf_describe_touch(const pf_posed *a, const pf_posed *b, pf_level on_a, pf_level on_b,
                             pf_vec x, double reach, pf_proximity *near) {
    const double to_a = pf_distance_to_core(on_a) - a->body->sphero_radius,
                 to_b = pf_distance_to_core(on_b) - b->body->sphero_radius;
    near->normal = pf_unit(pf_sub(on_b.gradient, on_a.gradient));
    near->gap = to_a + to_b;
    near->seed_height = 0.5 * (to_b - to_a);
    near->arm = pf_add_scaled(x, -near->seed_height, near->normal);
    const pf_tangents plane = pf_tangents_across(near->normal);
    pf_describe_curvatures(plane,
                           pf_parallel_curvature(pf_curvature(plane, on_a), near->seed_height),
                           pf_parallel_curvature(pf_curvature(plane, on_b), -near->seed_height),
                           pf_smaller_size(a, b), reach, near);
}

/* Damped Newton-Raphson for the point where a level set of each body touches the same level set of
   the other: lambda grad phi_a + (1 - lambda) grad phi_b = 0 and phi_a = phi_b. Across the normal
   the two gradients are equal, so lambda follows from their parts along it. */
PF_COLD bool pf_solve_touching_levels(const pf_posed *a, const pf_posed *b, pf_vec x, double reach,
                                      pf_proximity *near) {
    const double size = pf_smaller_size(a, b), larger = pf_max(a->body->size, b->body->size);
    const double longest = (a->body->convex && b->body->convex ? 0.4 : PF_WARY_STRIDE) * size;
    pf_stride stride = {pf_zero(), longest};
    for (int i = 0; i < PF_NEWTON_LIMIT; i++) {
        const pf_level on_a = pf_core_level_at(a, x), on_b = pf_core_level_at(b, x);
        const pf_vec apart = pf_sub(on_a.gradient, on_b.gradient);
        const double steepness = pf_norm(apart);
        if (!(steepness > 0)) return false;
        const pf_vec axis = pf_scale(1 / steepness, apart);
        const double exact = -pf_dot(on_b.gradient, axis) / steepness,
                     lambda = pf_clamp(exact, 0.01, 0.99);
        const double along = (on_b.value - on_a.value) / steepness;
        const pf_tangents plane = pf_tangents_across(axis);
        const pf_tensor2 stiffness = pf_tensor2_add(pf_in_plane(plane, lambda, on_a.hessian),
                                                    pf_in_plane(plane, 1 - lambda, on_b.hessian));
        const pf_vec turn = pf_add_scaled(pf_scale(lambda, pf_apply(on_a.hessian, axis)),
                                          1 - lambda, pf_apply(on_b.hessian, axis));
        const pf_vec slide =
            pf_newton_step(plane, pf_tensor2_at_least(stiffness, PF_FLATTEST / (size * larger)),
                           pf_add_scaled(on_a.gradient, along, turn));
        const pf_vec step =
            pf_add_scaled(pf_take_stride(&stride, slide), pf_clamp(along, -longest, longest), axis);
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

#endif
