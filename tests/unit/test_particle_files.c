/* Particle files as other programs write them. Those named liggghts_* were written by LIGGGHTS 3.8:
   eight balls of two types that have rolled several times round a periodic box. */
#include "host/base/buffer.h"
#include "tests/unit/test_case_support.h"

#define FROM_FILE "particles.0.file=p.txt"
#define DUMP_HEAD(count) "ITEM: TIMESTEP\n7\nITEM: NUMBER OF ATOMS\n" #count "\n"
#define DUMP_BOX "ITEM: BOX BOUNDS ff ff ff\n0 0.1\n0 0.1\n0 0.16\n"
#define DUMP(count, columns) DUMP_HEAD(count) DUMP_BOX "ITEM: ATOMS " columns "\n"
#define DATA_HEAD "balls\n\n2 atoms\n1 atom types\n0 0.1 xlo xhi\n0 0.1 ylo yhi\n0 0.16 zlo zhi\n\n"
#define LIGGGHTS_BOX                                                \
    "domain.size=[0.02,0.02,0.03]", "domain.boundaries.x=periodic", \
        "domain.boundaries.y=periodic", "particles.0.offset=[0.01,0.01,0]"

static pf_case accept_file(const char *text, const char *setting, pf_warnings *warnings) {
    write_scratch("p.txt", text, strlen(text));
    return accept_bytes(base_case, strlen(base_case), SETTINGS(FROM_FILE, setting), warnings);
}

static void assert_file_refused(const char *text, const char *setting, const char *message) {
    write_scratch("p.txt", text, strlen(text));
    assert_refused(SETTINGS(FROM_FILE, setting), message);
}

static void assert_two_balls(pf_case spec, const char *text) {
    const pf_vec places[] = {{0.02, 0.03, 0.04}, {0.05, 0.06, 0.08}};
    require(spec.group_count == 2, "%d particles from %s", spec.group_count, text);
    for (int i = 0; i < 2; i++)
        require(pf_norm(pf_sub(spec.groups[i].position, places[i])) < 1e-15 &&
                    fabs(spec.groups[i].scale[0] * 0.015 - (i ? 0.006 : 0.01)) < 1e-12,
                "particle %d of %s", i, text);
    pf_case_destroy(&spec);
}

static void every_form_gives_the_same_balls_without_a_warning(void **state) {
    (void)state;
    static const char *const files[][2] = {
        {"x,y,z,fx,tz,Radius\n0.02,0.03,0.04,0,0,0.005\n0.05,0.06,0.08,0,0,0.003\n"},
        {"id,type,ix,x,y,z,r\n1,1,0,0.02,0.03,0.04,0.005\n2,1,0,0.05,0.06,0.08,0.003\n"},
        {"\"radii\",\"f:0\",\"Points:0\",\"Points:1\",\"Points:2\"\n0.005,1,0.02,0.03,0.04\n"
         "0.003,1,0.05,0.06,0.08\n"},
        {"TimeStep,Time,Points_0,Points_1,Points_2,Points_Magnitude,d\n0,0,0,0,0,0,1\n"
         "1,0.5,0.02,0.03,0.04,1,0.01\n1,0.5,0.05,0.06,0.08,1,0.006\n"},
        {"Unnamed: 0,pos_x,pos_y,pos_z,radius\n0,0.02,0.03,0.04,0.005\n1,0.05,0.06,0.08,0.003\n"},
        {"x,y,z,diameter\nmm,[mm],cm,\u00b5m\n20,30,4,10000\n50,60,8,6000\n"},
        {"x (mm);y (mm);z (mm);r (mm)\n20;30;40;5,0\n50;60;80;3,0\n"},
        {"x y z r\n20 30 40 5\n  50\t60   80 3 \n", "particles.0.unit=0.001"},
        {"# my x y z data\n# x (mm) y (mm) z (mm) r (mm)\n20 30 40 5\n50 60 80 3\n"},
        {"x,y,z,r\n0,0.01,0.02,0.005\n0.03,0.04,0.06,0.003\n",
         "particles.0.offset=[0.02,0.02,0.02]"},
        {"#format x_y_z_r\n0.02\t0.03\t0.04\t0.005\n0.05\t0.06\t0.08\t0.003\n"},
        {"#format "
         "id_x_y_z_r_matId\n0\t0.02\t0.03\t0.04\t0.005\t0\n1\t0.05\t0.06\t0.08\t0.003\t0\n"},
        {"##PERIODIC:: 1 1 1\n0.02 0.03 0.04 0.005 -1\n0.05 0.06 0.08 0.003 -1\n",
         "particles.0.columns=[\"x\",\"y\",\"z\",\"radius\",\"clumpId\"]"},
        {"0.02,0.03,0.04,a,0.01\n0.05,0.06,0.08,b,0.006\n",
         "particles.0.columns=[\"x\",\"y\",\"z\",\"_\",\"diameter\"]"},
        {"a,b,c,size\n20,30,40,5\n50,60,80,3\n",
         "particles.0.columns=[\"x (mm)\",\"y (mm)\",\"z (mm)\",\"r (mm)\"]"},
        {DUMP(1, "id x y z radius") "1 0 0 0 1\n" DUMP(
            2, "id type x y z ix iy iz radius") "9 1 0.05 0.06 0.08 0 0 0 0.003\n"
                                                "4 1 0.02 0.03 0.04 0 0 0 0.005\n"},
        {DUMP(2, "xs ys zs diameter") "0.2 0.3 0.25 0.01\n0.5 0.6 0.5 0.006\n"},
        {"ITEM: UNITS\ncgs\n" DUMP_HEAD(2) "ITEM: BOX BOUNDS pp pp ff\n0 10\n0 10\n0 16\n"
                                           "ITEM: ATOMS xu yu zu radius\n32 -7 4 0.5\n5 6 8 0.3\n"},
        {DATA_HEAD "Atoms # sphere\n\n2 1 0.006 900 0.05 0.06 0.08 # small\n"
                   "1 1 0.01 900 0.02 0.03 0.04\n"}};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        pf_warnings warnings = {0};
        assert_two_balls(accept_file(files[i][0], files[i][1], &warnings), files[i][0]);
        require(warnings.count == 0, "%s", warnings.text[0]);
    }
}

static void what_liggghts_writes_is_one_bed(void **state) {
    (void)state;
    static const char *const files[] = {"particles.0.file=" DATA_FOLDER "/liggghts_bed.dump",
                                        "particles.0.file=" DATA_FOLDER "/liggghts_bed.dump.gz",
                                        "particles.0.file=" DATA_FOLDER "/liggghts_scaled.dump"};
    pf_case exact =
        accept_base(SETTINGS(("particles.0.file=" DATA_FOLDER "/liggghts_bed.data"), LIGGGHTS_BOX));
    assert_int_equal(exact.group_count, 8);
    assert_near(exact.groups[0].position.x, 0.0123425762860315, 1e-15);
    assert_near(exact.groups[5].angular_velocity.x, -19.862765166585685, 0);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        pf_case spec = accept_base(SETTINGS(files[i], LIGGGHTS_BOX));
        assert_int_equal(spec.group_count, 8);
        for (int id = 0; id < 8; id++) {
            const pf_case_particles *a = &spec.groups[id], *b = &exact.groups[id];
            assert_below(pf_norm(pf_sub(a->position, b->position)), 2e-7);
            assert_below(pf_norm(pf_sub(a->velocity, b->velocity)), 1e-6);
            assert_below(pf_norm(pf_sub(a->angular_velocity, b->angular_velocity)), 1e-4);
            assert_relative(a->scale[0], b->scale[0], 1e-12);
            assert_relative(a->density, b->density, 1e-5);
        }
        pf_case_destroy(&spec);
    }
    pf_case_destroy(&exact);
    assert_refused(SETTINGS(files[0]), "add \"offset\": [0.01, 0.01, 0]");
}

static void quaternions_are_known_by_their_names(void **state) {
    (void)state;
    static const char *const files[] = {
        DUMP(1, "x y z quati quatj quatk quatw") "0 0 0 0.8 0 0 0.6\n",
        DUMP(1, "x y z quat1 quat2 quat3 quat4") "0 0 0 0.6 0.8 0 0\n"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        pf_case spec = accept_file(files[i], NULL, NULL);
        assert_near(spec.groups[0].orientation.w, 0.6, 1e-15);
        assert_near(spec.groups[0].orientation.x, 0.8, 1e-15);
        pf_case_destroy(&spec);
    }
}

static void types_pick_keys_or_are_pointed_out(void **state) {
    (void)state;
    const char file[] = "type,x,y,z\n1,0,0,0\n2,0,0,0\n";
    pf_warnings warnings = {0};
    pf_case spec = accept_file(
        file, "particles.0.types={\"1\": {}, \"2\": {\"density\": 9, \"motion\": \"prescribed\"}}",
        NULL);
    assert_true(spec.groups[0].density == 1120 && spec.groups[0].motion == PF_MOTION_FREE);
    assert_true(spec.groups[1].density == 9 && spec.groups[1].motion == PF_MOTION_PRESCRIBED);
    pf_case_destroy(&spec);
    spec = accept_file(file, "shapes.2={\"diameter\": 0.01}", &warnings);
    assert_string_equal(spec.shapes[spec.groups[1].shape].name, "2");
    assert_int_equal(warnings.count, 0);
    pf_case_destroy(&spec);
    spec = accept_file(file, NULL, &warnings);
    assert_contains(warnings.text[0], "several types");
    pf_case_destroy(&spec);
    assert_file_refused(file, "particles.0.types={\"1\": {}}", "\"types\" has no \"2\"");
}

static void a_column_that_may_matter_is_refused_unless_ignored(void **state) {
    (void)state;
    static const char *const columns[][2] = {
        {"size", "a size"},        {"particle radius", "a size"},   {"raduis", "Did you mean"},
        {"c_q[1]", "orientation"}, {"shapex", "own proportions"},   {"u", "a velocity"},
        {"v_3", "count from 1"},   {"bulk density", "a mass"},      {"mol", "clumps"},
        {"angmomx", "is not 0"},   {"mass", "a density of 1.7e+06"}};
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        char file[100], ignore[100];
        pf_format(file, sizeof file, "x,y,z,tz,%s\n0,0,0,0,3\n", columns[i][0]);
        pf_format(ignore, sizeof ignore, "particles.0.ignore=[\"%s\"]", columns[i][0]);
        assert_file_refused(file, NULL, columns[i][1]);
        pf_case spec = accept_file(file, ignore, NULL);
        assert_true(spec.groups[0].scale[0] == 1 && spec.groups[0].density == 1120);
        pf_case_destroy(&spec);
    }
}

static void damaged_files_are_refused_with_the_cause(void **state) {
    (void)state;
    static const char *const files[][2] = {
        {"0.02 0.02 0.02 0.005\n", "Name the 4 columns in the case, as in \"columns\""},
        {DUMP(2, "id x y z") "1 0 0 0\n", "states 2 atoms, but has 1 rows here. Is it cut short?"},
        {DUMP(2, "id x y z") "1 0 0 0\n2 0 0", "Is the file cut short?"},
        {DUMP(1, "id x y z") "1 0 0 0\n" DUMP_HEAD(1), "its last frame has no"},
        {DUMP(999999999999, "id x y z") "1 0 0 0\n", "states 999999999999 atoms"},
        {DUMP(2, "id x y z") "1 0 0 0\n1 0 0 0\n", "the id 1 is given twice"},
        {DUMP_HEAD(
             1) "ITEM: BOX BOUNDS xy xz yz pp pp pp\n0 1 0.5\n0 1 0\n0 1 0\nITEM: ATOMS x y z\n",
         "tilted"},
        {DATA_HEAD, "no section \"Atoms\""},
        {DATA_HEAD "Atoms # full\n\n1 1 1 0 0 0 0\n", "atom styles"},
        {DATA_HEAD "Atoms\n\n1 1 0 0 0\n2 1 0 0 0\n\nVelocities\n\n1 0 0 0\n3 0 0 0\n", "ids of"},
        {"x,y,z,r,diameter\n0,0,0,1,1\n", "not half the diameter"},
        {"xs,ys,zs\n0,0,0\n", "a box that the file does not give"},
        {"x (mm),y,z\ncm,,\n0,0,0\n", "another unit"},
        {"\x1f\x8b\x08", "cut short"},
        {"# vtk DataFile Version 3.0\n", "a VTK file, not a particle file"}};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_file_refused(files[i][0], NULL, files[i][1]);
    pf_buffer wide = {0};
    pf_buffer_add(&wide, "x,y,z");
    for (int i = 3; i < 257; i++) pf_buffer_format(&wide, ",c%d", i);
    char *text = pf_buffer_finish(&wide);
    require(text, "out of memory");
    assert_file_refused(text, NULL, "the limit of 256 columns");
    free(text);
}

static void a_file_in_the_wrong_place_is_sent_to_the_right_one(void **state) {
    (void)state;
    assert_refused(SETTINGS("shapes.ball={\"file\": \"" DATA_FOLDER "/fuzz_seed_mesh.obj\"}"),
                   "a mesh, not a shape file. Make a shape file of it with `pebbleflow fit`");
    pf_case spec;
    pf_error error;
    assert_false(pf_case_load(&spec, DATA_FOLDER "/format1_checkpoint.pfc", NULL, &error));
    assert_contains(error.message, "a checkpoint, not a case");
    assert_contains(error.message, "--resume");
    assert_false(pf_case_load(&spec, DATA_FOLDER "/liggghts_bed.dump", NULL, &error));
    assert_contains(error.message, "in an entry of a case's \"particles\"");
}

static void a_periodic_axis_wraps_a_start(void **state) {
    (void)state;
    pf_case spec =
        accept_base(SETTINGS("domain.boundaries.y=periodic", "particles.0.position.1=-0.32"));
    assert_near(spec.groups[0].position.y, 0.08, 1e-15);
    pf_case_destroy(&spec);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_gives_the_same_balls_without_a_warning),
        cmocka_unit_test(what_liggghts_writes_is_one_bed),
        cmocka_unit_test(quaternions_are_known_by_their_names),
        cmocka_unit_test(types_pick_keys_or_are_pointed_out),
        cmocka_unit_test(a_column_that_may_matter_is_refused_unless_ignored),
        cmocka_unit_test(damaged_files_are_refused_with_the_cause),
        cmocka_unit_test(a_file_in_the_wrong_place_is_sent_to_the_right_one),
        cmocka_unit_test(a_periodic_axis_wraps_a_start)};
    return cmocka_run_group_tests(tests, make_scratch_folder, remove_scratch_folder);
}
