#include "host/geometry/shape/field.h"

enum { MAX_NEWTON_STEPS = 60 };
static const double level_tolerance = 1e-7; /* the Newton step that follows squares it */

pf_slope pf_field_slope(pf_field field, pf_vec x) {
    double sum = 0;
    pf_vec first = pf_zero();
    for (int i = 0; i < field.count; i++) {
        const pf_control_point *point = &field.points[i];
        const pf_vec d = pf_sub(x, point->centre);
        const double inverse = 1 / (pf_dot(d, d) + pf_squared_distance_floor(point));
        sum += point->weight * inverse;
        first = pf_add_scaled(first, point->weight * inverse * inverse, d);
    }
    const double value = sqrt(1 / sum);
    return (pf_slope){value, pf_scale(value * value * value, first)};
}

double pf_field_feature_size(pf_field field, pf_vec x) {
    double least = INFINITY;
    for (int i = 0; i < field.count; i++) {
        const pf_vec d = pf_sub(x, field.points[i].centre);
        least = pf_min(least, pf_max(pf_dot(d, d), field.points[i].weight));
    }
    return sqrt(least);
}

/* Newton's method, kept within a bracket. */
pf_vec pf_field_crossing(pf_field field, pf_vec inside, pf_vec outside) {
    const pf_vec span = pf_sub(outside, inside);
    double low = 0, high = 1, t = 0.5;
    for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
        const pf_slope level = pf_field_slope(field, pf_add_scaled(inside, t, span));
        *(level.value < 1 ? &low : &high) = t;
        t -= (level.value - 1) / pf_dot(level.gradient, span);
        if (!(t >= low && t <= high))
            t = (low + high) / 2;
        else if (fabs(level.value - 1) < level_tolerance)
            break;
    }
    return pf_add_scaled(inside, t, span);
}

pf_vec pf_field_exit(pf_field field, pf_vec inside, pf_vec direction) {
    for (;;) {
        const pf_vec next =
            pf_add_scaled(inside, pf_field_feature_size(field, inside) / 3, direction);
        if (!(pf_field_value(field, next) > 1)) return pf_field_crossing(field, inside, next);
        inside = next;
    }
}

bool pf_field_project(pf_field field, pf_vec *x, double reach) {
    for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
        const pf_slope level = pf_field_slope(field, *x);
        const double steepness = pf_norm(level.gradient), distance = (level.value - 1) / steepness;
        reach -= fabs(distance);
        if (!(reach >= 0)) return false;
        *x = pf_add_scaled(*x, -distance / steepness, level.gradient);
        if (fabs(level.value - 1) < level_tolerance) return true;
    }
    return false;
}

pf_curvatures pf_field_curvatures(pf_field field, pf_vec x) {
    const pf_level level = pf_metaball_level(field.points, field.count, x);
    const pf_vec normal = pf_unit(level.gradient);
    const pf_vec u = pf_perpendicular(normal), v = pf_cross(normal, u);
    const pf_vec along_u = pf_apply(level.hessian, u);
    const double uu = pf_dot(u, along_u), uv = pf_dot(v, along_u);
    const double vv = pf_dot(v, pf_apply(level.hessian, v));
    const double half_spread = sqrt((uu - vv) * (uu - vv) / 4 + uv * uv);
    const double mean = (uu + vv) / 2, steepness = pf_norm(level.gradient);
    return (pf_curvatures){(mean - half_spread) / steepness, (mean + half_spread) / steepness};
}

double pf_field_curvature_beneath(pf_field field, pf_vec probe) {
    const pf_slope slope = pf_field_slope(field, probe);
    const double step = (1 - slope.value) / pf_dot(slope.gradient, slope.gradient);
    return pf_field_curvatures(field, pf_add_scaled(probe, step, slope.gradient)).least;
}
