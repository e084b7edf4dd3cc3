/* Good cases give the right values. */
#include "host/case/shapes.h"
#include "tests/unit/test_case_support.h"

static pf_case load_frozen(void) {
    pf_case spec;
    pf_error error;
    pf_warnings warnings = {0};
    const pf_case_options options = {.warnings = &warnings};
    require(pf_case_load(&spec, DATA_FOLDER "/format1_case.json", &options, &error), "%s",
            error.message);
    require(warnings.count == 0, "%s", warnings.text[0]);
    return spec;
}

static void frozen_case_gives_its_box_and_fluid(void **state) {
    (void)state;
    pf_case spec = load_frozen();
    const pf_face_type types[] = {PF_FACE_INLET,    PF_FACE_OUTLET, PF_FACE_PERIODIC,
                                  PF_FACE_PERIODIC, PF_FACE_SLIP,   PF_FACE_WALL};
    assert_string_equal(spec.description, "Pebbles in a channel, 20 \u00b0C");
    assert_vector(spec.domain.size, 0.1, 0.05, 0.16);
    assert_exactly(spec.domain.dx, 0.001);
    for (int i = 0; i < PF_FACES; i++) assert_int_equal(spec.domain.faces[i].type, types[i]);
    assert_vector(spec.domain.faces[0].velocity, 0.02, 0, 0);
    assert_vector(spec.domain.faces[5].velocity, 0.01, 0, 0);
    assert_true(spec.fluid.present);
    assert_exactly(spec.fluid.density, 960);
    assert_exactly(spec.fluid.kinematic_viscosity, 0.058 / 960);
    assert_vector(spec.fluid.initial_velocity, 0.02, 0, 0);
    assert_vector(spec.fluid.initial_velocity_gradient.x, 0, 0, 0.125);
    assert_vector(spec.fluid.initial_velocity_gradient.z, 0.5, 0, 0);
    assert_vector(spec.fluid.acceleration, 0.003, 0, 0);
    assert_vector(spec.gravity, 0, 0, -9.81);
    pf_case_destroy(&spec);
}

static void frozen_case_gives_its_times_and_contacts(void **state) {
    (void)state;
    pf_case spec = load_frozen();
    assert_exactly(spec.time.end, 1.3);
    assert_exactly(spec.time.dt, 2e-4);
    assert_exactly(spec.time.dem_dt, 1e-5);
    assert_false(pf_is_set(spec.contact.collision_time) || pf_is_set(spec.contact.restitution));
    assert_exactly(spec.contact.normal_stiffness, 1000);
    assert_exactly(spec.contact.tangential_stiffness, 300);
    assert_exactly(spec.contact.normal_damping, 0.02);
    assert_exactly(spec.contact.tangential_damping, 0.01);
    assert_exactly(spec.contact.friction, 0.5);
    assert_true(spec.contact.lubrication && !spec.contact.missing_link_force);
    assert_int_equal(spec.scheme, PF_SCHEME_PAPER);
    assert_exactly(spec.output.particles_every, 0.01);
    assert_exactly(spec.output.fields_every, 0);
    assert_exactly(spec.output.checkpoint_every, 0.5);
    pf_case_destroy(&spec);
}

static void frozen_case_gives_its_shapes_by_name(void **state) {
    (void)state;
    pf_case spec = load_frozen();
    assert_int_equal(spec.shape_count, 3);
    assert_string_equal(spec.shapes[0].name, "ball");
    assert_string_equal(spec.shapes[1].name, "grain");
    assert_string_equal(spec.shapes[2].name, "pebble");
    assert_relative(spec.shapes[0].shape.volume, PF_PI / 6 * pow(0.015, 3), 1e-6);
    assert_exactly(spec.shapes[0].sphero_radius, 0);
    assert_relative(pf_shape_equivalent_radius(&spec.shapes[1].shape), 0.002, 1e-6);
    assert_exactly(spec.shapes[1].sphero_radius, 1e-4);
    assert_relative(spec.shapes[2].shape.volume, 2e-6, 1e-12);
    assert_exactly(spec.shapes[2].sphero_radius, 2e-4);
    pf_case_destroy(&spec);
}

static void frozen_case_gives_its_particles(void **state) {
    (void)state;
    pf_case spec = load_frozen();
    assert_int_equal(spec.group_count, 4);
    const pf_case_particles *one = &spec.groups[0], *many = &spec.groups[1];
    assert_true(one->shape == 0 && !one->random && one->count == 1 && one->has_orientation);
    assert_true(one->density == 1120 && one->scale[0] == 0.5 && one->scale[1] == 0.5);
    assert_true(one->orientation.w == 0.6 && one->motion == PF_MOTION_PRESCRIBED);
    assert_vector(one->orientation, 0, 0.8, 0);
    assert_vector(one->position, 0.05, 0.025, 0.1275);
    assert_vector(one->velocity, 0, 0, -0.01);
    assert_vector(one->angular_velocity, 1, 2, 3);
    assert_true(many->shape == 2 && many->random && many->count == 30 && !many->has_orientation);
    assert_true(many->seed == 4000000000U && many->scale[0] == 0.8 && many->scale[1] == 1.2);
    assert_vector(many->region[0], 0.01, 0, 0.02);
    assert_vector(many->region[1], 0.09, 0.05, 0.1);
    const pf_case_particles *full = &spec.groups[2], *bare = &spec.groups[3];
    assert_true(full->shape == 0 && full->density == 2500 && full->scale[1] == 1.5);
    assert_vector(full->position, 0.02, 0.01, 0.14);
    assert_vector(full->orientation, 1, 0, 0);
    assert_vector(full->velocity, 0.1, 0.2, -0.3);
    assert_vector(full->angular_velocity, 4, 5, 6);
    assert_true(bare->shape == 1 && bare->density == 2650 && bare->scale[1] == 1);
    assert_true(bare->count == 1 && !bare->has_orientation && bare->orientation.w == 1);
    pf_case_destroy(&spec);
}

static void frozen_case_is_written_without_its_files(void **state) {
    (void)state;
    char *json = into_json(load_frozen());
    assert_null(strstr(json, "\"file\""));
    assert_contains(json, "[0.003, 0, 0, 2.5e-05]");
    assert_same_case(accept_bytes(json, strlen(json), NULL, NULL), load_frozen());
    free(json);
}

static void frozen_shape_file_loads_alone(void **state) {
    (void)state;
    pf_case_shape shape;
    pf_error error;
    require(pf_shape_file_load(&shape, DATA_FOLDER "/format1_shape.json", &error), "%s",
            error.message);
    assert_int_equal(shape.shape.point_count, 2);
    assert_relative(shape.shape.volume, 1e-6, 1e-12);
    assert_exactly(shape.sphero_radius, 2e-4);
    pf_case_shape_destroy(&shape);
    assert_false(pf_shape_file_load(&shape, DATA_FOLDER "/format1_case.json", &error));
    assert_contains(error.message, "format1_case.json:6:3: domain: unknown key");
}

static void keys_left_out_take_their_defaults(void **state) {
    (void)state;
    pf_case spec = accept_base(SETTINGS("particles.0.count=3"));
    const pf_case_contact *contact = &spec.contact;
    for (int i = 0; i < PF_FACES; i++) assert_int_equal(spec.domain.faces[i].type, PF_FACE_WALL);
    assert_vector(spec.gravity, 0, 0, 0);
    assert_false(pf_is_set(spec.time.dt) || pf_is_set(spec.time.dem_dt));
    assert_false(pf_is_set(contact->collision_time) || pf_is_set(contact->normal_stiffness));
    assert_false(pf_is_set(contact->tangential_stiffness) || pf_is_set(contact->normal_damping));
    assert_true(contact->restitution == 0.9 && contact->friction == 0.3);
    assert_true(contact->tangential_damping == 0);
    assert_true(contact->lubrication && contact->missing_link_force);
    assert_true(spec.output.particles_every == 0.01 && spec.output.fields_every == 0.2);
    assert_true(!pf_is_set(spec.output.checkpoint_every) && spec.scheme == PF_SCHEME_DEFAULT);
    assert_true(spec.groups[0].seed == 1 && spec.groups[0].motion == PF_MOTION_FREE);
    assert_vector(spec.groups[0].region[0], 0, 0, 0);
    assert_vector(spec.groups[0].region[1], 0.1, 0.1, 0.16);
    pf_case_destroy(&spec);
    spec = accept_base(SETTINGS("scheme=paper"));
    assert_false(spec.contact.lubrication);
    pf_case_destroy(&spec);
}

static void either_fluid_or_particles_may_be_absent(void **state) {
    (void)state;
    pf_case spec = accept_base(SETTINGS("fluid=null", "domain.dx=null"));
    assert_false(spec.fluid.present || pf_is_set(spec.domain.dx));
    pf_case_destroy(&spec);
    spec = accept_base(SETTINGS("particles=null", "shapes=null"));
    assert_true(spec.group_count == 0 && spec.shape_count == 0);
    assert_same_case(spec, accept_base(SETTINGS("particles=[]", "shapes={}")));
}

static void settings_reach_any_part_in_order(void **state) {
    (void)state;
    pf_case spec = accept_base(
        SETTINGS("particles.0.position.2=0.03", "gravity.2=-9.81",
                 "fluid.initial_velocity_gradient.0.2=4", "contact.friction=0.1",
                 "contact.friction = 0.2", "description=12", "shapes.d0.diameter=0.01",
                 "particles.1={\"shape\": \"d0\", \"density\": 900}", "particles.1.count=5"));
    assert_vector(spec.groups[0].position, 0.05, 0.05, 0.03);
    assert_vector(spec.gravity, 0, 0, -9.81);
    assert_vector(spec.fluid.initial_velocity_gradient.x, 0, 0, 4);
    assert_exactly(spec.contact.friction, 0.2);
    assert_string_equal(spec.description, "12");
    assert_true(spec.group_count == 2 && spec.groups[1].count == 5 && spec.groups[1].shape == 1);
    pf_case_destroy(&spec);
}

static void settings_reach_into_short_forms_and_dotted_names(void **state) {
    (void)state;
    pf_case spec = accept_base(SETTINGS(
        "domain.boundaries.z=inlet", "domain.boundaries.z_max=outlet",
        "domain.boundaries.z_min.velocity.2=0.5", "shapes={\"d0.5\": {\"diameter\": 0.0005}}",
        "shapes.d0.5.diameter=0.004", "particles.0.shape=d0.5"));
    assert_int_equal(spec.domain.faces[4].type, PF_FACE_INLET);
    assert_vector(spec.domain.faces[4].velocity, 0, 0, 0.5);
    assert_relative(pf_shape_equivalent_radius(&spec.shapes[0].shape), 0.002, 1e-6);
    pf_case_destroy(&spec);
}

static void a_setting_replaces_the_key_it_excludes(void **state) {
    (void)state;
    pf_case spec = accept_base(SETTINGS("fluid.dynamic_viscosity=0.096", "contact.restitution=0.5",
                                        "contact.normal_damping=2", "contact.normal_stiffness=100",
                                        "contact.collision_time=1e-3"));
    assert_exactly(spec.fluid.kinematic_viscosity, 0.096 / 960);
    assert_true(spec.contact.normal_damping == 2 && !pf_is_set(spec.contact.restitution));
    assert_true(spec.contact.collision_time == 1e-3 && !pf_is_set(spec.contact.normal_stiffness));
    pf_case_destroy(&spec);
    assert_same_case(accept_base(SETTINGS("time.dt=1", "time.dt=null", "contact.friction=null")),
                     accept_base(NULL));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frozen_case_gives_its_box_and_fluid),
        cmocka_unit_test(frozen_case_gives_its_times_and_contacts),
        cmocka_unit_test(frozen_case_gives_its_shapes_by_name),
        cmocka_unit_test(frozen_case_gives_its_particles),
        cmocka_unit_test(frozen_case_is_written_without_its_files),
        cmocka_unit_test(frozen_shape_file_loads_alone),
        cmocka_unit_test(keys_left_out_take_their_defaults),
        cmocka_unit_test(either_fluid_or_particles_may_be_absent),
        cmocka_unit_test(settings_reach_any_part_in_order),
        cmocka_unit_test(settings_reach_into_short_forms_and_dotted_names),
        cmocka_unit_test(a_setting_replaces_the_key_it_excludes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
