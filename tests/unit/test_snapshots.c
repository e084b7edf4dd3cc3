/* VTK files that a thread writes while the steps go on, as on a GPU. */
#include <sys/stat.h>
#include <unistd.h>

#include "host/case/load.h"
#include "host/commands/run/run.h"
#include "host/results/output/folder.h"
#include "host/results/output/vtk.h"
#include "host/solver/sim/simulation.h"
#include "tests/support/check.h"

/* More cells than go to the host at once. */
static const char falling_ball[] =
    "{\"domain\": {\"size\": [0.06, 0.05, 0.045], \"dx\": 0.001},"
    " \"fluid\": {\"density\": 1000, \"kinematic_viscosity\": 1e-4},"
    " \"time\": {\"end\": 0.002, \"dt\": 5e-4}, \"shapes\": {\"ball\": {\"diameter\": 0.008}},"
    " \"particles\": [{\"shape\": \"ball\", \"density\": 2000, \"position\": [0.03, 0.02, 0.04],"
    "                  \"velocity\": [0, 0, -0.1], \"angular_velocity\": [9, 0, 0]}],"
    " \"output\": {\"particles_every\": 0, \"fields_every\": 0.001, \"checkpoint_every\": 0}}";

enum { SNAPSHOTS = 3 };

static bool run_into(const char *folder, bool aside, pf_error *error) {
    pf_case spec;
    pf_warnings warnings = {0};
    pf_run_result result;
    require(pf_case_parse(&spec, falling_ball, strlen(falling_ball), NULL, error), "%s",
            error->message);
    pf_sim *sim = pf_sim_plan(&spec, &(pf_backend_options){.threads = 1}, NULL, error);
    require(sim, "%s", error->message);
    const pf_run_options options = {.folder = folder, .resume = true, .write_aside = aside};
    const bool ok = pf_run(sim, &options, &warnings, &result, error);
    pf_sim_destroy(sim);
    return ok;
}

static void assert_same_file(char folders[2][32], const char *name) {
    char *bytes[2];
    size_t sizes[2];
    for (int i = 0; i < 2; i++) {
        pf_path path;
        pf_error error;
        require(pf_path_join(&path, folders[i], name, &error) &&
                    pf_read_file(path.text, 1 << 24, &bytes[i], &sizes[i], &error),
                "%s", error.message);
    }
    require(sizes[0] == sizes[1] && memcmp(bytes[0], bytes[1], sizes[0]) == 0, "%s differs", name);
    free(bytes[0]);
    free(bytes[1]);
}

static void remove_folder(const char *folder) {
    pf_error error;
    assert_true(pf_prepare_folder(folder, true, &error) && rmdir(folder) == 0);
}

static void they_are_the_files_that_are_written_in_turn(void **state) {
    (void)state;
    char folders[2][32] = {"/tmp/pebbleflow-XXXXXX", "/tmp/pebbleflow-XXXXXX"};
    pf_error error;
    for (int aside = 0; aside < 2; aside++)
        require(run_into(mkdtemp(folders[aside]), aside, &error), "%s", error.message);
    for (int number = 0; number < SNAPSHOTS; number++) {
        assert_same_file(folders, pf_name_snapshot("fluid", number).text);
        assert_same_file(folders, pf_name_snapshot("particles", number).text);
    }
    assert_same_file(folders, "fluid.vtk.series");
    remove_folder(folders[0]);
    remove_folder(folders[1]);
}

/* A checkpoint after it would count a snapshot that does not exist. */
static void a_failure_of_the_thread_fails_the_run_with_no_checkpoint(void **state) {
    (void)state;
    for (int number = 1; number < SNAPSHOTS; number++) {
        char folder[] = "/tmp/pebbleflow-XXXXXX", obstacle[96];
        snprintf(obstacle, sizeof obstacle, "%s/%s.part", mkdtemp(folder),
                 pf_name_snapshot("fluid", number).text);
        pf_error error = {0};
        assert_true(mkdir(obstacle, 0700) == 0 && !run_into(folder, true, &error));
        assert_contains(error.message, pf_name_snapshot("fluid", number).text);
        assert_true(error.status == PF_ERROR_IO && !pf_file_exists(folder, PF_CHECKPOINT));
        rmdir(obstacle);
        remove_folder(folder);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(they_are_the_files_that_are_written_in_turn),
        cmocka_unit_test(a_failure_of_the_thread_fails_the_run_with_no_checkpoint)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
