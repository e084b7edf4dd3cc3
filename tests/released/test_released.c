/* A program of release 0.1, with that release's header, against today's shared library. The copy of
   the header must never change. */
#include <unistd.h>

#include "tests/released/pebbleflow_0_1.h"
#include "tests/support/check.h"

static const char drifting_ball[] =
    "{\"domain\": {\"size\": [0.012, 0.01, 0.009], \"dx\": 0.001, \"boundaries\":"
    "  {\"x\": \"periodic\", \"y\": \"periodic\", \"z\": \"periodic\"}},"
    " \"fluid\": {\"density\": 1000, \"kinematic_viscosity\": 1e-4},"
    " \"time\": {\"end\": 0.01, \"dt\": 5e-4}, \"shapes\": {\"ball\": {\"diameter\": 0.006}},"
    " \"particles\": [{\"shape\": \"ball\", \"density\": 2000,"
    "  \"position\": [0.004, 0.005, 0.004]}]}";

enum { CELLS = 12 * 10 * 9, BEYOND = 64, JUNK = 0xa5 };

static pf_error error;

#define assert_done(call) require((call) == PF_OK, "%s", error.message)

/* What lies behind its structs is not the library's to read or write. */
static pf_simulation *create(void) {
    const char *const settings[] = {"time.end=0.02"};
    struct {
        pf_options own;
        unsigned char beyond[BEYOND];
    } options = {PF_OPTIONS_INIT, {0}};
    memset(options.beyond, JUNK, BEYOND);
    options.own.backend = "cpu", options.own.threads = 1;
    options.own.settings = settings, options.own.setting_count = 1;
    pf_simulation *made;
    assert_done(pf_simulation_create(&made, drifting_ball, &options.own, &error));
    return made;
}

static void its_structs_keep_their_members_and_their_ends(void **state) {
    (void)state;
    struct {
        pf_info own;
        unsigned char beyond[BEYOND];
    } info = {PF_INFO_INIT, {0}};
    memset(info.beyond, JUNK, BEYOND);
    pf_simulation *simulation = create();
    assert_done(pf_simulation_step(simulation, 3, &error));
    assert_done(pf_simulation_info(simulation, &info.own, &error));
    for (int i = 0; i < BEYOND; i++) assert_int_equal(info.beyond[i], JUNK);
    assert_true(info.own.step == 3 && info.own.end_step == 40 && info.own.dx == 0.001);
    assert_true(info.own.cells[2] == 9 && info.own.particle_count == 1);
    assert_string_equal(info.own.backend, "cpu");
    assert_string_equal(info.own.collision, "trt");
    assert_contains(info.own.case_json, "\"ball\"");
    assert_contains(pf_version(), ".");
    pf_simulation_destroy(simulation);
    assert_int_equal(pf_simulation_load(&simulation, "absent.json", NULL, &error), PF_ERROR_INPUT);
    assert_true(error.status == PF_ERROR_INPUT && strstr(error.message, "absent.json"));
}

static void its_quantities_keep_their_meaning(void **state) {
    (void)state;
    static float field[3 * CELLS];
    const double velocity[3] = {0.02, 0, 0},
                 expected[][4] = {[PF_PARTICLE_POSITION] = {0.0042, 0.005, 0.004},
                                  [PF_PARTICLE_ORIENTATION] = {1},
                                  [PF_PARTICLE_VELOCITY] = {0.02},
                                  [PF_PARTICLE_DIAMETER] = {0.006},
                                  [PF_PARTICLE_ID] = {0}};
    const size_t widths[] = {3, 4, 3, 3, 3, 3, 3, 1, 1};
    char path[] = "/tmp/pebbleflow-XXXXXX";
    close(mkstemp(path));
    pf_simulation *first = create(), *second;
    for (int i = 0; i < CELLS; i++) field[3 * i] = 0.02F;
    assert_done(pf_simulation_set_field(first, PF_FIELD_VELOCITY, 0, field, 3 * CELLS, &error));
    assert_done(pf_simulation_set_particles(first, PF_PARTICLE_VELOCITY, 0, velocity, 3, &error));
    assert_done(pf_simulation_save(first, path, &error));
    assert_done(pf_simulation_restore(&second, path, NULL, &error));
    unlink(path);
    assert_done(pf_simulation_step(second, 20, &error));
    for (int quantity = 0; quantity <= PF_PARTICLE_ID; quantity++) {
        double values[4] = {0};
        assert_done(
            pf_simulation_get_particles(second, quantity, 0, values, widths[quantity], &error));
        for (int i = 0; i < 4; i++)
            assert_near(values[i], expected[quantity][i],
                        quantity == PF_PARTICLE_ANGULAR_VELOCITY ? 1e-2 : 2e-5);
    }
    assert_done(pf_simulation_get_field(second, PF_FIELD_SOLID, 0, field, CELLS, &error));
    assert_true(field[0] == 0 && field[4 + 12 * (5 + 10 * 4)] == 1);
    assert_done(pf_simulation_get_field(second, PF_FIELD_PRESSURE, 0, field, 1, &error));
    assert_near(field[0], 0, 0.01);
    pf_simulation_destroy(first);
    pf_simulation_destroy(second);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(its_structs_keep_their_members_and_their_ends),
        cmocka_unit_test(its_quantities_keep_their_meaning)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
