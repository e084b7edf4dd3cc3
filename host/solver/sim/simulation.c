#include "host/solver/sim/simulation.h"

#include <stdlib.h>

#include "host/base/numbers.h"
#include "host/case/load.h"
#include "host/solver/device/neighbours.h"
#include "host/solver/model/advice.h"
#include "host/solver/model/build.h"
#include "host/solver/sim/feed.h"
#include "host/solver/sim/loading.h"
#include "host/solver/sim/seating.h"
#include "host/solver/sim/step.h"
#include "host/solver/sim/storage.h"
#include "host/solver/sim/turnover.h"
#include "host/solver/sim/walls.h"

pf_sim *pf_sim_plan(pf_case *spec, const pf_backend_options *options, pf_warnings *warnings,
                    pf_error *error) {
    pf_sim *sim = calloc(1, sizeof *sim);
    if (!sim) {
        pf_case_destroy(spec);
        (void)pf_fail_memory(error);
        return NULL;
    }
    sim->spec = *spec;
    *spec = (pf_case){0};
    sim->monitor = pf_fresh_monitor();
    sim->fetched_step = -1;
    sim->device.backend = pf_choose_backend(options, error);
    if (sim->device.backend &&
        pf_model_build(&sim->model, &sim->spec, sim->device.backend, warnings, error) &&
        pf_prepare_turnover(sim, error))
        return sim;
    pf_sim_destroy(sim);
    return NULL;
}

size_t pf_sim_memory(const pf_sim *sim) {
    pf_device counter = {0};
    pf_allocate_state(&counter, &sim->model, sim->device.backend->wide_teams);
    return counter.bytes;
}

/* Asked first because the host hands out more than it has, and kills the process later. */
bool pf_sim_fits(const pf_sim *sim, pf_error *error) {
    pf_backend *backend = sim->device.backend;
    const double mebibyte = 1 << 20, needed = (double)pf_sim_memory(sim),
                 available = (double)backend->free_bytes(backend);
    if (!backend->wait(backend, error)) return false;
    if (needed <= available) return true;
    const double dx = sim->spec.fluid.present
                          ? pf_coarser_dx(&sim->model, cbrt(needed / pf_max(available, 1)))
                          : PF_UNSET;
    char remedy[96] = "No coarser grid fits either. Shrink";
    if (pf_is_set(dx))
        pf_format(remedy, sizeof remedy, "Raise domain.dx by a factor of %.3g, to %.12g, shrink",
                  dx / sim->spec.domain.dx, dx);
    return pf_fail(error, PF_ERROR_MEMORY,
                   "the case needs %.0f MiB of memory, and the %s back end has %.0f MiB free. "
                   "%s the box%s",
                   needed / mebibyte, backend->name, available / mebibyte, remedy,
                   backend->wide_teams ? ", or use --backend cpu" : ", or use fewer particles");
}

bool pf_sim_allocate(pf_sim *sim, pf_error *error) {
    pf_device *device = &sim->device;
    if (!pf_sim_fits(sim, error)) return false;
    pf_allocate_state(device, &sim->model, device->backend->wide_teams);
    if (!pf_device_wait(device, error)) return false;
    const int32_t cells = device->world.lattice.cells, count = device->world.grains.count;
    sim->particles = calloc(count + 1, sizeof *sim->particles);
    sim->samples = calloc(cells ? PF_SAMPLE_CELLS : 1, sizeof *sim->samples);
    sim->walls = calloc((size_t)sim->spec.wall_count + 1, sizeof *sim->walls);
    sim->loads = calloc((size_t)PF_FACES + sim->spec.wall_count, sizeof *sim->loads);
    if (!sim->particles || !sim->samples || !sim->walls || !sim->loads)
        return pf_fail_memory(error);
    if (device->world.schedule.count) pf_queue_present_values(device);
    pf_launch(device, pf_kernel_start_flow, cells, 0);
    return true;
}

bool pf_sim_start(pf_sim *sim, pf_error *error) {
    if (!pf_sim_allocate(sim, error) || !pf_start_walls(sim, error)) return false;
    pf_device *device = &sim->device;
    const int32_t cells = device->world.lattice.cells, count = device->world.grains.count;
    if (count && !(pf_list_neighbours(device, error) && pf_sim_load_grains(sim, PF_AFRESH, error)))
        return false;
    if (count && cells) {
        pf_launch(device, pf_kernel_start_windows, count, 0);
        pf_queue_flags(device, 0);
    }
    bool fed;
    return pf_turn_over(sim, pf_feeds_at(sim, 0), &fed, error) && pf_device_wait(device, error);
}

pf_sim *pf_sim_create(pf_case *spec, const pf_backend_options *options, pf_warnings *warnings,
                      pf_error *error) {
    pf_sim *sim = pf_sim_plan(spec, options, warnings, error);
    if (!sim || pf_sim_start(sim, error)) return sim;
    pf_sim_destroy(sim);
    return NULL;
}

void pf_sim_destroy(pf_sim *sim) {
    if (!sim) return;
    pf_device_free_all(&sim->device);
    if (sim->device.backend) sim->device.backend->destroy(sim->device.backend);
    pf_model_destroy(&sim->model);
    pf_case_destroy(&sim->spec);
    free(sim->particles);
    free(sim->present);
    free(sim->applied);
    free(sim->departures.items);
    free(sim->feeds);
    free(sim->fed_groups);
    free(sim->walls);
    free(sim->loads);
    free(sim->samples);
    free(sim);
}
