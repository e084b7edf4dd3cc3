/* Bad values are refused with their key and cause, and likely slips are pointed out. */
#include <unistd.h>

#include "host/base/buffer.h"
#include "host/case/limits.h"
#include "tests/unit/test_case_support.h"

typedef struct {
    const char *settings[4]; /* at most three, so that NULL ends them */
    const char *message;
} example;

#define assert_all_refused(examples)                \
    for (size_t i = 0; i < COUNT_OF(examples); i++) \
    assert_refused((examples)[i].settings, (examples)[i].message)

static void values_of_the_wrong_kind_or_range(void **state) {
    (void)state;
    static const example examples[] = {
        {{"fluid.density=-1"}, "fluid.density: expected a number above 0, found -1"},
        {{"fluid.density=1e999"}, "fluid.density: this is beyond the limit"},
        {{"fluid.density=1e-99"}, "fluid.density: this is under the limit"},
        {{"domain.dx=1 mm"}, "domain.dx: expected a number in SI units"},
        {{"gravity=-9.81"}, "gravity: expected a list of 3 numbers, found -9.81"},
        {{"gravity=[0, 0, null]"}, "gravity.2: expected a number, found null"},
        {{"fluid.initial_velocity_gradient=[[0, 0, 0]]"}, "3 rows of 3 numbers, found a list of 1"},
        {{"contact.restitution=0"}, "above 0 and at most 1, found 0"},
        {{"contact.restitution=1.01"}, "above 0 and at most 1, found 1.01"},
        {{"contact.lubrication=1"}, "expected true or false"},
        {{"scheme=Paper"}, "scheme: unknown value \"Paper\". Did you mean \"paper\"?"},
        {{"particles.0.motion=fixed"}, "The choices are: free, prescribed"},
        {{"particles.0.count=2.5"}, "particles.0.count: expected a whole number"},
        {{"particles.0.count=1", "particles.0.seed=-1"}, "from 0 to 4294967295, found -1"},
        {{"particles={}"}, "particles: expected a list"},
        {{"time.end=null"}, "case:4:3: time: the key \"end\" is missing"},
        {{"fluid.kinematic_viscosity=null"}, "\"kinematic_viscosity\" or \"dynamic_viscosity\""},
        {{"contact={\"restitution\": 1, \"normal_damping\": 0}"}, "not both"},
        {{"contact={\"collision_time\": 1, \"normal_stiffness\": 1}"}, "not both"},
        {{"format=0"}, "format: expected a whole number equal to 1"},
        {{"format=2"}, "format 2, but this version of pebbleflow reads up to format 1"}};
    assert_all_refused(examples);
}

static void boxes_that_make_no_sense(void **state) {
    (void)state;
    static const example examples[] = {
        {{"domain.dx=null"}, "a fluid needs a cell width"},
        {{"domain.dx=0.003"}, "size of 0.099 or 0.102, or a dx of 0.0028571428571429"},
        {{"domain.size.2=0.16000001"}, "domain.size.2: 0.16000001 m is 160.00001 cells"},
        {{"domain.boundaries.x_max=periodic"}, "x_max is periodic, so x_min must be too"},
        {{"domain.boundaries.y.velocity=[0, 1, 0]"}, "y.velocity: a wall only moves along itself"},
        {{"domain.boundaries.y={\"type\": \"slip\", \"velocity\": [1, 0, 0]}"}, "only a wall or"},
        {{"domain.boundaries.z_max=inlet"}, "into the box: at z_max, with z below 0"},
        {{"domain.boundaries.x_min={\"type\": \"inlet\", \"velocity\": [1, 0, 0]}"}, "no way out"},
        {{"domain.boundaries.x_max=outlet", "fluid=null"}, "needs a \"fluid\""},
        {{"fluid=null", "particles.0.count=0"}, "nothing to simulate"}};
    assert_all_refused(examples);
    pf_case spec = accept_base(SETTINGS("domain.dx=0.0028571428571429"));
    assert_near(spec.domain.size.z / spec.domain.dx, 56, 1e-6);
    pf_case_destroy(&spec);
}

static void shapes_and_particles_that_make_no_sense(void **state) {
    (void)state;
    static const example examples[] = {
        {{"shapes.ball.points=[[0, 0, 0, 0]]"}, "points.0.3: expected a number above 0"},
        {{"shapes.ball.points=[[0, 0, 0, 1e-6], [0.01, 0, 0, 1e-6]]"}, "shapes.ball.points: "},
        {{"shapes.ball.sphero_radius=0.004"}, "is not under 0.00375 m"},
        {{"shapes.ball.file=absent.json"}, "shapes.ball.file: cannot read"},
        {{"shapes.ball.file=loop.json"},
         "loop.json:1:2: file: a shape file holds the shape itself"},
        {{"particles.0.shape=bal"}, "\"shapes\" has no \"bal\". Did you mean \"ball\"?"},
        {{"particles.0.density=null"}, "particles.0: the key \"density\" is missing"},
        {{"particles.0.seed=3"}, "only has a meaning beside \"count\""},
        {{"particles.0.scale=[1, 2]"}, "only particles placed by \"count\" take a range"},
        {{"particles.0.count=2", "particles.0.scale=[2, 1]"}, "smaller number must come first"},
        {{"particles.0.orientation=[0, 0, 0, 0]"}, "a quaternion cannot be 0"},
        {{"particles.0.position.0=-0.01"}, "position.0: -0.01 m is outside the box"},
        {{"particles.0.count=2", "particles.0.region=[[0, 0, 0], [0.1, 0.2, 0.1]]"}, "region.1.1"},
        {{"particles.0.count=2", "particles.0.region=[[0, 0, 0.1], [0, 0, 0]]"}, "z is higher"}};
    const char loop[] = "{\"file\": \"loop.json\"}";
    write_scratch("loop.json", loop, strlen(loop));
    assert_all_refused(examples);
}

static void settings_that_cannot_be_applied(void **state) {
    (void)state;
    static const example examples[] = {
        {{"fluid.density"}, "setting \"fluid.density\": expected PATH=VALUE"},
        {{"fluid..density=1"}, "the path has an empty part"},
        {{"fluid.densty=null"}, "unknown key \"densty\". Did you mean \"density\"?"},
        {{"particles.2.density=1"}, "\"2\" is not an index of this list of 1"},
        {{"gravity.z=1"}, "\"z\" is not an index"},
        {{"time.end.x=1"}, "time.end: this is a single value"},
        {{"particles.0.orientation.0=1"}, "set it whole"},
        {{"gravity=[0, 0"}, "setting \"gravity=[0, 0\": value:1:6: expected ',' or ']'"},
        {{"description=\xff"}, "not UTF-8"}};
    assert_all_refused(examples);
}

static void unit_slips_are_named_in_the_errors_they_cause(void **state) {
    (void)state;
    static const char *const slips[] = {"domain.dx=1", "domain.size=[100, 100, 160]",
                                        "shapes.ball.diameter=15", "shapes.ball.sphero_radius=0.5",
                                        "particles.0.position=[50, 50, 120]"};
    for (size_t i = 0; i < COUNT_OF(slips); i++)
        assert_refused(SETTINGS(slips[i]), "is it in millimetres?");
}

static void doubtful_values_get_one_warning(void **state) {
    (void)state;
    static const example examples[] = {
        {{"fluid.density=0.96"}, "fluid.density: 0.96 kg/m3 is very light"},
        {{"particles.0.density=2.65"}, "If it is in g/cm3, write 2650"},
        {{"fluid.kinematic_viscosity=0.058"}, "give it as \"dynamic_viscosity\""},
        {{"fluid.density=998", "fluid.kinematic_viscosity=1e-3"}, "\"dynamic_viscosity\""},
        {{"fluid.dynamic_viscosity=1e-6"}, "give it as \"kinematic_viscosity\""},
        {{"domain.size=[100, 100, 160]", "domain.dx=1"}, "millimetres"},
        {{"gravity.2=-981"}, "cm/s2"},
        {{"particles.0.orientation=[90, 0, 0, 1]"}, "was normalised"},
        {{"particles.0.motion=prescribed", "particles.0.position.2=-1"}, "outside the box"},
        {{"domain.boundaries={\"x_min\": \"slip\", \"x_max\": \"slip\", \"x\": \"periodic\"}"},
         "domain.boundaries.x: this has no effect"},
        {{"fluid.density=1.2", "fluid.kinematic_viscosity=1.5e-5"}, NULL},
        {{"fluid.density=970", "fluid.dynamic_viscosity=0.373"}, NULL},
        {{"fluid.density=1260", "fluid.kinematic_viscosity=1.1e-3"}, NULL},
        {{"domain.boundaries.x=periodic", "particles.0.position.0=-1e-25"}, NULL}};
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        pf_warnings warnings = {0};
        pf_case spec = accept_bytes(base_case, strlen(base_case), examples[i].settings, &warnings);
        assert_int_equal(warnings.count, examples[i].message != NULL);
        if (examples[i].message) assert_contains(warnings.text[0], examples[i].message);
        pf_case_destroy(&spec);
    }
}

static void assert_long_list_refused(const char *path, const char *item, int count,
                                     const char *message) {
    pf_buffer buffer = {0};
    pf_buffer_format(&buffer, "%s=[", path);
    for (int i = 0; i < count; i++) pf_buffer_add(&buffer, item);
    pf_buffer_add(&buffer, "]");
    char *setting = pf_buffer_finish(&buffer);
    assert_refused(SETTINGS(setting), message);
    free(setting);
}

static void limits_hold(void **state) {
    (void)state;
    assert_refused(SETTINGS("domain.size=[1.024, 1.024, 2.032]"), "the limit is under 2130706432");
    pf_case spec =
        accept_base(SETTINGS("domain.size=[1.024, 1.024, 2.031]", "particles.0.count=1e7"));
    assert_int_equal(spec.groups[0].count, PF_MAX_PARTICLES);
    pf_case_destroy(&spec);
    assert_refused(SETTINGS("particles.1={\"shape\": \"ball\", \"density\": 900, \"count\": 1e7}"),
                   "this makes 10000001 particles");
    assert_long_list_refused("shapes.ball.points", "[0, 0, 0, 1],", PF_MAX_SHAPE_POINTS + 1,
                             "a list of 1 to 1024 rows");
    assert_long_list_refused("particles", "{},", PF_MAX_ENTRIES + 1, "limit of 250000 entries");
    assert_long_list_refused("gravity", "0,", PF_MAX_JSON_VALUES, "limit of 16000000 values");
    const pf_path huge = write_scratch("huge.json", "{", 1);
    pf_error error;
    assert_int_equal(truncate(huge.text, PF_MAX_JSON_BYTES + 1), 0);
    assert_false(pf_case_load(&spec, huge.text, NULL, &error));
    assert_contains(error.message, "larger than the limit of 256 MiB");
}

static void a_caller_can_forbid_other_files(void **state) {
    (void)state;
    const pf_case_options options = {.refuse_files = true};
    pf_case spec;
    pf_error error;
    assert_false(pf_case_load(&spec, DATA_FOLDER "/format1_case.json", &options, &error));
    assert_contains(error.message, "shapes.pebble.file: this case may not name other files");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_of_the_wrong_kind_or_range),
        cmocka_unit_test(boxes_that_make_no_sense),
        cmocka_unit_test(shapes_and_particles_that_make_no_sense),
        cmocka_unit_test(settings_that_cannot_be_applied),
        cmocka_unit_test(unit_slips_are_named_in_the_errors_they_cause),
        cmocka_unit_test(doubtful_values_get_one_warning),
        cmocka_unit_test(limits_hold),
        cmocka_unit_test(a_caller_can_forbid_other_files)};
    return cmocka_run_group_tests(tests, make_scratch_folder, remove_scratch_folder);
}
