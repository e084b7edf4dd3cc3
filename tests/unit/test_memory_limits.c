/* The limits of control groups, in a made-up tree of their files. */
#include "kernels/cpu/memory.h"
#include "tests/unit/test_case_support.h"

static pf_path put(const char *folder, const char *name, const char *text) {
    pf_path path;
    pf_error error;
    assert_true(pf_path_join(&path, scratch_folder, folder, &error) &&
                pf_make_folders(path.text, &error));
    assert_true(pf_path_join(&path, folder, name, &error));
    return write_scratch(path.text, text, strlen(text));
}

static void the_tightest_group_above_the_process_counts(void **state) {
    (void)state;
    put("slurm", "memory.max", "9000\n");
    put("slurm/job", "memory.max", "4000\n");
    put("slurm/job", "memory.stat", "anon_thp 7\nanon 1000\nfile 2500\n");
    put("slurm/job/task", "memory.max", "max\n");
    assert_int_equal(pf_cgroup_room(put(".", "new", "0::/slurm/job/task\n").text, scratch_folder),
                     3000);
    assert_int_equal(pf_cgroup_room(put(".", "free", "0::/\n").text, scratch_folder), SIZE_MAX);
    put("memory/job", "memory.limit_in_bytes", "500\n");
    put("memory/job", "memory.stat", "total_rss 100\n");
    assert_int_equal(
        pf_cgroup_room(put(".", "old", "5:cpu:/\n4:memory:/job/task\n").text, scratch_folder), 400);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tightest_group_above_the_process_counts)};
    return cmocka_run_group_tests(tests, make_scratch_folder, remove_scratch_folder);
}
