/* A real sweep of two tiny runs, with every kind of file in its folders. */
#ifndef PF_TESTS_TINY_SWEEP_H
#define PF_TESTS_TINY_SWEEP_H

#include <string.h>

#include "host/commands/sweep/sweep.h"

static inline bool never(void) {
    return false;
}

static inline void ignore_warning(const pf_sweep *sweep, int run, const char *text) {
    (void)sweep, (void)run, (void)text;
}

static inline void ignore_end(const pf_sweep *sweep, int run, double seconds) {
    (void)sweep, (void)run, (void)seconds;
}

static inline void ignore_progress(const pf_sweep *sweep, double share, double seconds) {
    (void)sweep, (void)share, (void)seconds;
}

/* The second run has pictures and no VTK files. */
static inline bool make_tiny_sweep(const char *folder, pf_error *error) {
    const char text[] =
        "{\"domain\": {\"size\": [8, 8, 10], \"dx\": 1, \"boundaries\": {\"y\": \"periodic\"}},"
        " \"fluid\": {\"density\": 1000, \"kinematic_viscosity\": 0.1}, \"gravity\": [0, 0, -0.01],"
        " \"time\": {\"end\": 3, \"dt\": 1}, \"shapes\": {\"ball\": {\"diameter\": 4}},"
        " \"particles\": [{\"shape\": \"ball\", \"density\": 1500, \"position\": [4, 1, 5]}]}";
    const char *const varied[] = {"output.fields_every=3,0", "output.slices_every=0,3"};
    pf_path path;
    if (!pf_path_join(&path, folder, "tiny.json", error) ||
        !pf_write_file(path.text, text, strlen(text), error))
        return false;
    const pf_sweep_options options = {
        .case_path = path.text,
        .folder = folder,
        .varied = varied,
        .varied_count = 2,
        .zip = true,
        .shards = 1,
        .backend = {.wish = PF_WANT_CPU, .threads = 2},
        .observer = {never, ignore_warning, ignore_end, ignore_progress}};
    pf_ranks alone = {.count = 1, .parts = 1, .local_count = 1};
    pf_sweep sweep;
    const bool ok =
        pf_sweep_prepare(&sweep, &options, &alone, error) && pf_sweep_run(&sweep, error);
    pf_sweep_destroy(&sweep);
    return ok;
}

/* The files that a report reads, each with the folder whose report reads it. */
static const struct {
    const char *folder, *name;
} tiny_sweep_files[] = {{".", "sweep_runs.json"},         {".", "run_0000/sweep_row.json"},
                        {"run_0000", "summary.json"},     {"run_0000", "particles.csv"},
                        {"run_0000", "fluid.csv"},        {"run_0000", "particles.vtk.series"},
                        {"run_0000", "fluid_000001.vtk"}, {"run_0000", "particles_000001.vtk"}};

enum { TINY_SWEEP_FILES = sizeof tiny_sweep_files / sizeof *tiny_sweep_files };

#endif
