#include "host/geometry/shape/pebble.h"
#include "host/geometry/shape/shape.h"
#include "tests/unit/test_case_support.h"

/* From a mesh, without the searches that the generator uses: its box is the pebble's, and no vertex
   lies beyond the tangent plane at another. */
static pf_vec lengths_if_convex(const pf_shape *shape) {
    pf_mesh mesh;
    pf_error error;
    require(pf_shape_surface(shape, 12000, &mesh, &error), "%s", error.message);
    double low[3] = {0}, high[3] = {0}, farthest_beyond = 0;
    for (int v = 0; v < mesh.vertex_count; v++) {
        const pf_vec x = mesh.vertices[v];
        for (int axis = 0; axis < 3; axis++) {
            low[axis] = pf_min(low[axis], pf_at(x, axis));
            high[axis] = pf_max(high[axis], pf_at(x, axis));
        }
        if (v % 8) continue;
        const pf_vec normal =
            pf_unit(pf_metaball_level(shape->points, shape->point_count, x).gradient);
        for (int w = 0; w < mesh.vertex_count; w++)
            farthest_beyond = pf_max(farthest_beyond, pf_dot(pf_sub(mesh.vertices[w], x), normal));
    }
    pf_mesh_destroy(&mesh);
    assert_below(farthest_beyond, 1e-9 * shape->bounding_radius);
    return pf_sub(pf_from(high), pf_from(low));
}

static void assert_axes(pf_vec wanted, int most_points) {
    pf_shape shape;
    pf_error error;
    require(pf_pebble_from_axes(&shape, wanted, &error), "%s", error.message);
    const pf_vec lengths = lengths_if_convex(&shape);
    for (int axis = 0; axis < 3; axis++)
        assert_relative(pf_at(lengths, axis), pf_at(wanted, axis), 2e-3);
    assert_in_range(shape.point_count, 1, most_points);
    assert_relative(shape.volume, PF_PI / 6 * wanted.x * wanted.y * wanted.z, 0.15);
    pf_shape_destroy(&shape);
}

static void axes_are_met_in_any_order_with_few_points(void **state) {
    (void)state;
    assert_axes(pf_v(2, 2, 2), 1);
    assert_axes(pf_v(0.008, 0.01, 0.008), 2);
    assert_axes(pf_v(9, 10, 11), 4);
    assert_axes(pf_v(0.02, 0.01, 0.014), 13);
}

static pf_shape generate(pf_pebble_form form) {
    pf_shape shape;
    pf_error error;
    require(pf_pebble_from_form(&shape, &form, &error), "%s", error.message);
    const pf_vec lengths = lengths_if_convex(&shape);
    assert_relative(lengths.y / lengths.x, form.elongation, 2e-3);
    assert_relative(lengths.z / lengths.y, form.flatness, 2e-3);
    assert_relative(shape.volume, PF_PI / 6 * pow(form.diameter, 3), 1e-4);
    return shape;
}

static void a_seed_picks_one_pebble_of_the_given_form(void **state) {
    (void)state;
    pf_shape a = generate((pf_pebble_form){0.01, 0.8, 0.85, 1});
    pf_shape again = generate((pf_pebble_form){0.01, 0.8, 0.85, 1});
    pf_shape other = generate((pf_pebble_form){0.01, 0.8, 0.85, 2});
    assert_memory_equal(a.points, again.points, a.point_count * sizeof *a.points);
    assert_below(1e-4, pf_norm(pf_sub(a.points[0].centre, other.points[0].centre)));
    pf_shape_destroy(&a);
    pf_shape_destroy(&again);
    pf_shape_destroy(&other);
}

static void a_case_takes_pebbles_and_repeats_them(void **state) {
    (void)state;
    pf_case spec = accept_base(SETTINGS("shapes.ball.elongation=0.8", "shapes.ball.seed=3",
                                        "shapes.egg={\"axes\": [0.01, 0.008, 0.008]}"));
    pf_shape direct = generate((pf_pebble_form){0.015, 0.8, 1, 3});
    assert_int_equal(spec.shapes[1].shape.point_count, 2);
    char *json = into_json(spec);
    spec = accept_bytes(json, strlen(json), NULL, NULL);
    assert_int_equal(spec.shapes[0].shape.point_count, direct.point_count);
    assert_memory_equal(spec.shapes[0].shape.points, direct.points,
                        direct.point_count * sizeof *direct.points);
    free(json);
    pf_case_destroy(&spec);
    pf_shape_destroy(&direct);
}

static void impossible_pebbles_are_refused(void **state) {
    (void)state;
    assert_refused(SETTINGS("shapes.ball.flatness=0.05"), "flatness 0.05");
    assert_refused(SETTINGS("shapes.ball.elongation=1e-9"), "found no convex pebble");
    assert_refused(SETTINGS("shapes.ball.elongation=1.5"), "at most 1");
    assert_refused(SETTINGS("shapes.ball={\"axes\": [1, 0, 1]}"), "above 0");
    assert_refused(SETTINGS("shapes.ball={\"axes\": [1, 1, 1], \"seed\": 1}"),
                   "beside \"diameter\"");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(axes_are_met_in_any_order_with_few_points),
        cmocka_unit_test(a_seed_picks_one_pebble_of_the_given_form),
        cmocka_unit_test(a_case_takes_pebbles_and_repeats_them),
        cmocka_unit_test(impossible_pebbles_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
