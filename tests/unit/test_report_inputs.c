/* Output folders that were damaged, or saved again by other programs. */
#include <ftw.h>
#include <unistd.h>

#include "host/results/history/table.h"
#include "host/results/output/folder.h"
#include "host/results/report/report.h"
#include "tests/support/check.h"
#include "tests/support/tiny_sweep.h"

static char root[] = "/tmp/pebbleflow-test-XXXXXX";

static int enter_sweep(void **state) {
    (void)state;
    pf_error error;
    return mkdtemp(root) && chdir(root) == 0 && make_tiny_sweep(".", &error) ? 0 : -1;
}

static int remove_entry(const char *path, const struct stat *found, int kind, struct FTW *walk) {
    (void)found, (void)kind, (void)walk;
    return remove(path);
}

static int remove_sweep(void **state) {
    (void)state;
    return nftw(root, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

static void whole_folders_give_no_warning(void **state) {
    (void)state;
    const char *const folders[] = {".", "run_0000", "run_0001"};
    for (int i = 0; i < 3; i++) {
        pf_warnings warnings = {0};
        pf_error error;
        require(pf_write_report(folders[i], "page.html", &warnings, &error), "%s", error.message);
        require(warnings.count == 0, "%s", warnings.text[0]);
    }
}

static void report_on(const char *folder, const char *path, const char *bytes, size_t size) {
    pf_warnings warnings = {0};
    pf_error error;
    require(pf_write_file(path, bytes, size, &error), "%s", error.message);
    if (pf_write_report(folder, "page.html", &warnings, &error)) return;
    assert_int_equal(error.status, PF_ERROR_INPUT);
    assert_contains(error.message, PF_MANIFEST_NAME);
}

static void only_a_damaged_manifest_stops_a_report(void **state) {
    (void)state;
    unsigned seed = 1;
    for (int i = 0; i < TINY_SWEEP_FILES; i++) {
        const char *folder = tiny_sweep_files[i].folder;
        pf_path path;
        pf_error error;
        char *bytes = NULL;
        size_t size = 0;
        require(pf_path_join(&path, folder, tiny_sweep_files[i].name, &error) &&
                    pf_read_file(path.text, 1 << 20, &bytes, &size, &error) && size > 0,
                "%s", error.message);
        for (int trial = 0; trial < 6; trial++) {
            const size_t at = rand_r(&seed) % size;
            const char flip = (char)(1 << rand_r(&seed) % 7);
            bytes[at] = (char)(bytes[at] ^ flip);
            report_on(folder, path.text, bytes, trial % 2 ? size : at);
            bytes[at] = (char)(bytes[at] ^ flip);
        }
        require(pf_write_file(path.text, bytes, size, &error), "%s", error.message);
        free(bytes);
    }
}

static bool add_product(void *sum, const double *values, pf_error *error) {
    (void)error;
    *(double *)sum += values[0] * values[1];
    return true;
}

static bool sum_table(const char *text, double *sum, pf_error *error) {
    const char *const columns[] = {"time", "x", NULL};
    *sum = 0;
    return pf_write_text(".", "table.csv", text, error) &&
           pf_read_table(".", "table.csv", columns, add_product, sum, error);
}

static void tables_are_read_as_spreadsheets_save_them(void **state) {
    (void)state;
    const char *const same[] = {
        "time,x,y\n1,0.5,0\n2,1.5,0\n", "time,x,y\n1,0.5,0\n2,1.5,0",
        "time,x,y\n1,0.5,0\n2,1.5,0\n3,2.",
        "\xef\xbb\xbfsep=;\r\nRun 1\r\nX;Time;\r\n0,5;1;\r\n;;\r\n1,5;2;\r\n",
        "\"time\"\t\"x\"\n\"1\"\t\"5E-01\"\n 2 \t1.5\n"};
    double sum;
    pf_error error;
    for (size_t i = 0; i < sizeof same / sizeof *same; i++) {
        require(sum_table(same[i], &sum, &error), "%s", error.message);
        assert_near(sum, 3.5, 0);
    }
    const char *const refused[][2] = {{"time,x\n1,0,5\n", "table.csv:2: this row has 3 cells"},
                                      {"time,x\n1,2\n2,#N/A\n", "table.csv:3: column x"},
                                      {"time,y\n1,2\n", "x is missing"},
                                      {"", "no header"}};
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++) {
        assert_false(sum_table(refused[i][0], &sum, &error));
        assert_contains(error.message, refused[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(whole_folders_give_no_warning),
                                       cmocka_unit_test(only_a_damaged_manifest_stops_a_report),
                                       cmocka_unit_test(tables_are_read_as_spreadsheets_save_them)};
    return cmocka_run_group_tests(tests, enter_sweep, remove_sweep);
}
