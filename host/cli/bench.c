#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/cli/commands.h"
#include "host/cli/options.h"
#include "host/commands/bench/record.h"
#include "host/solver/sim/simulation.h"
#include "host/solver/sim/step.h"

static const pf_scene *find_scene(const char *name) {
    for (const pf_scene *scene = pf_scenes; name && scene->name; scene++)
        if (strcmp(scene->name, name) == 0) return scene;
    return NULL;
}

static void print_result(const pf_scene *scene, const pf_sim *sim, const pf_sim *other,
                         const pf_measurement *result) {
    const double cells = sim->model.world.lattice.cells;
    printf("\n%s: %s\n", scene->name, scene->description);
    printf("  share of the limit  %.0f%% (%.0f to %.0f): %.0f MLUPS of %.0f\n",
           100 * result->share.median, 100 * result->share.low, 100 * result->share.high,
           result->mlups, result->limit_mlups);
    printf("  memory              %.1f bytes a cell\n", (double)sim->device.bytes / cells);
    if (sim->model.world.grains.count) {
        printf("  simulated / wall    %.3g\n  ms a step          ",
               sim->model.units.time * result->mlups * 1e6 / cells);
        for (int stage = 0; stage < PF_STAGE_COUNT; stage++)
            printf("%s %s %.3g", stage ? "," : "", pf_stage_name((pf_stage)stage),
                   1e3 * result->stage_seconds[stage]);
        printf("\n");
    }
    if (other)
        printf("  against %s  %.2f times the time (%.2f to %.2f), %.2f times the memory\n",
               scene->compared_with, result->cost.median, result->cost.low, result->cost.high,
               (double)sim->device.bytes / (double)other->device.bytes);
    fflush(stdout);
}

static bool start_scene(const pf_scene *scene, const pf_backend_options *backend, pf_sim **sim,
                        pf_error *error) {
    if (!scene) return true;
    *sim = pf_scene_create(scene, backend, error);
    return *sim && pf_sim_advance(*sim, scene->warm_up_steps, error);
}

/* Prints the result, or adds it to `record` if that is not NULL. */
static bool run_scene(const pf_scene *scene, const pf_backend_options *backend,
                      pf_yardstick *yardstick, int rounds, pf_json_writer *record,
                      pf_error *error) {
    pf_sim *sim = NULL, *other = NULL;
    pf_measurement result;
    const bool ok = start_scene(scene, backend, &sim, error) &&
                    start_scene(find_scene(scene->compared_with), backend, &other, error) &&
                    pf_measure_speed(sim, other, yardstick, rounds, &result, error);
    if (ok && record)
        pf_record_scene(record, scene, sim, &result);
    else if (ok)
        print_result(scene, sim, other, &result);
    else
        pf_error_prefix(error, "%s", scene->name);
    pf_sim_destroy(sim);
    pf_sim_destroy(other);
    return ok;
}

static bool is_wanted(const pf_scene *scene, const pf_text_list *names) {
    for (int i = 0; i < names->count; i++)
        if (strcmp(names->values[i], scene->name) == 0) return true;
    return names->count == 0 && !scene->on_request;
}

static bool run_scenes(const pf_text_list *names, const pf_backend_options *backend, int rounds,
                       bool json, pf_error *error) {
    for (int i = 0; i < names->count; i++)
        if (!find_scene(names->values[i]))
            return pf_fail(error, PF_ERROR_INPUT, "there is no scene \"%s\"; --list shows them",
                           names->values[i]);
    pf_yardstick yardstick;
    pf_json_writer record = {0};
    const bool opened = pf_yardstick_open(&yardstick, backend, PF_YARDSTICK_CELLS, error);
    if (opened && json) pf_begin_bench_record(&record, yardstick.device.backend, rounds);
    if (opened && !json)
        printf("backend %s: %s\nThe limit is the rate of rewriting %d million cells of 15 floats. "
               "Medians of %d rounds.\n",
               yardstick.device.backend->name, yardstick.device.backend->description,
               PF_YARDSTICK_CELLS / 1000000, rounds);
    bool ok = opened;
    for (const pf_scene *scene = pf_scenes; ok && scene->name; scene++)
        if (is_wanted(scene, names))
            ok = run_scene(scene, backend, &yardstick, rounds, json ? &record : NULL, error);
    pf_yardstick_close(&yardstick);
    if (!opened || !json) return ok;
    char *text = pf_end_bench_record(&record, ok ? NULL : error->message);
    if (!text) return pf_fail_memory(error);
    fputs(text, stdout);
    free(text);
    return ok;
}

int pf_command_bench(int argc, char **argv) {
    pf_backend_options backend = {0};
    pf_text_list names = {0};
    int rounds = 5, status;
    bool list = false, json = false;
    const pf_flag flags[] = {
        {"scene", 0, "NAME", "time only this scene; may be repeated", .list = &names},
        {"list", 0, NULL, "list the scenes", .toggle = &list},
        {"json", 0, NULL, "print JSON, with the machine and the time of each kernel",
         .toggle = &json},
        {"rounds", 0, "N", "how often to alternate with the yardstick; by default 5",
         .number = &rounds, .least = 1, .most = PF_MOST_ROUNDS},
        {0}};
    const pf_command_line line = {"bench [options]",
                                  "Measures speed as a share of this machine's memory limit. Keep "
                                  "the machine otherwise idle.",
                                  flags, &backend, NULL};
    if (!pf_parse_command_line(&line, argc, argv, &status)) return status;
    for (const pf_scene *scene = pf_scenes; list && scene->name; scene++)
        printf("%-16s %s%s\n", scene->name, scene->description,
               scene->on_request ? " (only if named)" : "");
    pf_error error;
    return list || run_scenes(&names, &backend, rounds, json, &error) ? PF_EXIT_DONE
                                                                      : pf_cli_report(&error);
}
