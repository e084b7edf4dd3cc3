/* The lists and ranges of --vary. */
#include "host/formats/text.h"
#include "host/results/sweep_folder/axis.h"
#include "tests/support/check.h"

static void lists_and_ranges_give_their_values(void **state) {
    (void)state;
    static const char *const samples[][2] = {
        {"k=1, 2.5 ,wall", "1|2.5|wall|"},
        {"k=[1,2],{\"a\": [1, 2]},\"x,\\\"]\"", "[1,2]|{\"a\": [1, 2]}|\"x,\\\"]\"|"},
        {"k=3..1,7", "3|2|1|7|"},
        {"k=4294967294..4294967295", "4294967294|4294967295|"},
        {"k=0.1..0.3:step=0.1", "0.1|0.2|0.3|"},
        {"k=1..0:step=0.4", "1|0.6|0.2|"},
        {"k=-0.1..0.2:n=4", "-0.1|0|0.1|0.2|"},
        {"k=1e-6..1e-3:log=4", "1e-06|1e-05|0.0001|0.001|"},
        {"k=5..5", "5|"},
        {"k=../a.json,1../b,a..b,null", "../a.json|1../b|a..b|null|"}};
    for (size_t i = 0; i < sizeof samples / sizeof *samples; i++) {
        pf_sweep_axis axis;
        pf_error error;
        char found[200] = "";
        require(pf_axis_parse(&axis, samples[i][0], &error), "%s", error.message);
        for (int k = 0; k < axis.count; k++) pf_append(found, sizeof found, "%s|", axis.values[k]);
        assert_string_equal(axis.path, "k");
        assert_string_equal(found, samples[i][1]);
        pf_axis_destroy(&axis);
    }
}

static void anything_doubtful_is_refused_with_its_cause(void **state) {
    (void)state;
    static const char *const samples[][2] = {{"k", "PATH=V1"},
                                             {"k=", "empty"},
                                             {"k=1,,2", "empty"},
                                             {"k=[1,2", "not closed"},
                                             {"k=0.5..1", "A..B:n=COUNT"},
                                             {"k=1..9:2", "A..B:step=STEP"},
                                             {"k=1:2:9", "a range is"},
                                             {"k=1...5", "a range is"},
                                             {"k=1..2:n=1", "from 2 up"},
                                             {"k=1..2:step=0", "cannot be 0"},
                                             {"k=0..1:log=3", "cross 0"},
                                             {"k=0..1:step=1e-300", "at most"}};
    for (size_t i = 0; i < sizeof samples / sizeof *samples; i++) {
        pf_sweep_axis axis;
        pf_error error;
        require(!pf_axis_parse(&axis, samples[i][0], &error), "%s passed", samples[i][0]);
        assert_contains(error.message, samples[i][1]);
        pf_axis_destroy(&axis);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_and_ranges_give_their_values),
        cmocka_unit_test(anything_doubtful_is_refused_with_its_cause)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
