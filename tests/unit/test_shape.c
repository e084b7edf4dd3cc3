#include "tests/support/check.h"

#include "host/geometry/shape/mesh.h"
#include "host/geometry/shape/shape.h"

enum { MOST_POINTS = 80 };

typedef struct {
    int count;
    pf_control_point points[MOST_POINTS];
} point_set;

static pf_shape create(point_set set) {
    pf_shape shape;
    pf_error error;
    require(pf_shape_create(&shape, set.points, set.count, &error), "%s", error.message);
    return shape;
}

static void assert_refused(point_set set, const char *reason) {
    pf_shape shape;
    pf_error error;
    require(!pf_shape_create(&shape, set.points, set.count, &error), "accepted: %s", reason);
    assert_int_equal(error.status, PF_ERROR_INPUT);
    assert_contains(error.message, reason);
}

static point_set pair(double half_distance, double second_weight) {
    return (point_set){2, {{{-half_distance, 0, 0}, 1}, {{half_distance, 0, 0}, second_weight}}};
}

/* Points of unit weight on a circle, `count` of the `places` of a full ring. */
static point_set arc(int count, int places, double radius) {
    point_set set = {.count = count};
    for (int i = 0; i < count; i++) {
        const double angle = 2 * PF_PI * i / places;
        set.points[i] = (pf_control_point){pf_v(radius * cos(angle), radius * sin(angle), 0), 1};
    }
    return set;
}

static pf_mat some_rotation(void) {
    return pf_rotation(pf_quat_unit(pf_q(0.8, pf_v(0.3, -0.45, 0.2))));
}

static point_set moved(point_set set, double scale, pf_vec shift) {
    for (int i = 0; i < set.count; i++) {
        pf_control_point *point = &set.points[i];
        point->centre = pf_add_scaled(shift, scale, pf_apply(some_rotation(), point->centre));
        point->weight *= scale * scale;
    }
    return set;
}

static double bisect(const point_set *set, pf_vec inside, pf_vec outside, int axis) {
    for (int step = 0; step < 60; step++) {
        const pf_vec middle = pf_scale(0.5, pf_add(inside, outside));
        *(pf_metaball_value(set->points, set->count, middle) > 1 ? &inside : &outside) = middle;
    }
    return pf_at(inside, axis);
}

static void one_point_is_an_exact_sphere(void **state) {
    (void)state;
    pf_shape ball = create((point_set){1, {{{1, -2, 3}, 0.25}}});
    assert_relative(ball.volume, PF_PI / 6, 1e-15);
    assert_relative(ball.area, PF_PI, 1e-15);
    assert_relative(ball.principal_inertia.y, PF_PI / 60, 1e-15);
    assert_near(pf_norm(pf_sub(ball.centre, pf_v(1, -2, 3))), 0, 0);
    assert_near(ball.bounding_radius, 0.5, 0);
    assert_near(pf_shape_core_level(&ball, 0.05), 0.9, 1e-12);
    assert_near(pf_shape_core_level(&ball, 0), 1, 0);
    pf_shape_rescale(&ball, 4);
    assert_relative(pf_shape_equivalent_radius(&ball), 2, 1e-15);
    assert_relative(ball.inertia.z.z, 0.4 * ball.volume * 4, 1e-15);
    assert_relative(ball.points[0].weight, 4, 1e-15);
    pf_shape_destroy(&ball);
}

static void square_particle_has_its_known_properties(void **state) {
    (void)state;
    const double a = 2.204254e-3, k = 1.270671e-5;
    pf_shape square = create(
        (point_set){4, {{{a, a, 0}, k}, {{-a, a, 0}, k}, {{a, -a, 0}, k}, {{-a, -a, 0}, k}}});
    assert_relative(square.volume, 1.648e-6, 2e-5);
    assert_relative(square.principal_inertia.x / square.volume, 2.0547e-5, 5e-5);
    assert_relative(square.principal_inertia.z / square.volume, 2.4336e-5, 5e-5);
    assert_near(fabs(square.principal_axes.z.z), 1, 1e-12);
    assert_below(pf_norm(square.centre), 1e-18);
    assert_true(square.convex);
    assert_near(square.inner_radius, 12.823e-3 / 2 * 0.9995, 4e-6);
    pf_vec extents;
    pf_error error;
    assert_true(pf_shape_extents(&square, pf_diagonal(1), &extents, &error));
    assert_near(extents.x, 15.198e-3, 1e-6);
    assert_near(extents.z, 12.823e-3, 1e-6);
    pf_shape_destroy(&square);
}

/* The reference is a stack of thin discs along x. */
static void assert_matches_discs(point_set set) {
    enum { DISCS = 4000 };
    const double start = bisect(&set, set.points[0].centre, pf_v(-50, 0, 0), 0);
    const double end = bisect(&set, set.points[set.count - 1].centre, pf_v(50, 0, 0), 0);
    const double thickness = (end - start) / DISCS;
    double volume = 0, first = 0, second = 0, axial = 0;
    for (int i = 0; i < DISCS; i++) {
        const double x = start + (i + 0.5) * thickness;
        const double r = bisect(&set, pf_v(x, 0, 0), pf_v(x, 50, 0), 1);
        const double disc = PF_PI * r * r * thickness;
        volume += disc;
        first += disc * x;
        second += disc * x * x;
        axial += disc * r * r / 2;
    }
    const double centre = first / volume, reach = pf_max(end - centre, centre - start);
    pf_shape shape = create(moved(set, 1, pf_zero()));
    assert_relative(shape.volume, volume, 5e-5);
    assert_below(pf_norm(pf_sub(shape.centre, pf_apply(some_rotation(), pf_v(centre, 0, 0)))),
                 1e-4);
    assert_relative(shape.principal_inertia.x, axial, 5e-5);
    assert_relative(shape.principal_inertia.z, axial / 2 + second - first * centre, 5e-5);
    assert_near(fabs(pf_apply_transposed(some_rotation(), shape.principal_axes.x).x), 1, 1e-6);
    assert_near(shape.bounding_radius / reach, 1.0005, 0.0005);
    pf_shape_destroy(&shape);
}

static void axisymmetric_shapes_match_a_stack_of_discs(void **state) {
    (void)state;
    assert_matches_discs(pair(0.5, 0.4));
    assert_matches_discs(pair(1.2, 0.7));
    assert_matches_discs(pair(1.41, 1));    /* a neck about to break */
    assert_matches_discs(pair(0.53, 1e-3)); /* a small bump */
    point_set rod = {.count = 20};
    for (int i = 0; i < rod.count; i++) rod.points[i] = (pf_control_point){{2.0 * i - 19, 0, 0}, 1};
    assert_matches_discs(rod);
}

static void properties_ignore_unit_place_and_direction(void **state) {
    (void)state;
    const point_set hook = arc(9, 12, 4);
    const double scale = 3e-6;
    const pf_vec shift = pf_v(1e-3, 2e-3, -1e-3);
    pf_shape a = create(hook), b = create(moved(hook, scale, shift));
    pf_shape_rescale(&a, scale);
    assert_relative(b.volume, a.volume, 5e-5);
    assert_relative(b.area, a.area, 5e-5);
    assert_relative(b.bounding_radius, a.bounding_radius, 5e-5);
    for (int axis = 0; axis < 3; axis++)
        assert_relative(pf_at(b.principal_inertia, axis), pf_at(a.principal_inertia, axis), 5e-5);
    const pf_vec centre = pf_add(shift, pf_apply(some_rotation(), a.centre));
    assert_below(pf_norm(pf_sub(b.centre, centre)), 1e-4 * scale);
    assert_near(b.inner_radius, 0, 0);
    pf_shape_destroy(&a);
    pf_shape_destroy(&b);
}

static void threefold_symmetry_keeps_the_centre(void **state) {
    (void)state;
    pf_shape shape = create(moved(arc(3, 3, 1.3), 1, pf_zero()));
    assert_below(pf_norm(shape.centre), 1e-15);
    pf_shape_destroy(&shape);
}

static bool is_convex(point_set set) {
    pf_shape shape = create(moved(set, 1, pf_zero()));
    const bool convex = shape.convex;
    pf_shape_destroy(&shape);
    return convex;
}

/* Two unit weights at +-a have a flat waist when a^2 = 1/2. */
static void convexity_ends_where_theory_says(void **state) {
    (void)state;
    assert_true(is_convex(pair(sqrt(0.5) * 0.9999, 1)));
    assert_false(is_convex(pair(sqrt(0.5) * 1.0001, 1)));
    assert_false(is_convex(pair(0.499, 1e-7))); /* a pimple far smaller than any grid */
}

/* Two unit weights at +-a part when a^2 = 2. */
static void separate_pieces_are_refused(void **state) {
    (void)state;
    assert_refused(pair(1.416, 1), "2 separate pieces");
    assert_refused(pair(0.6, 1e-8), "control point 1 is not joined");
    assert_refused(pair(1e9, 1), "separate pieces");
    point_set shell = {.count = MOST_POINTS};
    for (int i = 0; i < shell.count; i++) {
        const double z = 1 - (2 * i + 1.0) / shell.count, angle = i * PF_PI * (3 - sqrt(5));
        const double r = sqrt(1 - z * z);
        shell.points[i] =
            (pf_control_point){{r * cos(angle), r * sin(angle), z}, 0.9 / shell.count};
    }
    assert_refused(shell, "cavity");
}

static void bad_points_are_refused(void **state) {
    (void)state;
    assert_refused((point_set){0}, "needs a control point");
    assert_refused(pair(1, 0), "positive");
    assert_refused(pair(1, NAN), "positive");
    assert_refused(pair(INFINITY, 1), "finite");
    assert_refused(pair(1, 1e300), "out of range");
}

static int count_edge(const pf_mesh *mesh, int from, int to) {
    int count = 0;
    for (int t = 0; t < mesh->triangle_count; t++)
        for (int k = 0; k < 3; k++)
            count += mesh->triangles[t][k] == from && mesh->triangles[t][(k + 1) % 3] == to;
    return count;
}

static void assert_good_surface(point_set set, int triangles, int holes, double volume_error) {
    pf_shape shape = create(set);
    pf_mesh mesh;
    pf_error error;
    assert_true(pf_shape_surface(&shape, triangles, &mesh, &error));
    assert_relative(mesh.triangle_count, triangles, 0.3);
    assert_int_equal(mesh.vertex_count - mesh.triangle_count / 2, 2 - 2 * holes);
    for (int v = 0; v < mesh.vertex_count; v++)
        assert_near(pf_metaball_value(shape.points, set.count, mesh.vertices[v]), 1, 1e-10);
    for (int t = 0; t < mesh.triangle_count; t++) {
        const int *corner = mesh.triangles[t];
        for (int k = 0; k < 3; k++)
            assert_int_equal(count_edge(&mesh, corner[(k + 1) % 3], corner[k]), 1);
        const pf_level level = pf_metaball_level(shape.points, set.count, mesh.vertices[corner[0]]);
        assert_true(pf_dot(pf_mesh_triangle_area(&mesh, t), level.gradient) > 0);
    }
    const pf_moments moments = pf_mesh_moments(&mesh);
    assert_relative(moments.volume, shape.volume, volume_error);
    assert_relative(moments.area, shape.area, volume_error);
    pf_mesh_destroy(&mesh);
    pf_shape_destroy(&shape);
}

static void surfaces_are_watertight_and_face_outwards(void **state) {
    (void)state;
    assert_good_surface(arc(1, 1, 0), 400, 0, 0.04);
    assert_good_surface(pair(1.3, 1), 2000, 0, 0.02);
    assert_good_surface(arc(9, 12, 4), 3000, 0, 0.03);
    assert_good_surface(arc(12, 12, 4), 3000, 1, 0.03);
}

/* Along the axis of a pair, the core grown by the radius ends close to the surface. */
static void grown_core_matches_the_surface(void **state) {
    (void)state;
    const double radius = 0.05;
    point_set set = pair(0.4, 1);
    pf_shape shape = create(set);
    const double level = pf_shape_core_level(&shape, radius);
    const double tip = bisect(&set, pf_zero(), pf_v(9, 0, 0), 0);
    for (int i = 0; i < set.count; i++) set.points[i].weight *= level * level;
    assert_near(bisect(&set, pf_zero(), pf_v(9, 0, 0), 0) + radius, tip, 0.15 * radius);
    pf_shape_destroy(&shape);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_point_is_an_exact_sphere),
        cmocka_unit_test(square_particle_has_its_known_properties),
        cmocka_unit_test(axisymmetric_shapes_match_a_stack_of_discs),
        cmocka_unit_test(properties_ignore_unit_place_and_direction),
        cmocka_unit_test(threefold_symmetry_keeps_the_centre),
        cmocka_unit_test(convexity_ends_where_theory_says),
        cmocka_unit_test(separate_pieces_are_refused),
        cmocka_unit_test(bad_points_are_refused),
        cmocka_unit_test(surfaces_are_watertight_and_face_outwards),
        cmocka_unit_test(grown_core_matches_the_surface),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
