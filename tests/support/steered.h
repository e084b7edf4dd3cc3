/* Short ways to drive a simulation through the public header, on the back end PF_TESTED_BACKEND. */
#ifndef PF_TESTS_STEERED_H
#define PF_TESTS_STEERED_H

#include <unistd.h>

#include "pebbleflow.h"
#include "tests/support/check.h"

#ifndef PF_TESTED_BACKEND
#define PF_TESTED_BACKEND "cpu"
#endif

#define JSON(...) #__VA_ARGS__
#define VECTOR(...) ((const double[3]){__VA_ARGS__})

static pf_error error;

#define assert_done(call) require((call) == PF_OK, "%s", error.message)
#define assert_refused(call, words)             \
    do {                                        \
        assert_int_equal(call, PF_ERROR_INPUT); \
        assert_contains(error.message, words);  \
    } while (0)

static inline pf_options tested_options(void) {
    pf_options options = PF_OPTIONS_INIT;
    options.backend = PF_TESTED_BACKEND, options.threads = 1;
    return options;
}

/* Either setting may be NULL, if it is the last. */
static inline pf_simulation *start(const char *json, const char *setting, const char *another) {
    const char *const settings[] = {setting, another};
    pf_options options = tested_options();
    options.settings = settings, options.setting_count = (setting != NULL) + (another != NULL);
    pf_simulation *made;
    assert_done(pf_simulation_create(&made, json, &options, &error));
    return made;
}

static inline void step(pf_simulation *simulation, int steps) {
    assert_done(pf_simulation_step(simulation, steps, &error));
}

static inline pf_info info_of(const pf_simulation *simulation) {
    pf_info info = PF_INFO_INIT;
    assert_done(pf_simulation_info(simulation, &info, &error));
    return info;
}

static inline void set_particle(pf_simulation *simulation, pf_particle_quantity quantity, size_t n,
                                const double value[3]) {
    assert_done(pf_simulation_set_particles(simulation, quantity, n, value, 3, &error));
}

static inline double component_of(pf_simulation *simulation, pf_particle_quantity quantity,
                                  size_t n, int axis) {
    double value[3];
    assert_done(pf_simulation_get_particles(simulation, quantity, n, value, 3, &error));
    return value[axis];
}

/* The particles' velocities and then the flow's, for the caller to free. */
static inline double *velocities_of(pf_simulation *simulation, size_t *count) {
    const pf_info info = info_of(simulation);
    const size_t own = 3 * (size_t)info.particle_count,
                 flow = 3 * (size_t)(info.cells[0] * info.cells[1] * info.cells[2]);
    double *values = calloc(own + flow + 1, sizeof *values);
    float *field = calloc(flow + 1, sizeof *field);
    require(values && field, "out of memory");
    assert_done(
        pf_simulation_get_particles(simulation, PF_PARTICLE_VELOCITY, 0, values, own, &error));
    if (flow)
        assert_done(pf_simulation_get_field(simulation, PF_FIELD_VELOCITY, 0, field, flow, &error));
    for (size_t i = 0; i < flow; i++) values[own + i] = field[i];
    free(field);
    *count = own + flow;
    return values;
}

/* To a share of the highest velocity, which is not 0. It destroys `expected`. */
static inline void assert_moves_as(pf_simulation *found, pf_simulation *expected, double share) {
    size_t count, expected_count;
    double *values = velocities_of(found, &count),
           *wanted = velocities_of(expected, &expected_count), highest = 0;
    require(count == expected_count, "the counts of particles differ");
    for (size_t i = 0; i < count; i++) highest = fmax(highest, fabs(wanted[i]));
    assert_true(highest > 0);
    for (size_t i = 0; i < count; i++) assert_near(values[i], wanted[i], share * highest);
    free(values);
    free(wanted);
    pf_simulation_destroy(expected);
}

/* Takes the steps, and so does a copy that is restored from a checkpoint, to the same bits. */
static inline void step_with_copy(pf_simulation *simulation, int steps) {
    const pf_options options = tested_options();
    char path[] = "/tmp/pebbleflow-XXXXXX";
    pf_simulation *copy;
    close(mkstemp(path));
    assert_done(pf_simulation_save(simulation, path, &error));
    assert_done(pf_simulation_restore(&copy, path, &options, &error));
    unlink(path);
    step(simulation, steps);
    step(copy, steps);
    assert_moves_as(simulation, copy, 0);
}

#endif
