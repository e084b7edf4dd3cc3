/* Vectors and symmetric tensors in the plane of a contact. */
#ifndef PF_KERNELS_MATH_TANGENT_PLANE_H
#define PF_KERNELS_MATH_TANGENT_PLANE_H

#include "kernels/math/math3.h"

typedef struct {
    pf_vec u, v;
} pf_tangents;

/* A symmetric tensor in a plane. */
typedef struct {
    double uu, uv, vv;
} pf_tensor2;

PF_FN pf_tangents pf_tangents_across(pf_vec normal) {
    const pf_vec u = pf_perpendicular(normal);
    const pf_tangents plane = {u, pf_cross(normal, u)};
    return plane;
}

PF_FN pf_tensor2 pf_in_plane(pf_tangents plane, double scale, pf_mat m) {
    const pf_vec m_u = pf_apply(m, plane.u);
    const pf_tensor2 t = {scale * pf_dot(plane.u, m_u), scale * pf_dot(plane.v, m_u),
                          scale * pf_dot(plane.v, pf_apply(m, plane.v))};
    return t;
}

PF_FN pf_tensor2 pf_tensor2_add(pf_tensor2 a, pf_tensor2 b) {
    const pf_tensor2 sum = {a.uu + b.uu, a.uv + b.uv, a.vv + b.vv};
    return sum;
}

PF_FN pf_tensor2 pf_tensor2_scale(double s, pf_tensor2 t) {
    const pf_tensor2 scaled = {s * t.uu, s * t.uv, s * t.vv};
    return scaled;
}

PF_FN pf_tensor2 pf_tensor2_less(pf_tensor2 a, pf_tensor2 b) {
    return pf_tensor2_add(a, pf_tensor2_scale(-1, b));
}

/* Of two with the same principal axes. */
PF_FN pf_tensor2 pf_tensor2_times(pf_tensor2 a, pf_tensor2 b) {
    const pf_tensor2 product = {a.uu * b.uu + a.uv * b.uv, a.uu * b.uv + a.uv * b.vv,
                                a.uv * b.uv + a.vv * b.vv};
    return product;
}

PF_FN double pf_tensor2_determinant(pf_tensor2 t) {
    return t.uu * t.vv - t.uv * t.uv;
}

/* Raises each eigenvalue that is below `least` to it. Flat faces make these tensors singular. */
PF_FN pf_tensor2 pf_tensor2_at_least(pf_tensor2 t, double least) {
    const double mean = 0.5 * (t.uu + t.vv), half = 0.5 * (t.uu - t.vv),
                 spread_squared = half * half + t.uv * t.uv;
    if (mean > least && (mean - least) * (mean - least) > spread_squared) return t;
    const double spread = sqrt(spread_squared), high = pf_max(mean + spread, least);
    const double keep = spread > 0 ? 0.5 * (high - least) / spread : 0,
                 middle = 0.5 * (high + least);
    const pf_tensor2 raised = {middle + keep * half, keep * t.uv, middle - keep * half};
    return raised;
}

PF_FN pf_tensor2 pf_tensor2_inverse(pf_tensor2 t) {
    const double scale = 1 / pf_tensor2_determinant(t);
    const pf_tensor2 inverse = {scale * t.vv, -scale * t.uv, scale * t.uu};
    return inverse;
}

PF_FN pf_vec pf_no_longer_than(pf_vec v, double most) {
    const double squared = pf_dot(v, v);
    return squared > most * most ? pf_scale(most / sqrt(squared), v) : v;
}

/* The Newton step within the plane against `slope`, for a positive definite `stiffness`. */
PF_FN pf_vec pf_newton_step(pf_tangents plane, pf_tensor2 stiffness, pf_vec slope) {
    const pf_tensor2 inverse = pf_tensor2_inverse(stiffness);
    const double u = pf_dot(plane.u, slope), v = pf_dot(plane.v, slope);
    return pf_add_scaled(pf_scale(-(inverse.uu * u + inverse.uv * v), plane.u),
                         -(inverse.uv * u + inverse.vv * v), plane.v);
}

/* The plane across the opposite normal has the opposite u and the same v. */
PF_FN pf_tensor2 pf_seen_from_behind(pf_tensor2 t) {
    t.uv = -t.uv;
    return t;
}

PF_FN pf_tensor2 pf_round_curvature(double curvature) {
    const pf_tensor2 round = {curvature, 0, curvature};
    return round;
}

/* The curvature of the parallel surface `distance` further out: K (1 + distance K)^-1. The floor
   holds where that surface would fold. */
PF_FN pf_tensor2 pf_parallel_curvature(pf_tensor2 k, double distance) {
    const double shift = distance * pf_tensor2_determinant(k);
    const double scale = 1 / pf_max(1 + distance * (k.uu + k.vv + shift), 0.1);
    const pf_tensor2 parallel = {scale * (k.uu + shift), scale * k.uv, scale * (k.vv + shift)};
    return parallel;
}

/* Newton's steps along a surface. Where it is flat they overshoot, so each one that turns back
   halves the longest that is allowed. */
typedef struct {
    pf_vec last;
    double longest;
} pf_stride;

PF_FN pf_vec pf_take_stride(pf_stride *stride, pf_vec wanted) {
    if (pf_dot(wanted, stride->last) < 0) stride->longest *= 0.5;
    stride->last = pf_no_longer_than(wanted, stride->longest);
    return stride->last;
}

#endif
