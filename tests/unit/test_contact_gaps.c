/* Gaps between convex bodies. Each pair is built around its answer: the two points that lie
   furthest towards each other are put a chosen distance apart. PF_PAIRS sets the number of random
   pairs. */
#include <stdio.h>

#include "tests/unit/test_contact_support.h"

enum { SHAPES = 16, BALL = 0, FLAT = 1 };
static test_shape shapes[SHAPES];

static test_shape random_convex_shape(int count) {
    pf_control_point points[MOST_POINTS];
    for (int i = 0; i < count; i++) {
        const pf_vec at = pf_scale(uniform(0.3, 0.9), random_direction());
        points[i] = (pf_control_point){pf_v(at.x, at.y, 0.5 * at.z), uniform(0.3, 1.7) / count};
    }
    /* Drawn together only until it is convex, so that it has nearly flat parts. */
    for (;;) {
        const test_shape shape = shape_from(points, count);
        if (shape.convex) return shape;
        for (int i = 0; i < count; i++) points[i].centre = pf_scale(0.88, points[i].centre);
    }
}

static int make_shapes(void **state) {
    (void)state;
    srand48(1);
    shapes[BALL] = shape_from(&(pf_control_point){pf_zero(), 1}, 1);
    shapes[FLAT] = ring_shape(8, 0.707);
    pf_control_point rod[8];
    for (int i = 0; i < 8; i++) rod[i] = (pf_control_point){pf_v(0.3 * i, 0, 0), 0.1};
    shapes[2] = shape_from(rod, 8);
    for (int i = 3; i < SHAPES; i++) shapes[i] = random_convex_shape(2 + i % 7);
    for (int i = 0; i < SHAPES; i++) require(shapes[i].convex, "shape %d is hollow", i);
    return 0;
}

typedef struct {
    const test_shape *shapes[2];
    pf_body bodies[2];
    pf_posed posed[2];
    double size, gap;
} scene;

/* `gap` is in smaller radii. With `flat`, two flat faces meet at a tilt of 1e-7 to 0.01. */
static void build_scene(scene *s, bool flat, double gap) {
    const pf_vec normal = random_direction();
    const double ratio = pow(10, uniform(-1, 1));
    pf_vec tips[2];
    for (int i = 0; i < 2; i++) {
        s->shapes[i] = &shapes[flat ? FLAT : lrand48() % SHAPES];
        s->bodies[i] = body_of(s->shapes[i], i ? ratio : 1);
        const pf_vec facing =
            flat ? pf_unit(pf_add_scaled(pf_axis(2), pow(10, uniform(-7, -2)), random_direction()))
                 : random_direction();
        s->posed[i] = pf_pose(s->shapes[i]->points, &s->bodies[i],
                              turn_onto(facing, pf_scale(i ? 1 : -1, normal)), pf_zero());
        tips[i] = pf_scale(s->bodies[i].size,
                           pf_apply(s->posed[i].rotation, furthest_along(s->shapes[i], facing)));
    }
    s->size = pf_min(1, ratio);
    s->gap = gap * s->size;
    s->posed[1].position = pf_add_scaled(pf_sub(tips[0], tips[1]), -s->gap, normal);
}

static double separation_along(const scene *s, pf_vec normal) {
    double separation = -pf_dot(s->posed[1].position, normal);
    for (int i = 0; i < 2; i++) {
        const pf_vec facing =
            pf_apply_transposed(s->posed[i].rotation, pf_scale(i ? 1 : -1, normal));
        separation -= s->bodies[i].size * pf_dot(furthest_along(s->shapes[i], facing), facing);
    }
    return separation;
}

static long pair_count(void) {
    const char *wanted = getenv("PF_PAIRS");
    return wanted ? strtol(wanted, NULL, 10) : 2000;
}

/* One pair in five is flat on flat, and one in five overlaps by up to 0.3 radii. That is less than
   the two least radii of curvature, so no other direction is a shorter way out. */
static void random_pairs_agree_with_the_reference(void **state) {
    (void)state;
    const double gaps[] = {-0.3, -0.03, 0, 0.03, 0.15, 2};
    long failures = 0;
    double worst = 0;
    for (long i = 0; i < pair_count(); i++) {
        scene s;
        build_scene(&s, drand48() < 0.2, uniform(gaps[i % 5], gaps[i % 5 + 1]));
        pf_proximity near = {0};
        for (int warm = 0; warm < 2; warm++) {
            failures += !pf_measure_pair(&s.posed[0], &s.posed[1], 0, &near);
            require(isfinite(near.gap), "pair %ld has no gap", i);
            worst = pf_max(fabs(near.gap - s.gap) / s.size, worst);
        }
    }
    printf("%ld pairs: %ld failures, largest error %.2g radii\n", pair_count(), failures, worst);
    assert_int_equal(failures, 0);
    assert_below(worst, 1e-3);
}

/* Down to centres that coincide: moving along the normal by the overlap just parts the bodies,
   and is no longer a way out than the line of centres. */
static void the_deepest_overlaps_push_apart(void **state) {
    (void)state;
    for (long i = 0; i < pair_count() / 10; i++) {
        scene s;
        build_scene(&s, i % 4 == 0, -0.3);
        s.posed[1].position = pf_scale(i % 10 ? uniform(0, 1) : 0, s.posed[1].position);
        pf_proximity near = {0};
        require(pf_measure_pair(&s.posed[0], &s.posed[1], 0, &near), "pair %ld failed", i);
        assert_below(near.gap, 0);
        assert_near(near.gap, separation_along(&s, near.normal), 1e-3 * s.size);
        const pf_vec outwards = pf_unit(pf_scale(-1, s.posed[1].position));
        assert_below(separation_along(&s, outwards), near.gap + 1e-3 * s.size);
    }
}

static void gaps_to_a_plane_agree_with_the_reference(void **state) {
    (void)state;
    for (long i = 0; i < pair_count() / 4; i++) {
        const test_shape *shape = &shapes[i % SHAPES];
        const pf_body body = body_of(shape, 2.5);
        const pf_vec normal = random_direction(),
                     down = i % 3 ? random_direction()
                                  : pf_unit(pf_add_scaled(pf_axis(2), pow(10, uniform(-7, -2)),
                                                          random_direction()));
        const pf_posed posed =
            pf_pose(shape->points, &body, turn_onto(down, pf_scale(-1, normal)), pf_zero());
        pf_proximity near = {0};
        require(pf_measure_to_plane(&posed, normal, 3, 0, &near), "body %ld failed", i);
        assert_near(near.gap, 3 - 2.5 * pf_dot(furthest_along(shape, down), down), 1e-4);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_pairs_agree_with_the_reference),
                                       cmocka_unit_test(the_deepest_overlaps_push_apart),
                                       cmocka_unit_test(gaps_to_a_plane_agree_with_the_reference)};
    return cmocka_run_group_tests(tests, make_shapes, NULL);
}
