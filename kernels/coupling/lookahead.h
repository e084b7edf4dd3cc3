/* A link's cells are scattered over the lattice. A GPU hides their latency behind other threads; a
   CPU thread must ask for those of its next segment while it works on the present one. The targets
   of the last step are close enough to tell it where they are. */
#ifndef PF_KERNELS_COUPLING_LOOKAHEAD_H
#define PF_KERNELS_COUPLING_LOOKAHEAD_H

#include "kernels/coupling/window.h"

typedef struct {
    int64_t link, end; /* those not yet asked for */
    int k;
} pf_lookahead;

PF_HOT pf_lookahead pf_links_of_item(const pf_world *world, int64_t item) {
    pf_lookahead ahead = {0, 0, 0};
    if (PF_LANES == 1 || item >= (int64_t)world->grains.count * PF_LINK_DIRECTIONS) return ahead;
    const pf_task task = pf_task_of(world, item);
    ahead.link = pf_first_link(&world->coupling.windows[task.particle], task.k);
    ahead.end = ahead.link + world->coupling.link_counts[task.segment];
    ahead.k = task.k;
    return ahead;
}

/* Also asks for the targets of the segment after that. */
PF_HOT pf_lookahead pf_look_past(const pf_world *world, int64_t item) {
    const pf_lookahead later = pf_links_of_item(world, item + 2);
    for (int64_t link = later.link; link < later.end; link += PF_MAX_LANES)
        pf_prefetch(world->coupling.link_targets + link);
    return pf_links_of_item(world, item + 1);
}

/* Asks for one more batch: for all that an exchange reads, or only for what a return writes. */
PF_HOT void pf_look_ahead(const pf_world *world, pf_lookahead *ahead, int parity, bool exchange) {
    if (ahead->link >= ahead->end) return;
    const pf_coupling *coupling = &world->coupling;
    const int64_t offset = exchange ? world->lattice.offset[ahead->k] : 0;
    const pf_slot_array away = pf_slots(&world->lattice, pf_opposite(ahead->k), parity),
                        towards = pf_slots(&world->lattice, ahead->k, parity);
    const int shift = away.half ? 1 : 2;
    const char *const starts[3] = {(char *)pf_slot_address(away, -offset),
                                   (char *)pf_slot_address(towards, -offset),
                                   (char *)pf_slot_address(towards, -2 * offset)};
    pf_prefetch(coupling->link_nodes + ahead->link);
    pf_prefetch(coupling->link_values + ahead->link);
    pf_prefetch(coupling->link_frictions + ahead->link);
    PF_UNROLL
    for (int lane = 0; lane < PF_LANES; lane++) {
        const int64_t byte = coupling->link_targets[ahead->link + lane] * ((int64_t)1 << shift);
        pf_prefetch(starts[0] + byte);
        if (exchange) pf_prefetch(starts[1] + byte);
        if (exchange) pf_prefetch(starts[2] + byte);
    }
    ahead->link += PF_LANES;
}

#endif
