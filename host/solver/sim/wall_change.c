#include "host/solver/sim/wall_change.h"

#include <stdlib.h>

#include "host/solver/device/neighbours.h"
#include "host/solver/sim/loading.h"
#include "host/solver/sim/particles.h"
#include "host/solver/sim/seating.h"
#include "host/solver/sim/turnover.h"
#include "host/solver/sim/walls.h"

/* As if they all vanished. So a node that the new forms leave free has fluid. */
static bool lift_off_lattice(pf_sim *sim, pf_error *error) {
    pf_device *device = &sim->device;
    const pf_walls *walls = &device->world.walls;
    const size_t bytes = walls->count * sizeof *walls->seats;
    pf_wall_seat *seats = malloc(bytes);
    const bool ok =
        (seats || pf_fail_memory(error)) && pf_download(device, seats, walls->seats, bytes, error);
    for (int32_t index = 0; ok && index < walls->count; index++) seats[index].present = false;
    if (ok) pf_upload(device, walls->seats, seats, bytes);
    free(seats);
    if (!ok) return false;
    pf_launch(device, pf_kernel_clear_walls, device->world.lattice.cells, pf_sim_parity(sim));
    pf_launch(device, pf_kernel_open_released, device->world.lattice.cells, pf_sim_parity(sim));
    /* The outlets' open area may change, which is no wave. */
    sim->monitor.knows_outflow = false;
    pf_upload(device, device->world.monitor, &sim->monitor, sizeof sim->monitor);
    return true;
}

/* Their states, and the momentum that they have swept up, are kept. */
static void reallocate(pf_sim *sim) {
    pf_device *device = &sim->device;
    pf_walls *walls = &device->world.walls;
    const pf_walls before = *walls;
    PF_FREE_ARRAYS(device, before.parts, before.facets, before.branches, before.seats,
                   before.tallies, before.entries, before.tangents, before.site_starts);
    walls->moving_count = sim->model.world.walls.moving_count;
    pf_allocate_walls(device, &sim->model);
    pf_device_free(device, walls->states);
    walls->states = before.states;
    if (!before.swept) return;
    pf_device_free(device, walls->swept);
    walls->swept = before.swept;
}

static bool take_forms(pf_sim *sim, pf_error *error) {
    const bool wet = sim->spec.fluid.present;
    if (wet && !lift_off_lattice(sim, error)) return false;
    reallocate(sim);
    return pf_device_wait(&sim->device, error) && pf_start_walls(sim, error) &&
           (!wet || !sim->model.world.grains.count || pf_seat_afresh(sim, error));
}

bool pf_change_walls(pf_sim *sim, bool forms, pf_error *error) {
    pf_device *device = &sim->device;
    pf_walls *walls = &device->world.walls;
    const pf_walls *wanted = &sim->model.world.walls;
    bool turned_over;
    if (!pf_turn_over(sim, false, &turned_over, error)) return false;
    /* Sleeping pairs first count how far the walls may have come under the old bound. */
    const bool has_particles = sim->model.world.grains.count > 0;
    if (has_particles && !pf_sim_load_grains(sim, PF_AFRESH, error)) return false;
    device->backend->forget(device->backend);
    walls->top_speed = wanted->top_speed;
    walls->allowance = wanted->allowance;
    walls->waking_interval = wanted->waking_interval;
    walls->listing_interval = wanted->listing_interval;
    walls->site_interval = wanted->site_interval;
    sim->sites_end = 0;
    if (forms && !take_forms(sim, error)) return false;
    pf_upload(device, walls->parts, sim->model.apparatus.walls.parts,
              walls->count * sizeof *walls->parts);
    return !has_particles ||
           (pf_list_neighbours(device, error) && pf_sim_load_grains(sim, PF_AFRESH, error));
}
