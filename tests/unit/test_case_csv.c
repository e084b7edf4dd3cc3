/* Particle files, as spreadsheets and runs save them. */
#include "host/base/buffer.h"
#include "host/case/limits.h"
#include "tests/unit/test_case_support.h"

#define FROM_FILE "particles.0.file=p.csv"

static const char clean_table[] = "x,y,z,density\n0.01,0.02,0.03,2500\n0.04,0.05,0.06,1200.5\n";

static pf_case accept_table(const char *table, const char *const *settings) {
    write_scratch("p.csv", table, strlen(table));
    return accept_base(settings);
}

static void assert_table_refused(const char *table, const char *message) {
    write_scratch("p.csv", table, strlen(table));
    assert_refused(SETTINGS(FROM_FILE), message);
}

static void rows_become_hand_placed_groups(void **state) {
    (void)state;
    pf_case spec = accept_table(
        "z,y,x,vz,density\n0.03,0.02,0.01,-2,\n0.06,0.05,0.04,,900\n",
        SETTINGS(FROM_FILE, "particles.0.velocity=[7, 8, 9]", "particles.0.motion=prescribed"));
    assert_int_equal(spec.group_count, 2);
    assert_vector(spec.groups[0].position, 0.01, 0.02, 0.03);
    assert_vector(spec.groups[0].velocity, 7, 8, -2);
    assert_vector(spec.groups[1].velocity, 7, 8, 9);
    assert_true(spec.groups[0].density == 1120 && spec.groups[1].density == 900);
    assert_true(!spec.groups[1].random && spec.groups[1].motion == PF_MOTION_PRESCRIBED);
    pf_case_destroy(&spec);
}

static void the_way_a_table_is_saved_changes_nothing(void **state) {
    (void)state;
    static const char *const tables[] = {
        "x;y;z;density\r\n0,01;0,02;0,03;2500\r\n0,04;0,05;0,06;1200,5",
        "sep=;\nx;y;z;density\n0.01;0.02;0.03;2500\n0.04;0.05;0.06;1200.5\n",
        "x\ty\tz\tdensity\r1,0E-02\t0,02\t0,03\t2500\r0,04\t0,05\t0,06\t1200,5\r",
        "x,y,z,density\n\"0,01\",\"0,02\",\"0,03\",2500\n\"0,04\",\"0,05\",\"0,06\",\"1200,5\"\n",
        "\xef\xbb\xbf X , \"Y\" ,Z,Density\u00a0\n+.01, 0.02 ,0.03,2500\n0.04,0.05,0.06,1200.5\n",
        "Bed 3,,,,\n\nx,y,z,density,\n,,,,\n0.01,0.02,0.03,2500,\n\n0.04,0.05,0.06,1200.5,\n,,,,\n",
        "# x (m),y [m],z(m),density (kg/m^3)\n0.01,0.02,0.03,2500\n# b\n0.04,0.05,0.06,1200.5\n",
        ",x,y,z,density,note\n0,0.01,0.02,0.03,2500,\"a,\n\"\"b\"\"\"\n1,0.04,0.05,0.06,1200.5,\n"};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        const pf_case spec = accept_table(tables[i], SETTINGS(FROM_FILE));
        assert_same_case(spec, accept_table(clean_table, SETTINGS(FROM_FILE)));
    }
    char bytes[2 * sizeof clean_table];
    write_scratch("wide.csv", bytes, widen(clean_table, 2, false, true, bytes));
    assert_same_case(accept_base(SETTINGS("particles.0.file=wide.csv")),
                     accept_base(SETTINGS(FROM_FILE)));
}

static void a_mark_that_may_separate_thousands_needs_evidence(void **state) {
    (void)state;
    pf_case spec = accept_table("x;y;z;vx\n0,01;0;0;\u22121,250\n", SETTINGS(FROM_FILE));
    assert_exactly(spec.groups[0].velocity.x, -1.25);
    pf_case_destroy(&spec);
    assert_table_refused("x;y;z;density\n0,01;0;0;2.500\n", "p.csv:2:10: \"2.500\" may hold");
    assert_table_refused("x;y;z;density\n0;0;0;2.500\n", "\"2.500\" may hold");
    assert_table_refused("x,y,z,density\n0.01,0,0,\"2,500\"\n", "\"2,500\" may hold");
    assert_table_refused("x,y,z,density\n0,0,0,\"2,500.5\"\n", "no unit or thousands separator");
}

static void a_runs_own_file_gives_its_last_time(void **state) {
    (void)state;
    pf_case spec =
        accept_table("time,id,x,y,z,qw,qx,qy,qz,vx,vy,vz,wx,wy,wz,fx,fy,fz,tx,ty,tz,more\n"
                     "0,0,0.01,0.01,0.1,1,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0\n"
                     "0,1,0.05,0.01,0.1,1,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0\n"
                     "0.5,0,0.01,0.01,0.09,0,0,0,1,0,0,-1,0,0,0,9,9,9,9,9,9,9\n"
                     "0.5,1,0.05,0.01,0.08,1,0,0,0,0,0,-2,3,0,0,9,9,9,9,9,9,9\n",
                     SETTINGS(FROM_FILE));
    assert_int_equal(spec.group_count, 2);
    assert_vector(spec.groups[0].orientation, 0, 0, 1);
    assert_vector(spec.groups[1].position, 0.05, 0.01, 0.08);
    assert_vector(spec.groups[1].velocity, 0, 0, -2);
    assert_vector(spec.groups[1].angular_velocity, 3, 0, 0);
    pf_case_destroy(&spec);
}

static void a_diameter_sets_the_scale(void **state) {
    (void)state;
    pf_case spec = accept_table("x,y,z,tz,Diameter (m)\n0.01,0.01,0.1,0,0.012\n"
                                "0.05,0.01,0.1,0,0.015\n0.05,0.05,0.1,0,\n",
                                SETTINGS(FROM_FILE, "particles.0.scale=0.5"));
    assert_near(spec.groups[0].scale[0], 0.8, 1e-14);
    assert_near(spec.groups[1].scale[0], 1, 0);
    assert_near(spec.groups[2].scale[0], 0.5, 0);
    pf_case_destroy(&spec);
}

static void a_column_of_the_users_own_gets_a_warning(void **state) {
    (void)state;
    const char table[] = "x,y,z,Remarks\n0.01,0.02,0.03,chipped\n";
    write_scratch("p.csv", table, strlen(table));
    pf_warnings warnings = {0};
    pf_case spec = accept_bytes(base_case, strlen(base_case), SETTINGS(FROM_FILE), &warnings);
    assert_vector(spec.groups[0].position, 0.01, 0.02, 0.03);
    assert_int_equal(warnings.count, 1);
    assert_contains(warnings.text[0], "p.csv:1:7: the column \"Remarks\" is ignored");
    pf_case_destroy(&spec);
}

static void bad_tables_get_line_column_and_cause(void **state) {
    (void)state;
    static const char *const tables[][2] = {
        {"0.01,0.02,0.03\n", "p.csv:1:1: found no header row"},
        {"x,y\n0,0\n", "the column z is missing"},
        {"x,y,z,qw\n", "the column qx is missing"},
        {"x,y,z,X\n", "p.csv:1:7: the column x is given twice"},
        {"x,y,z,densty\n", "unknown column \"densty\". Did you mean \"density\"?"},
        {"x (kg),y,z\n", "column x takes m, cm, mm or um, not \"kg\""},
        {"x,y,z\n0,0\n", "p.csv:2:3: this row ends after 2"},
        {"x,y,z\n0,01,0,02,0,03\n", "decimal commas?"},
        {"x,y,,z\n0,0,1,0\n", "this column has no name"},
        {"x,y,z\n0,,0\n", "p.csv:2:3: column y is empty"},
        {"x,y,z,qw,qx,qy,qz\n0,0,0,1,,,\n", "column qx is empty"},
        {"x,y,z\n#N/A,0,0\n", "column x: expected a number"},
        {"x,y,z\n0,0,nan\n", "found \"nan\""},
        {"x,y,z\n0,0,\"0\n", "lacks its closing quote"},
        {"x,y,z\n0,0,0\n0,0,50\n", "p.csv:3:5: position.2: 50 m is outside the box"},
        {"x,y,z,scale\n0,0,0,-1\n", "p.csv:2:7: scale: expected a number above 0"},
        {"x,y,z,diameter\n0,0,0,0\n", "p.csv:2:7: column diameter"},
        {"x,y,z,scale,diameter\n", "both give the size"},
        {"x,y,z,shape\n0,0,0,Ball\n", "p.csv:2:7: shape: \"shapes\" has no \"Ball\""}};
    for (size_t i = 0; i < COUNT_OF(tables); i++) assert_table_refused(tables[i][0], tables[i][1]);
    assert_refused(SETTINGS(FROM_FILE, "particles.0.density=null"), "the file has no such column");
    write_scratch("p.csv", "PK\3\4\24\0", 6);
    assert_refused(SETTINGS(FROM_FILE), "Save a table as CSV");
}

static void too_many_rows_are_refused(void **state) {
    (void)state;
    pf_buffer buffer = {0};
    pf_buffer_add(&buffer, "x,y,z\n");
    for (int i = 0; i <= PF_MAX_ENTRIES; i++) pf_buffer_add(&buffer, "0,0,0\n");
    char *table = pf_buffer_finish(&buffer);
    require(table, "out of memory");
    assert_table_refused(table, "particles.0.file: this passes the limit of 250000");
    free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_become_hand_placed_groups),
        cmocka_unit_test(the_way_a_table_is_saved_changes_nothing),
        cmocka_unit_test(a_mark_that_may_separate_thousands_needs_evidence),
        cmocka_unit_test(a_runs_own_file_gives_its_last_time),
        cmocka_unit_test(a_diameter_sets_the_scale),
        cmocka_unit_test(a_column_of_the_users_own_gets_a_warning),
        cmocka_unit_test(bad_tables_get_line_column_and_cause),
        cmocka_unit_test(too_many_rows_are_refused)};
    return cmocka_run_group_tests(tests, make_scratch_folder, remove_scratch_folder);
}
