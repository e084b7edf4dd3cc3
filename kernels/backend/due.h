/* How much of a launch there is to do, and how many threads of a card share an item. The host
   queues for the most that there may be, so that a recorded step stays valid. */
#ifndef PF_KERNELS_BACKEND_DUE_H
#define PF_KERNELS_BACKEND_DUE_H

#include "kernels/backend/kernel_list.h"
#include "kernels/math/team.h"
#include "kernels/state/world.h"

/* Nothing runs once the device has halted, but the records are still brought up to date. */
PF_FN int64_t pf_items_due(pf_kernel kernel, const pf_world *world, int64_t items, int argument) {
    const pf_monitor *monitor = world->monitor;
    if (monitor->halted)
        return kernel == pf_kernel_store_grains && argument != PF_IF_WANTED ? items : 0;
    switch (kernel) {
    case pf_kernel_solve_contacts:
        return (monitor->contacts + PF_SOLVE_STRETCH - 1) / PF_SOLVE_STRETCH;
    case pf_kernel_press_contacts:
    case pf_kernel_sample_contacts:
        return monitor->contacts;
    case pf_kernel_bounce_sites:
    case pf_kernel_uncover_sites:
    case pf_kernel_cover_sites:
    case pf_kernel_weigh_sites:
        return world->walls.site_starts[world->lattice.size[1] * world->lattice.size[2]];
    case pf_kernel_wake_pairs:
        if (argument == PF_IF_WANTED && !pf_waking_is_due(monitor)) return 0;
        return world->grains.neighbours.pair_starts[world->grains.count];
    case pf_kernel_store_grains:
    case pf_kernel_count_contacts:
    case pf_kernel_place_contacts:
    case pf_kernel_load_grains:
        return argument != PF_IF_WANTED || pf_waking_is_due(monitor) ? items : 0;
    default:
        return items;
    }
}

PF_FN bool pf_works_on_segments(pf_kernel kernel) {
    return kernel == pf_kernel_cover_nodes || kernel == pf_kernel_renew_links ||
           kernel == pf_kernel_recall_links || kernel == pf_kernel_exchange_cli ||
           kernel == pf_kernel_exchange_slip || kernel == pf_kernel_exchange_vibb ||
           kernel == pf_kernel_return_and_cover || kernel == pf_kernel_swap_nodes ||
           kernel == pf_kernel_sample_links || kernel == pf_kernel_sample_swaps;
}

PF_FN int32_t pf_team_size(pf_kernel kernel, const pf_world *world) {
    if (pf_works_on_segments(kernel)) return world->coupling.team;
    switch (kernel) {
    case pf_kernel_bounce_walls:
    case pf_kernel_return_thin_links:
        return PF_ROW;
    case pf_kernel_total_links:
        return PF_DIRECTIONS_TEAM;
    case pf_kernel_solve_contacts:
    case pf_kernel_merge_tallies:
        return PF_WARP;
    case pf_kernel_adjust_openings:
    case pf_kernel_sum_cells:
    case pf_kernel_sum_surfaces:
    case pf_kernel_merge_surfaces:
    case pf_kernel_merge_totals:
    case pf_kernel_merge_tiles:
    case pf_kernel_place_contacts:
    case pf_kernel_move_few:
        return PF_WIDEST_TEAM;
    default:
        return 1;
    }
}

#endif
