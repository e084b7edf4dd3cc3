/* Drives every kernel through the twin back end. */
#include <stdlib.h>

#include "host/commands/selftest/twin.h"
#include "host/solver/device/neighbours.h"
#include "host/solver/sim/fields.h"
#include "host/solver/sim/loading.h"
#include "host/solver/sim/simulation.h"
#include "host/solver/sim/step.h"
#include "host/solver/sim/totals.h"
#include "kernels/coupling/pockets.h"
#include "kernels/fluid/transfer.h"

enum { STEPS = 4, EVENTFUL_STEPS = 10, RANDOM_DRAWS = 20000 };

const char *pf_check_name(int check) {
    static const char *const names[PF_CHECK_COUNT] = {PF_KERNEL_NAMES, "sort", "scan", "random"};
    return names[check];
}

/* A node within rounding of a surface may fall on either side of it. That is rare, so it may excuse
   one call of each kernel that decides it. */
bool pf_check_passed(int check, const pf_check_record *record) {
    const int excused = check == pf_kernel_cover_nodes || check == pf_kernel_return_and_cover;
    return record->calls > excused && record->wrong_calls <= excused;
}

/* The kernels of outputs, checkpoints and benchmarks. They leave the flow meaningless. */
static bool observe_fluid(pf_sim *sim, pf_error *error) {
    const int32_t cells = sim->model.world.lattice.cells;
    float *velocity = calloc(cells, 3 * sizeof *velocity);
    if (!velocity) return pf_fail_memory(error);
    pf_flow_state totals;
    bool ok =
        pf_sim_read_fields(sim, 0, cells, velocity, NULL, NULL, error) &&
        pf_sim_read_listed(sim, (int32_t[]){0, cells / 3, cells - 1}, 3, NULL, NULL, NULL, error) &&
        pf_sim_measure(sim, &totals, error);
    if (ok)
        pf_launch(&sim->device, pf_kernel_vent_pockets, pf_venting_items(&sim->device.world), 0);
    if (ok) pf_launch(&sim->device, pf_kernel_review_flow, 1, STEPS);
    if (ok)
        pf_launch(&sim->device, pf_kernel_quieten_walls, sim->device.world.walls.run_count,
                  pf_sim_parity(sim));
    for (int64_t i = 0; i < 3 * (int64_t)cells; i++) velocity[i] *= 0.5F;
    ok = ok && pf_sim_amend_flow(sim, 0, cells, velocity, NULL, error) &&
         pf_sim_impose_flow(sim, 0, cells, velocity, error);
    free(velocity);
    if (!ok) return false;
    pf_launch(&sim->device, pf_kernel_take_populations, cells, pf_transfer_argument(0, 7));
    pf_launch(&sim->device, pf_kernel_put_populations, cells, pf_transfer_argument(0, 10));
    pf_launch(&sim->device, pf_kernel_refill_solids, cells, (int)(sim->monitor.step & 1));
    pf_launch(&sim->device, pf_kernel_free_cells, cells, 0);
    if (!sim->model.world.lattice.half) pf_launch(&sim->device, pf_kernel_rewrite_memory, cells, 3);
    return pf_device_wait(&sim->device, error);
}

/* A scene's lists are short, and Thrust takes other paths for long ones. */
static bool sort_long_list(pf_device *device, pf_error *error) {
    const int32_t count = 4 * RANDOM_DRAWS, largest = 9999;
    pf_backend *backend = device->backend;
    int32_t *keys, *values, *small = calloc(count, sizeof *small);
    if (!small) return pf_fail_memory(error);
    PF_NEW_ARRAY(device, keys, count, NULL);
    PF_NEW_ARRAY(device, values, count, NULL);
    bool ok = pf_device_wait(device, error);
    if (ok) backend->random(backend, 12345, UINT32_MAX - 99U, RANDOM_DRAWS, (uint32_t *)values);
    ok = ok && pf_download(device, small, values, count * sizeof *small, error);
    if (ok) {
        for (int32_t i = 0; i < count; i++) small[i] = (int32_t)((uint32_t)small[i] % largest);
        pf_upload(device, keys, small, count * sizeof *small);
        backend->sort(backend, keys, values, count, largest);
        backend->scan(backend, keys, count);
    }
    free(small);
    return ok && pf_device_wait(device, error);
}

/* With the particles' kernels launched one by one, and as one where there are no walls. */
static bool step_both_ways(pf_sim *sim, pf_error *error) {
    sim->device.moves_few = false;
    const bool has_events = sim->spec.domain.follows || sim->spec.wall_count;
    if (!pf_sim_advance(sim, has_events ? EVENTFUL_STEPS : STEPS, error)) return false;
    if (sim->spec.wall_count) return true;
    sim->device.moves_few = true;
    return pf_list_neighbours(&sim->device, error) && pf_sim_load_grains(sim, PF_AFRESH, error) &&
           pf_sim_advance(sim, 2, error);
}

static bool run_scene(const pf_test_scene *scene, const pf_backend_options *card,
                      pf_check_record *records, pf_error *error) {
    pf_sim *sim = pf_test_scene_plan(scene, card, error);
    pf_backend *twin = sim ? pf_twin_create(sim->device.backend, records, error) : NULL;
    if (twin) sim->device.backend = twin;
    const bool ok =
        twin && pf_test_scene_start(scene, sim, error) && step_both_ways(sim, error) &&
        (sim->spec.fluid.present ? observe_fluid(sim, error) : sort_long_list(&sim->device, error));
    if (!ok) pf_error_prefix(error, "%s", scene->name);
    pf_sim_destroy(sim);
    return ok;
}

bool pf_check_kernels(const pf_backend_options *card, pf_check_record records[PF_CHECK_COUNT],
                      pf_error *error) {
    for (int check = 0; check < PF_CHECK_COUNT; check++) records[check] = (pf_check_record){0};
    for (const pf_test_scene *scene = pf_test_scenes; scene->name; scene++)
        if (!scene->large && !run_scene(scene, card, records, error)) return false;
    return true;
}
