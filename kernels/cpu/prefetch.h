/* How a CPU thread asks for the cells of its next segment while it works on the present one. The
   targets of the last step are close enough to tell it where they are. A core waits once ten or so
   requests are open, so it asks a few at a time, between pieces of arithmetic. */
#ifndef PF_KERNELS_CPU_PREFETCH_H
#define PF_KERNELS_CPU_PREFETCH_H

#include "kernels/coupling/lookahead.h"

enum { PF_LOOKAHEAD_LINKS = PF_LANES / 4 }; /* asked for at a time */

PF_HOT pf_lookahead pf_links_of_item(const pf_world *world, int64_t item, int parity,
                                     pf_link_pass pass) {
    pf_lookahead ahead = pf_nothing_ahead();
    ahead.pass = pass;
    if (item >= (int64_t)world->grains.count * PF_LINK_DIRECTIONS) return ahead;
    const pf_lattice *lattice = &world->lattice;
    const pf_task task = pf_task_of(world, item);
    const int64_t offset = pass == PF_FOR_EXCHANGE ? lattice->offset[task.k] : 0;
    ahead.link = pf_first_link(&world->coupling.windows[task.particle], task.k);
    ahead.end = ahead.link + world->coupling.link_counts[task.segment];
    ahead.starts[0] =
        (const char *)pf_slot_address(pf_slots(lattice, pf_opposite(task.k), parity), -offset);
    ahead.starts[1] = (const char *)pf_slot_address(pf_slots(lattice, task.k, parity), -offset);
    ahead.starts[2] = (const char *)pf_slot_address(pf_slots(lattice, task.k, parity), -2 * offset);
    ahead.slot_bytes = lattice->half ? 2 : 4;
    return ahead;
}

/* Also asks for the targets of the item after that. */
PF_HOT pf_lookahead pf_look_past(const pf_world *world, int64_t item, int parity,
                                 pf_link_pass pass) {
    const pf_lookahead later = pf_links_of_item(world, item + 2, parity, pass);
    for (int64_t link = later.link; link < later.end; link += PF_MAX_LANES)
        pf_prefetch(world->coupling.link_targets + link);
    return pf_links_of_item(world, item + 1, parity, pass);
}

PF_HOT void pf_look_ahead(const pf_world *world, pf_lookahead *ahead) {
    if (ahead->link >= ahead->end) return;
    const pf_coupling *coupling = &world->coupling;
    if (ahead->link % PF_MAX_LANES == 0) {
        pf_prefetch(coupling->link_nodes + ahead->link);
        pf_prefetch(coupling->link_values + ahead->link);
        pf_prefetch(coupling->link_frictions + ahead->link);
    }
    PF_UNROLL
    for (int i = 0; i < PF_LOOKAHEAD_LINKS; i++) {
        const int64_t byte = coupling->link_targets[ahead->link + i] * ahead->slot_bytes;
        pf_prefetch(ahead->starts[0] + byte);
        if (ahead->pass == PF_FOR_EXCHANGE) pf_prefetch(ahead->starts[1] + byte);
        if (ahead->pass == PF_FOR_EXCHANGE) pf_prefetch(ahead->starts[2] + byte);
    }
    ahead->link += PF_LOOKAHEAD_LINKS;
}

PF_HOT void pf_finish_looking(const pf_world *world, pf_lookahead *ahead) {
    while (ahead->link < ahead->end) pf_look_ahead(world, ahead);
}

#endif
