/* The metaball M(x) = sum K / |x - c|^2, whose surface is M = 1, in FP64. */
#ifndef PF_KERNELS_MATH_METABALL_H
#define PF_KERNELS_MATH_METABALL_H

#include "kernels/math/math3.h"

typedef struct {
    pf_vec centre;
    double weight; /* K, a length squared */
} pf_control_point;

/* phi = M^(-1/2) with its derivatives. It is 1 on the surface and grows outwards; for a sphere it
   is r / R, so it is close to linear where M is steep. */
typedef struct {
    double value;
    pf_vec gradient;
    pf_mat hessian;
} pf_level;

/* Keeps a sample that falls on a control point finite. */
PF_FN double pf_squared_distance_floor(const pf_control_point *point) {
    return 1e-24 * point->weight;
}

PF_FN double pf_metaball_value(const pf_control_point *points, int count, pf_vec x) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
        const pf_vec d = pf_sub(x, points[i].centre);
        sum += points[i].weight / (pf_dot(d, d) + pf_squared_distance_floor(&points[i]));
    }
    return sum;
}

PF_FN pf_level pf_metaball_level(const pf_control_point *points, int count, pf_vec x) {
    double sum = 0, slope = 0;
    pf_vec first = pf_zero();
    pf_mat second = pf_diagonal(0);
    for (int i = 0; i < count; i++) {
        const pf_vec d = pf_sub(x, points[i].centre);
        const double inverse = 1 / (pf_dot(d, d) + pf_squared_distance_floor(&points[i]));
        const double term = points[i].weight * inverse, steepness = term * inverse;
        sum += term;
        slope += steepness;
        first = pf_add_scaled(first, steepness, d);
        second = pf_add_outer(second, pf_scale(-4 * steepness * inverse, d), d);
    }
    second.x.x += slope;
    second.y.y += slope;
    second.z.z += slope;
    pf_level level;
    const double squared = 1 / sum;
    level.value = sqrt(squared);
    const double cubed = level.value * squared;
    level.gradient = pf_scale(cubed, first);
    level.hessian = pf_mat_scale(cubed, pf_add_outer(second, pf_scale(3 * squared, first), first));
    return level;
}

#endif
