/* Terminal values, from histories whose answer is known. */
#include "host/results/history/measures.h"
#include "tests/support/check.h"

enum { TIMES = 401 };

/* A ball of 1 cm that is 10% heavier than water, over 4 s. */
static const double diameter = 0.01, terminal = 0.2;

static pf_measures measure(double (*sinking)(double time), double density, pf_face_type floor,
                           double flow) {
    static pf_moment moments[TIMES];
    for (int i = 0; i < TIMES; i++) {
        const double time = 0.01 * i, speed = sinking(time);
        moments[i] = (pf_moment){.time = time,
                                 .mean.velocity = {0, 0, -speed},
                                 .top_speed = fabs(speed),
                                 .flow = {0, 0, flow}};
    }
    const pf_history history = {.count = TIMES,
                                .moments = moments,
                                .subjects = 1,
                                .free = true,
                                .diameter = diameter,
                                .area = PF_PI / 4 * diameter * diameter,
                                .excess_mass = (density - 1000) * PF_PI / 6 * pow(diameter, 3)};
    const pf_case spec = {.fluid = {.present = true, .density = 1000, .kinematic_viscosity = 1e-6},
                          .gravity = {0, 0, -10},
                          .domain.faces = {[4] = {.type = floor}, [5] = {.type = floor}}};
    return pf_measure_run(&history, &spec, NULL);
}

static double lands_early(double time) {
    return time < 1 ? terminal * tanh(5 * time) : time < 3 ? 1e-4 : 0;
}

static double is_thrown(double time) {
    return terminal * (1 + 4 * exp(-3 * time));
}

static double rises(double time) {
    return -lands_early(time);
}

static double speeds_up(double time) {
    return time;
}

static double hovers(double time) {
    return 0 * time;
}

static void creeping_and_lying_on_the_floor_do_not_count(void **state) {
    (void)state;
    const pf_measures m = measure(lands_early, 1100, PF_FACE_WALL, 0.05);
    assert_relative(m.values[PF_TERMINAL_SPEED], terminal, 1e-3);
    assert_relative(m.values[PF_REYNOLDS], 2000, 1e-3);
    assert_relative(m.values[PF_DRAG_COEFFICIENT], 4.0 / 3 * 0.1 * 10 * diameter / 0.04, 2e-3);
    assert_below(m.steady_to, 1);
}

static void the_peak_of_a_thrown_particle_is_not_its_terminal_speed(void **state) {
    (void)state;
    const pf_measures m = measure(is_thrown, 1100, PF_FACE_WALL, 0);
    assert_relative(m.values[PF_PEAK_SPEED], 5 * terminal, 1e-12);
    assert_relative(m.values[PF_TERMINAL_SPEED], terminal, 1e-3);
}

static void rising_mirrors_sinking(void **state) {
    (void)state;
    const pf_measures up = measure(rises, 900, PF_FACE_WALL, 0),
                      down = measure(lands_early, 1100, PF_FACE_WALL, 0);
    assert_relative(up.values[PF_DRAG_COEFFICIENT], down.values[PF_DRAG_COEFFICIENT], 1e-12);
}

static void speed_is_taken_against_a_stream(void **state) {
    (void)state;
    const pf_measures m = measure(hovers, 1100, PF_FACE_PERIODIC, terminal);
    assert_relative(m.values[PF_TERMINAL_SPEED], terminal, 1e-12);
    assert_near(m.values[PF_PEAK_SPEED], 0, 0);
}

static void a_held_particle_has_its_force_split_along_and_across_the_stream(void **state) {
    (void)state;
    pf_moment moments[3];
    for (int i = 0; i < 3; i++)
        moments[i] = (pf_moment){
            .time = i, .flow = {0.3, 0.4, 0}, .mean = {.force = {5, 0, 3}, .torque = {0, -2, 0}}};
    const pf_history history = {.count = 3, .moments = moments, .subjects = 1, .area = 1};
    pf_case spec = {.fluid = {.present = true, .density = 2, .kinematic_viscosity = 1}};
    for (int face = 0; face < PF_FACES; face++) spec.domain.faces[face].type = PF_FACE_PERIODIC;
    const pf_measures m = pf_measure_run(&history, &spec, NULL);
    assert_relative(m.values[PF_DRAG_FORCE], 3, 1e-12);
    assert_relative(m.values[PF_LIFT_FORCE], 5, 1e-12);
    assert_relative(m.values[PF_TORQUE], 2, 1e-12);
    assert_relative(m.values[PF_DRAG_COEFFICIENT], 12, 1e-12);
}

static void what_is_not_steady_or_not_defined_says_so(void **state) {
    (void)state;
    char doubt[160];
    const pf_measures m = measure(speeds_up, 1100, PF_FACE_WALL, 0);
    pf_doubt_measures(&m, doubt, sizeof doubt);
    assert_contains(doubt, "not steady");
    /* The last fifth of the path starts at sqrt(0.8) of the speed. */
    assert_near(m.values[PF_UNSTEADINESS], 2 * (1 - sqrt(0.8)) / (1 + sqrt(0.8)), 0.005);
    assert_true(isnan(measure(hovers, 1000, PF_FACE_WALL, 0).values[PF_DRAG_COEFFICIENT]));
    assert_true(isnan(measure(hovers, 1100, PF_FACE_WALL, 0).values[PF_DRAG_COEFFICIENT]));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(creeping_and_lying_on_the_floor_do_not_count),
        cmocka_unit_test(the_peak_of_a_thrown_particle_is_not_its_terminal_speed),
        cmocka_unit_test(rising_mirrors_sinking),
        cmocka_unit_test(speed_is_taken_against_a_stream),
        cmocka_unit_test(a_held_particle_has_its_force_split_along_and_across_the_stream),
        cmocka_unit_test(what_is_not_steady_or_not_defined_says_so)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
