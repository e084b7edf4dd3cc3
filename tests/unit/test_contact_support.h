/* Bodies for the contact tests, and slow geometry that shares nothing with the solver's: it knows
   only whether a point is inside. */
#ifndef PF_TESTS_CONTACT_SUPPORT_H
#define PF_TESTS_CONTACT_SUPPORT_H

#include "host/geometry/shape/shape.h"
#include "kernels/dem/convex.h"
#include "tests/support/check.h"

enum { MOST_POINTS = 16 };

/* With an equivalent radius of 1. */
typedef struct {
    pf_control_point points[MOST_POINTS];
    int count;
    bool convex;
} test_shape;

static inline double uniform(double low, double high) {
    return low + (high - low) * drand48();
}

static inline pf_vec random_direction(void) {
    const double z = uniform(-1, 1), angle = uniform(0, 2 * PF_PI), r = sqrt(1 - z * z);
    return pf_v(r * cos(angle), r * sin(angle), z);
}

static inline pf_quat turn_about(pf_vec axis, double angle) {
    return pf_q(cos(angle / 2), pf_scale(sin(angle / 2), axis));
}

/* Turns the unit vector `from` into `to`, with a random twist about it. */
static inline pf_quat turn_onto(pf_vec from, pf_vec to) {
    const pf_quat shortest = pf_quat_unit(pf_q(1 + pf_dot(from, to), pf_cross(from, to)));
    return pf_quat_multiply(turn_about(to, uniform(0, 2 * PF_PI)), shortest);
}

static inline test_shape shape_from(const pf_control_point *points, int count) {
    pf_shape shape;
    pf_error error;
    require(pf_shape_create(&shape, points, count, &error), "%s", error.message);
    pf_shape_rescale(&shape, 1 / pf_shape_equivalent_radius(&shape));
    test_shape made = {.count = count, .convex = shape.convex};
    memcpy(made.points, shape.points, count * sizeof *points);
    pf_shape_destroy(&shape);
    return made;
}

/* Equal points on a circle about z. The two faces have no curvature at all at their centres if the
   radius is sqrt(1/2), and are hollow beyond that. */
static inline test_shape ring_shape(int count, double radius) {
    pf_control_point points[MOST_POINTS];
    for (int i = 0; i < count; i++) {
        const double angle = 2 * PF_PI * i / count;
        points[i] =
            (pf_control_point){pf_v(radius * cos(angle), radius * sin(angle), 0), 1.0 / count};
    }
    return shape_from(points, count);
}

static inline pf_body body_of(const test_shape *shape, double size) {
    return (pf_body){
        .point_count = shape->count, .size = size, .core_level = 1, .convex = shape->convex};
}

static inline bool is_inside(const test_shape *shape, pf_vec x) {
    double sum = 0;
    for (int i = 0; i < shape->count; i++) {
        const pf_vec d = pf_sub(x, shape->points[i].centre);
        sum += shape->points[i].weight / pf_dot(d, d);
    }
    return sum > 1;
}

/* Where a ray from the centre leaves a convex shape, by bisection. */
static inline pf_vec surface_along(const test_shape *shape, pf_vec ray) {
    double low = 0, high = 4;
    ray = pf_unit(ray);
    for (int i = 0; i < 34; i++) {
        const double middle = 0.5 * (low + high);
        *(is_inside(shape, pf_scale(middle, ray)) ? &low : &high) = middle;
    }
    return pf_scale(low, ray);
}

/* The furthest point of a convex shape along a direction, by a compass search over rays. */
static inline pf_vec furthest_along(const test_shape *shape, pf_vec direction) {
    const pf_vec u = pf_perpendicular(direction), v = pf_cross(direction, u);
    pf_vec best = surface_along(shape, direction);
    for (double step = 0.3; step > 3e-4;) {
        bool moved = false;
        for (int way = 0; way < 4; way++) {
            const pf_vec next =
                surface_along(shape, pf_add_scaled(best, way & 1 ? step : -step, way & 2 ? u : v));
            if (pf_dot(pf_sub(next, best), direction) > 0) best = next, moved = true;
        }
        if (!moved) step /= 3;
    }
    return best;
}

#endif
