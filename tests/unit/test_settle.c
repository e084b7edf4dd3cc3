/* What `settle` makes of a fall, on paths and speeds that are known. */
#include "host/commands/settle/fall.h"
#include "host/commands/settle/path.h"
#include "host/commands/settle/width.h"
#include "host/solver/model/drag_curve.h"
#include "tests/support/check.h"

enum { ROWS = 200 };

/* A drift along x, and a sway along x and y that takes `periods` turns, with a little jitter. */
static const char *path_of(double drift, double along_x, double along_y, double periods) {
    pf_vec velocities[ROWS];
    for (int i = 0; i < ROWS; i++) {
        const double phase = 2 * PF_PI * periods * i / ROWS;
        velocities[i] = pf_v(drift + along_x * cos(phase) + 0.003 * sin(0.37 * i * i),
                             along_y * sin(phase) + 0.003 * cos(0.53 * i * i), -1);
    }
    return pf_kind_of_path(velocities, ROWS);
}

static void each_kind_of_path_is_told(void **state) {
    (void)state;
    assert_string_equal(path_of(0, 0, 0, 0), "vertical");
    assert_string_equal(path_of(0.08, 0, 0, 0), "oblique");
    assert_string_equal(path_of(0.1, 0.03, 0, 7), "oblique");
    assert_string_equal(path_of(0, 0.2, 0.02, 4.3), "zigzag");
    assert_string_equal(path_of(0, 0.2, 0.12, 4.3), "spiral");
    assert_string_equal(path_of(0, 0.1, 0.1, 0.7), "spiral");
    pf_vec wandering[ROWS], v = pf_v(0, 0, -1);
    for (int i = 0; i < ROWS; i++)
        wandering[i] = v =
            pf_v(0.9 * v.x + 0.05 * sin(0.37 * i * i), 0.9 * v.y + 0.05 * cos(0.53 * i * i), -1);
    assert_string_equal(pf_kind_of_path(wandering, ROWS), "chaotic");
}

static void the_width_has_both_of_its_limits(void **state) {
    (void)state;
    /* Creeping flow: the sum of 1/r over a square lattice, less its integral, is -3.9003. */
    const pf_confined_fall slow = {1e-9, 1, 1e-6, 2, 3};
    assert_relative(pf_allow_for_width(&slow).gain, 3.9003 / (8 * PF_PI * 3 * 2), 0.02);
    /* Thin wakes: half of their flux has come back at the plane of the grains. */
    const pf_confined_fall fast = {5, 1, 1e-6, 2, 1e-6};
    assert_relative(pf_allow_for_width(&fast).gain, 1 / (2.0 * 5 * 2 * 2), 1e-6);
}

/* By Newton's drag, a fall from rest follows tanh. It is cut off at 90% of its terminal speed. */
static void a_fall_that_is_still_gathering_speed_is_carried_on(void **state) {
    (void)state;
    const pf_grain grain = {.shape.volume = PF_PI / 6 * 1e-6, .diameter = 0.01};
    const double terminal = 0.4;
    pf_drop drop = {&grain, 2650, 1000, 1e-6, .beat = grain.diameter / terminal};
    const double start = pf_drop_inertia(&drop) * terminal / pf_drop_weight(&drop);
    static pf_fall fall = {.count = ROWS};
    for (int i = 0; i < ROWS; i++) {
        const double phase = 1.5 * i / ROWS;
        fall.time[i] = phase * start;
        fall.depth[i] = terminal * start * log(cosh(phase));
        fall.velocity[i] = pf_v(0, 0, -terminal * tanh(phase));
    }
    const pf_mean_fall mean = pf_average_fall(&fall, &drop);
    assert_relative(mean.speed, terminal, 0.015);
    assert_false(mean.settled);
}

static void the_drag_curve_runs_from_stokes_to_newton(void **state) {
    (void)state;
    assert_relative(pf_sphere_reynolds(18e-6), 1e-6, 1e-4);
    assert_relative(pf_sphere_reynolds(359.0 * 359.0), 561.4, 1e-3);
    assert_near(pf_drag_exponent(1e-6), 1, 1e-3);
    assert_near(pf_drag_exponent(4000), 2, 0.02);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_path_is_told),
        cmocka_unit_test(the_width_has_both_of_its_limits),
        cmocka_unit_test(a_fall_that_is_still_gathering_speed_is_carried_on),
        cmocka_unit_test(the_drag_curve_runs_from_stokes_to_newton)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
