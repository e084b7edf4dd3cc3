#include "host/formats/meshes/mesh_read.h"
#include "host/geometry/fit/fit.h"
#include "host/geometry/fit/mesh_repair.h"
#include "tests/support/check.h"

/* A box of 1 x 2 x 3 with a corner at the origin. Its faces are quads, wound either way. */
#define BOX_VERTICES "v 0 0 0\nv 1 0 0\nv 1 2 0\nv 0 2 0\nv 0 0 3\nv 1 0 3\nv 1 2 3\nv 0 2 3\n"
#define BOX_SIDES "f 1 2 6 5\nf 2 3 7 6\nf 7 8 4 3\nf 1 4 8 5\n"
#define BOX BOX_VERTICES BOX_SIDES "f 1 2 3 4\nf 5 6 7 8\n"
#define PLY_HEADER                                                                                 \
    "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float " \
    "z\n"
#define PLY_FACES "element face 4\nproperty list uchar int vertex_indices\n"
#define PLY_VERTICES "end_header\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n"
#define OFF_VERTICES "0 0 0\n1 0 0\n0 1 0\n0 0 1\n"
#define OFF_FACES "3 0 1 2\n3 0 1 3\n3 0 2 3\n"

static bool try_scan(const char *text, pf_scan *scan, pf_warnings *warnings, pf_error *error) {
    char *bytes = strdup(text);
    require(bytes, "out of memory");
    pf_mesh mesh;
    const bool ok = pf_mesh_parse(bytes, strlen(text), &mesh, error) &&
                    pf_mesh_repair(&mesh, warnings, error) && pf_scan_create(scan, &mesh, error);
    pf_mesh_destroy(&mesh);
    free(bytes);
    return ok;
}

/* `warning` is NULL if there must be none. */
static void assert_volume(const char *text, double volume, const char *warning) {
    pf_scan scan;
    pf_warnings warnings = {0};
    pf_error error;
    require(try_scan(text, &scan, &warnings, &error), "%s", error.message);
    assert_relative(scan.volume * pow(scan.radius, 3), volume, 1e-6);
    assert_int_equal(warnings.count, warning != NULL);
    if (warning) assert_contains(warnings.text[0], warning);
    pf_scan_destroy(&scan);
}

static void assert_refused(const char *text, const char *reason) {
    pf_scan scan;
    pf_error error;
    require(!try_scan(text, &scan, NULL, &error), "accepted; expected: %s", reason);
    assert_int_equal(error.status, PF_ERROR_INPUT);
    assert_contains(error.message, reason);
}

static void untidy_meshes_are_repaired(void **state) {
    (void)state;
    assert_volume(BOX, 6, NULL);
    assert_volume("\xef\xbb\xbf# scan\r\nmtllib gone.mtl\r\n\t" BOX "f 1/9/9 1//2 2 # thin\r\n", 6,
                  NULL);
    assert_volume(BOX "f 1 2 6 5\n", 6, NULL);
    assert_volume(BOX_VERTICES BOX_SIDES "f 1 2 3 4\n", 6, "closed 1 hole");
    assert_volume(BOX "v 9 9 9\nv 9.1 9 9\nv 9 9.1 9\nf -1 -2 -3\n", 6, "1 loose part");
    assert_volume(BOX "v 0.5 -0.1 -0.1\nf 1 2 9\n", 6, "1 loose part");
    assert_volume(PLY_HEADER PLY_FACES PLY_VERTICES "3 0 1 2\n3 0 1 3\n3 0 2 3\n3 1 2 3\n", 1.0 / 6,
                  NULL);
}

static void off_files_are_read(void **state) {
    (void)state;
    assert_volume("OFF\n# a corner\n4 4 6\n" OFF_VERTICES OFF_FACES "3 1 2 3\n", 1.0 / 6, NULL);
    assert_volume("COFF4 4 0\r\n0 0 0 9 9 9\r\n1 0 0\n\n0 1 0\n0 0 1 # top\n" OFF_FACES
                  "3 1 2 3 255 0 0",
                  1.0 / 6, NULL);
    assert_refused("OFF\n4 99999999999 0\n" OFF_VERTICES OFF_FACES, "cut short");
    assert_refused("OFF\n4 4 0\n" OFF_VERTICES OFF_FACES "3 1 2 4\n",
                   "face 3 needs 3 vertices from 0 to 3");
    assert_refused("OFF\n4 3 0\n0 0\n1 0 0\n0 1 0\n0 0 1\n" OFF_FACES, "three numbers");
}

static void unusable_meshes_are_refused_with_the_cause(void **state) {
    (void)state;
    assert_refused("", "empty");
    assert_refused("time,x\n0,1\n", "not an STL, OBJ, PLY or OFF");
    assert_refused(BOX_VERTICES, "no faces");
    assert_refused(BOX_VERTICES BOX_SIDES, "the surface is open");
    assert_refused(BOX "f 1 2 99\n", "out of range");
    assert_refused("v 0,5 1 2\n" BOX, "decimal point");
    assert_refused("v 1 2\n" BOX, "three numbers");
    assert_refused(BOX "v nan 0 0\nf 1 2 9\n", "finite");
    assert_refused(BOX "v 5 0 0\nv 9 0 0\nv 5 4 0\nf 9 10 11\n", "2 separate parts");
    assert_refused("v 0 0 0\nv 1 0 0\nv 2 0 0\nf 1 2 3\n", "no area");
    assert_refused("solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\n", "cut short");
    assert_refused(PLY_HEADER PLY_VERTICES, "point cloud");
    assert_refused(PLY_HEADER PLY_FACES PLY_VERTICES "3 0 1 2\n", "cut short");
    assert_refused(PLY_HEADER PLY_FACES PLY_VERTICES "3 0 1 2\n3 0 1 3\n3 0 2 3\n3 1 2 7\n",
                   "vertex 7");
}

static void a_box_has_its_known_measures(void **state) {
    (void)state;
    pf_scan scan;
    pf_error error;
    require(try_scan(BOX, &scan, NULL, &error), "%s", error.message);
    assert_below(pf_norm(pf_sub(scan.centre, pf_v(0.5, 1, 1.5))), 1e-12);
    assert_relative(scan.area * pow(scan.radius, 2), 22, 1e-12);
    assert_relative(scan.principal_inertia.x * pow(scan.radius, 5), 6 * (1 + 4) / 12.0, 1e-12);
    assert_relative(scan.extents.x * scan.radius, 3, 1e-12);
    const pf_control_point inscribed = {pf_v(0, 0, 0.3), pow(0.5 / scan.radius, 2)};
    pf_shape ball;
    assert_true(pf_shape_create(&ball, &inscribed, 1, &error));
    assert_relative(pf_scan_overlap(&scan, &ball), PF_PI / 6 / 6, 3e-3);
    pf_shape_destroy(&ball);
    pf_scan_destroy(&scan);
}

static pf_shape fit_to_metaball(const pf_control_point *points, int count, pf_fit_options options,
                                pf_fit_quality *quality) {
    pf_shape source, fitted;
    pf_mesh mesh;
    pf_scan scan;
    pf_error error;
    require(pf_shape_create(&source, points, count, &error) &&
                pf_shape_surface(&source, 8000, &mesh, &error) &&
                pf_scan_create(&scan, &mesh, &error) &&
                pf_fit(&scan, &options, &fitted, quality, &error),
            "%s", error.message);
    assert_relative(fitted.volume, scan.volume * pow(scan.radius, 3), 1e-12);
    pf_shape_destroy(&source);
    pf_mesh_destroy(&mesh);
    pf_scan_destroy(&scan);
    return fitted;
}

static const pf_control_point dumbbell[] = {{{-1.2, 0, 0}, 1}, {{1.2, 0, 0}, 0.7}};

static void a_dumbbell_gives_back_its_two_points(void **state) {
    (void)state;
    pf_fit_quality quality;
    pf_shape shape = fit_to_metaball(dumbbell, 2, (pf_fit_options){40, 0.99, false}, &quality);
    assert_int_equal(shape.point_count, 2);
    assert_relative(pf_norm(pf_sub(shape.points[0].centre, shape.points[1].centre)), 2.4, 5e-3);
    assert_relative(shape.points[0].weight * shape.points[1].weight, 0.7, 0.02);
    assert_below(0.995, quality.overlap);
    assert_below(pf_norm(quality.inertia_error), 5e-3);
    pf_shape_destroy(&shape);
}

static void a_convex_fit_fills_the_waist(void **state) {
    (void)state;
    pf_fit_quality quality, as_sphere;
    pf_shape sphere = fit_to_metaball(dumbbell, 2, (pf_fit_options){1, 0, true}, &as_sphere);
    pf_shape shape = fit_to_metaball(dumbbell, 2, (pf_fit_options){6, 0, true}, &quality);
    assert_true(shape.convex);
    assert_int_equal(shape.point_count, 6);
    assert_below(1.25 * as_sphere.overlap, quality.overlap);
    pf_shape_destroy(&sphere);
    pf_shape_destroy(&shape);
}

static void a_ring_keeps_its_hole(void **state) {
    (void)state;
    pf_control_point ring[10];
    for (int i = 0; i < 10; i++)
        ring[i] = (pf_control_point){pf_v(4 * cos(i * PF_PI / 5), 4 * sin(i * PF_PI / 5), 0), 1};
    pf_fit_quality quality;
    pf_shape shape = fit_to_metaball(ring, 10, (pf_fit_options){12, 0, false}, &quality);
    assert_below(pf_metaball_value(shape.points, shape.point_count, pf_zero()), 1);
    assert_below(0.95, quality.overlap);
    pf_shape_destroy(&shape);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(untidy_meshes_are_repaired),
        cmocka_unit_test(off_files_are_read),
        cmocka_unit_test(unusable_meshes_are_refused_with_the_cause),
        cmocka_unit_test(a_box_has_its_known_measures),
        cmocka_unit_test(a_dumbbell_gives_back_its_two_points),
        cmocka_unit_test(a_convex_fit_fills_the_waist),
        cmocka_unit_test(a_ring_keeps_its_hole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
