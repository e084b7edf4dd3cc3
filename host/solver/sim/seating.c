#include "host/solver/sim/seating.h"

#include <stdlib.h>

#include "host/solver/sim/walls.h"

void pf_queue_flags(pf_device *device, int parity) {
    pf_launch(device, pf_kernel_cover_nodes, pf_link_items(device), parity);
    pf_launch(device, pf_kernel_renew_links, pf_link_items(device), parity);
}

bool pf_fetch_seats(pf_sim *sim, pf_seats *seats, pf_error *error) {
    pf_device *device = &sim->device;
    const pf_coupling *coupling = &device->world.coupling;
    const size_t count = device->world.grains.count, points = sim->model.turned_point_count;
    *seats = (pf_seats){calloc(count + 1, sizeof *seats->placements),
                        calloc(points + 1, sizeof *seats->points),
                        calloc(count + 1, sizeof *seats->swept)};
    if (!seats->placements || !seats->points || !seats->swept) return pf_fail_memory(error);
    return pf_download(device, seats->placements, coupling->placements[pf_sim_parity(sim)],
                       count * sizeof *seats->placements, error) &&
           pf_download(device, seats->points, coupling->points, points * sizeof *seats->points,
                       error) &&
           (!coupling->swept || pf_download(device, seats->swept, coupling->swept,
                                            count * sizeof *seats->swept, error));
}

void pf_seats_destroy(pf_seats *seats) {
    free(seats->placements);
    free(seats->points);
    free(seats->swept);
}

void pf_take_seats(pf_sim *sim, const pf_seats *seats) {
    pf_device *device = &sim->device;
    const pf_coupling *coupling = &device->world.coupling;
    const size_t count = device->world.grains.count;
    for (pf_placement *at = seats->placements; at < seats->placements + count; at++)
        at->still = at->keeps_fractions = false, at->changed = 1;
    pf_upload(device, coupling->placements[pf_sim_parity(sim)], seats->placements,
              count * sizeof *seats->placements);
    pf_upload(device, coupling->points, seats->points,
              sim->model.turned_point_count * sizeof *seats->points);
    if (coupling->swept)
        pf_upload(device, coupling->swept, seats->swept, count * sizeof *seats->swept);
    pf_queue_flags(device, pf_sim_parity(sim));
}

bool pf_seat_afresh(pf_sim *sim, pf_error *error) {
    pf_device *device = &sim->device;
    const int parity = pf_sim_parity(sim);
    int32_t *empty = calloc(sim->model.word_count, sizeof *empty);
    if (!empty) return pf_fail_memory(error);
    pf_launch(device, pf_kernel_refill_solids, device->world.lattice.cells, parity);
    pf_launch(device, pf_kernel_free_cells, device->world.lattice.cells, 0);
    pf_seat_walls(device, parity);
    pf_upload(device, device->world.coupling.masks[1 - parity], empty,
              sim->model.word_count * sizeof *empty);
    free(empty);
    pf_launch(device, pf_kernel_start_windows, device->world.grains.count, parity);
    pf_queue_flags(device, parity);
    return true;
}
