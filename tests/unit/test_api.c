/* The public header, used as a C program would and as one should not. */
#include "tests/support/steered.h"

static const char two_balls[] =
    "{\"domain\": {\"size\": [0.016, 0.012, 0.01], \"dx\": 0.001},"
    " \"fluid\": {\"density\": 1000, \"kinematic_viscosity\": 1e-4},"
    " \"gravity\": [0, 0, -9.81], \"time\": {\"end\": 0.01, \"dt\": 5e-4},"
    " \"shapes\": {\"ball\": {\"diameter\": 0.005}},"
    " \"particles\": [{\"shape\": \"ball\", \"density\": 2000, \"position\": [0.004, 0.006, "
    "0.005]},"
    "  {\"shape\": \"ball\", \"density\": 2000, \"position\": [0.012, 0.006, 0.0025]}]}";

enum { CELLS = 16 * 12 * 10 };

static int create(void **state) {
    return pf_simulation_create((pf_simulation **)state, two_balls, NULL, NULL);
}

static int destroy(void **state) {
    pf_simulation_destroy(*state);
    return 0;
}

static void a_saved_simulation_goes_on_alike_after_a_jump(void **state) {
    pf_simulation *both[2] = {*state};
    const double place[3] = {0.0115, 0.005, 0.007};
    double read[2][6];
    char path[] = "/tmp/pebbleflow-XXXXXX";
    close(mkstemp(path));
    assert_done(pf_simulation_step(both[0], 3, &error));
    assert_done(pf_simulation_set_particles(both[0], PF_PARTICLE_POSITION, 1, place, 3, &error));
    assert_done(pf_simulation_save(both[0], path, &error));
    assert_done(pf_simulation_restore(&both[1], path, NULL, &error));
    unlink(path);
    for (int i = 0; i < 2; i++) {
        assert_done(pf_simulation_step(both[i], 10, &error));
        assert_done(
            pf_simulation_get_particles(both[i], PF_PARTICLE_POSITION, 0, read[i], 6, &error));
    }
    pf_simulation_destroy(both[1]);
    assert_memory_equal(read[0], read[1], sizeof *read);
    /* It sinks, but more slowly than it would fall. */
    assert_near(read[0][5], place[2] - 1e-4, 0.99e-4);
}

static void a_part_of_a_field_is_that_part_of_the_whole(void **state) {
    static float whole[3 * CELLS], part[3 * 100], solid[CELLS];
    assert_done(pf_simulation_step(*state, 5, &error));
    assert_done(pf_simulation_get_field(*state, PF_FIELD_VELOCITY, 0, whole, 3 * CELLS, &error));
    assert_done(pf_simulation_get_field(*state, PF_FIELD_VELOCITY, 901, part, 300, &error));
    assert_memory_equal(part, whole + 3 * 901, sizeof part);
    assert_done(pf_simulation_get_field(*state, PF_FIELD_SOLID, 0, solid, CELLS, &error));
    assert_true(solid[4 + 16 * (6 + 12 * 5)] == 1 && solid[12 + 16 * (6 + 12 * 8)] == 0);
}

static void arguments_out_of_range_are_refused(void **state) {
    double values[9] = {0};
    float field[3];
    const pf_particle_quantity velocity = PF_PARTICLE_VELOCITY;
    assert_refused(pf_simulation_get_particles(*state, velocity, 0, values, 9, &error),
                   "2 particles");
    assert_refused(pf_simulation_set_particles(*state, velocity, SIZE_MAX, values, 3, &error),
                   "too few");
    assert_refused(pf_simulation_get_particles(*state, velocity, 0, values, 4, &error),
                   "multiple of 3");
    assert_refused(pf_simulation_get_particles(*state, velocity, 0, NULL, 3, &error),
                   "`values` is NULL");
    assert_refused(pf_simulation_get_particles(*state, 99, 0, values, 3, &error), "no quantity 99");
    assert_refused(pf_simulation_get_field(*state, 99, 0, field, 3, &error), "no quantity 99");
    assert_refused(pf_simulation_get_field(*state, PF_FIELD_PRESSURE, CELLS - 2, field, 3, &error),
                   "1920 cells");
    assert_refused(pf_simulation_step(NULL, 1, &error), "`simulation` is NULL");
    assert_refused(pf_simulation_save(*state, NULL, &error), "NULL");
    assert_int_equal(pf_simulation_step(*state, -1, NULL), PF_ERROR_INPUT);
    assert_done(pf_simulation_set_particles(*state, velocity, 2, NULL, 0, &error));
}

static void a_failed_creation_leaves_nothing(void **state) {
    pf_simulation *made = *state;
    pf_options options = {0};
    assert_refused(pf_simulation_create(&made, "{\"domain\": 1}", NULL, &error), "domain");
    assert_null(made);
    assert_refused(pf_simulation_create(NULL, two_balls, NULL, &error), "NULL");
    assert_refused(pf_simulation_load(&made, NULL, NULL, &error), "NULL");
    assert_refused(pf_simulation_restore(&made, PF_SOURCE_DIR "/LICENSE", NULL, &error),
                   "checkpoint");
    assert_refused(pf_simulation_create(&made, two_balls, &options, &error), "PF_OPTIONS_INIT");
    options = (pf_options)PF_OPTIONS_INIT;
    options.backend = "gpu";
    assert_refused(pf_simulation_create(&made, two_balls, &options, &error), "\"gpu\"");
}

static void the_structs_of_a_later_header_are_taken(void **state) {
    struct {
        pf_options known;
        int64_t added;
    } options = {PF_OPTIONS_INIT, 1};
    struct {
        pf_info known;
        int64_t added;
    } info = {PF_INFO_INIT, 7};
    options.known.size = sizeof options, info.known.size = sizeof info;
    pf_simulation *made;
    assert_refused(pf_simulation_create(&made, two_balls, &options.known, &error), "does not have");
    options.added = 0;
    assert_done(pf_simulation_create(&made, two_balls, &options.known, &error));
    pf_simulation_destroy(made);
    assert_done(pf_simulation_info(*state, &info.known, &error));
    assert_true(info.added == 7 && info.known.end_step == 20 && info.known.cells[1] == 12);
    assert_int_equal(info.known.warning_count, 1);
    assert_contains(info.known.warnings[0], "cells across");
}

#define WITH_BALLS(test) cmocka_unit_test_setup_teardown(test, create, destroy)

int main(void) {
    const struct CMUnitTest tests[] = {WITH_BALLS(a_saved_simulation_goes_on_alike_after_a_jump),
                                       WITH_BALLS(a_part_of_a_field_is_that_part_of_the_whole),
                                       WITH_BALLS(arguments_out_of_range_are_refused),
                                       WITH_BALLS(a_failed_creation_leaves_nothing),
                                       WITH_BALLS(the_structs_of_a_later_header_are_taken)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
