/* What the library's caller sets between steps, against theory and against cases that state the
   same. It is also built for the stand-in, where a recorded step must not outlive a change. */
#include "tests/support/steered.h"

/* clang-format off */
#define BALL "\"shapes\": {\"ball\": {\"diameter\": 0.004}},"
static const char dry[] = "{" BALL JSON(
    "domain": {"size": [0.04, 0.04, 0.04], "boundaries": {"x": "open"}},
    "time": {"end": 1, "dt": 4e-4, "dem_dt": 1e-4}, "contact": {"collision_time": 0.002, "restitution": 0.1},
    "particles": [
        {"shape": "ball", "density": 2500, "position": [0.0395, 0.01, 0.02], "velocity": [0.3, 0, 0]},
        {"shape": "ball", "density": 2500, "position": [0.01, 0.02, 0.02]},
        {"shape": "ball", "density": 2500, "position": [0.0142, 0.02, 0.02]}]) "}";
static const char wet[] = "{" BALL JSON(
    "domain": {"size": [0.011, 0.01, 0.008], "dx": 0.001, "boundaries": {"x": "periodic"}},
    "fluid": {"density": 1000, "kinematic_viscosity": 1e-4, "collision": "trt"},
    "time": {"end": 0.02, "dt": 1e-3, "dem_dt": 5e-4}, "contact": {"collision_time": 0.01},
    "particles": [{"shape": "ball", "density": 2000, "position": [0.0031, 0.0072, 0.0021]}]) "}";
static const char gap[] = JSON({
    "domain": {"size": [0.002, 0.001, 0.004], "dx": 0.001,
               "boundaries": {"x": "periodic", "y": "periodic"}},
    "fluid": {"density": 1000, "kinematic_viscosity": 1e-4}, "time": {"end": 1, "dt": 2e-3}});
static const char post[] =
    "walls=" JSON([{"name": "post", "sphere": {"centre": [0.0072, 0.0033, 0.004], "radius": 0.002}}]);
static const char bat[] = "walls=" JSON([{"box": [[0.005, 0.015, 0.01], [0.012, 0.025, 0.012]]}]);
static const char far_ball[] =
    "particles.0=" JSON({"shape": "ball", "density": 2500, "count": 40, "scale": 0.5,
                         "region": [[0, 0, 0.03], [0.04, 0.04, 0.04]]});
#define JUMP(...) JSON({"table": [[0.002999999999, 0, 0, 0], [0.003, __VA_ARGS__]]})
/* clang-format on */

enum { Z_MIN = 4, Z_MAX, FIRST_WALL };

/* With few particles, one of which leaves, and with so many that a card takes its other kernels. */
static void two_balls_gain_the_impulse_that_one_is_given(void **state) {
    (void)state;
    for (int many = 0; many < 2; many++) {
        pf_simulation *simulation = start(dry, many ? far_ball : NULL, NULL);
        step(simulation, 2);
        size_t first = (size_t)info_of(simulation).particle_count - 2;
        double mass;
        assert_done(
            pf_simulation_get_particles(simulation, PF_PARTICLE_MASS, first, &mass, 1, &error));
        set_particle(simulation, PF_PARTICLE_APPLIED_FORCE, first, VECTOR(1e-3, 0, 0));
        set_particle(simulation, PF_PARTICLE_APPLIED_TORQUE, first + 1, VECTOR(1e-8, 0, 0));
        step_with_copy(simulation, 10);
        first -= !many;
        set_particle(simulation, PF_PARTICLE_APPLIED_FORCE, first, VECTOR(2e-3, 0, 0));
        step(simulation, 20);
        const double pushed = component_of(simulation, PF_PARTICLE_VELOCITY, first + 1, 0);
        size_t contacts;
        double force[3];
        assert_done(pf_simulation_count_contacts(simulation, &contacts, &error));
        assert_true(pushed > 0 && contacts == 1);
        assert_done(pf_simulation_get_contacts(simulation, PF_CONTACT_FORCE, 0, force, 3, &error));
        assert_relative(fabs(force[0]),
                        component_of(simulation, PF_PARTICLE_CONTACT_FORCE, first + 1, 0), 1e-6);
        assert_relative(mass * (component_of(simulation, PF_PARTICLE_VELOCITY, first, 0) + pushed),
                        4e-4 * (10 * 1e-3 + 20 * 2e-3), 1e-9);
        assert_relative(component_of(simulation, PF_PARTICLE_ANGULAR_VELOCITY, first + 1, 0),
                        1e-8 * 30 * 4e-4 / (0.1 * mass * 0.004 * 0.004), 1e-6);
        pf_simulation_destroy(simulation);
    }
}

static void a_force_in_a_fluid_acts_as_the_same_weight(void **state) {
    (void)state;
    const char *const variants[] = {"scheme=default", "scheme=paper", post};
    for (size_t i = 0; i < sizeof variants / sizeof *variants; i++) {
        pf_simulation *pushed = start(wet, variants[i], NULL),
                      *heavy = start(wet, variants[i], "gravity=" JUMP(2, 0, -5));
        const double excess = 1000 * M_PI / 6 * pow(0.004, 3);
        step(pushed, 3);
        set_particle(pushed, PF_PARTICLE_APPLIED_FORCE, 0, VECTOR(2 * excess, 0, -5 * excess));
        step(pushed, 4);
        step(heavy, 7);
        assert_moves_as(pushed, heavy, 1e-4);
        pf_simulation_destroy(pushed);
    }
}

static void new_values_act_as_tables_that_jump(void **state) {
    (void)state;
    const struct {
        const char *table;
        int global, wall, quantity;
        double value[3], share;
    } changes[] = {
        {"gravity=" JUMP(2, 0, -5), PF_GLOBAL_GRAVITY, -1, 0, {2, 0, -5}, 1e-5},
        {"fluid.acceleration=" JUMP(1, 0, 0), PF_GLOBAL_FLUID_ACCELERATION, -1, 0, {1, 0, 0}, 1e-4},
        {"domain.boundaries.z_min={\"type\": \"wall\", \"velocity\": " JUMP(0.03, 0, 0) "}",
         0,
         Z_MIN,
         PF_WALL_VELOCITY,
         {0.03, 0, 0},
         1e-4},
        {"walls.0.angular_velocity=" JUMP(0, 0, 9),
         0,
         FIRST_WALL,
         PF_WALL_ANGULAR_VELOCITY,
         {0, 0, 9},
         1e-4},
        {"walls.0.velocity=" JUMP(0.05, 0, 0),
         0,
         FIRST_WALL,
         PF_WALL_VELOCITY,
         {0.05, 0, 0},
         1e-3}};
    for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
        pf_simulation *changed = start(wet, post, NULL),
                      *tabled = start(wet, post, changes[i].table);
        step(changed, 3);
        assert_done(
            changes[i].wall < 0
                ? pf_simulation_set_global(changed, changes[i].global, changes[i].value, 3, &error)
                : pf_simulation_set_walls(changed, changes[i].quantity, changes[i].wall,
                                          changes[i].value, 3, &error));
        step_with_copy(changed, 4);
        step(tabled, 7);
        assert_moves_as(changed, tabled, changes[i].share);
        pf_simulation_destroy(changed);
    }
}

/* The pairs must be woken and listed at the pace of the second speed. */
static void a_wall_that_is_sped_up_strikes_a_distant_ball(void **state) {
    (void)state;
    pf_simulation *simulation = start(dry, bat, "contact.restitution=0.8");
    for (int fast = 0; fast < 2; fast++) {
        assert_done(pf_simulation_set_walls(simulation, PF_WALL_VELOCITY, FIRST_WALL,
                                            VECTOR(0, 0, fast ? 0.2 : 1e-4), 3, &error));
        step(simulation, fast ? 90 : 12);
    }
    assert_relative(component_of(simulation, PF_PARTICLE_VELOCITY, 0, 2), 1.8 * 0.2, 0.01);
    pf_simulation_destroy(simulation);
}

static void a_lid_that_is_set_twice_drives_couette_flow(void **state) {
    (void)state;
    pf_simulation *simulation = start(gap, NULL, NULL);
    for (int twice = 1; twice <= 2; twice++) {
        step(simulation, 2);
        assert_done(pf_simulation_set_walls(simulation, PF_WALL_VELOCITY, Z_MAX,
                                            VECTOR(0.01 * twice, 0, 0), 3, &error));
    }
    step(simulation, 100);
    double forces[6];
    assert_done(pf_simulation_get_walls(simulation, PF_WALL_FORCE, Z_MIN, forces, 6, &error));
    assert_relative(forces[0], 0.1 * 0.02 / 0.004 * 2e-6, 1e-3);
    assert_relative(forces[3], -forces[0], 1e-3);
    assert_string_equal(info_of(simulation).wall_names[Z_MAX], "z_max");
    pf_simulation_destroy(simulation);
}

static void a_range_of_cells_is_set_and_no_other(void **state) {
    (void)state;
    pf_simulation *simulation = start(gap, NULL, NULL);
    const float flow[6] = {0.01F, 0, 0, 0, 0.02F, 0}, rise[2] = {3, -1};
    float velocity[3 * 8], pressure[8];
    step(simulation, 1);
    assert_done(pf_simulation_set_field(simulation, PF_FIELD_PRESSURE, 2, rise, 2, &error));
    assert_done(pf_simulation_set_field(simulation, PF_FIELD_VELOCITY, 3, flow, 6, &error));
    assert_done(pf_simulation_set_field(simulation, PF_FIELD_VELOCITY_ALONE, 1, flow, 6, &error));
    assert_refused(pf_simulation_set_field(simulation, PF_FIELD_SOLID, 0, rise, 2, &error), "only");
    assert_done(pf_simulation_get_field(simulation, PF_FIELD_VELOCITY, 0, velocity, 24, &error));
    assert_done(pf_simulation_get_field(simulation, PF_FIELD_PRESSURE, 0, pressure, 8, &error));
    for (int i = 0; i < 24; i++) {
        assert_near(velocity[i], i >= 3 && i < 15 ? flow[(i - 3) % 6] : 0, 1e-7);
        assert_near(pressure[i / 3], i / 3 == 2 ? 3 : 0, 1e-5);
    }
    pf_simulation_destroy(simulation);
}

static void particles_come_from_arrays_that_may_be_of_a_later_header(void **state) {
    (void)state;
    struct {
        pf_particle_arrays known;
        const double *added;
    } arrays = {PF_PARTICLE_ARRAYS_INIT, NULL};
    const double positions[] = {0.02, 0.03, 0.01, 0.03, 0.03, 0.01}, densities[] = {1000, 3000},
                 diameters[] = {0.002, 0.005};
    arrays.known =
        (pf_particle_arrays){sizeof arrays, 2, positions, densities, .diameters = diameters};
    pf_options options = tested_options();
    options.particles = &arrays.known;
    pf_simulation *simulation;
    double mass;
    assert_done(pf_simulation_create(&simulation, dry, &options, &error));
    assert_done(pf_simulation_get_particles(simulation, PF_PARTICLE_MASS, 4, &mass, 1, &error));
    assert_relative(mass, 3000 * M_PI / 6 * pow(0.005, 3), 1e-9);
    assert_refused(pf_simulation_get_walls(simulation, 99, 0, &mass, 1, &error), "no quantity 99");
    assert_refused(pf_simulation_set_walls(simulation, PF_WALL_VELOCITY, 6, positions, 3, &error),
                   "6 faces and walls");
    assert_refused(pf_simulation_get_global(simulation, PF_GLOBAL_GRAVITY, &mass, 1, &error),
                   "not 3");
    pf_simulation_destroy(simulation);
    assert_refused(pf_simulation_restore(&simulation, ".", &options, &error), "or particles");
    arrays.known.count = SIZE_MAX;
    assert_refused(pf_simulation_create(&simulation, dry, &options, &error), "the limit is");
    arrays.added = densities;
    assert_refused(pf_simulation_create(&simulation, dry, &options, &error), "does not have");
    arrays.known.size = 0;
    assert_refused(pf_simulation_create(&simulation, dry, &options, &error), "ARRAYS_INIT");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_balls_gain_the_impulse_that_one_is_given),
        cmocka_unit_test(a_force_in_a_fluid_acts_as_the_same_weight),
        cmocka_unit_test(new_values_act_as_tables_that_jump),
        cmocka_unit_test(a_wall_that_is_sped_up_strikes_a_distant_ball),
        cmocka_unit_test(a_lid_that_is_set_twice_drives_couette_flow),
        cmocka_unit_test(a_range_of_cells_is_set_and_no_other),
        cmocka_unit_test(particles_come_from_arrays_that_may_be_of_a_later_header)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
