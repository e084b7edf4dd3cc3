/* How a CPU thread asks for the cells of its next segment while it works on the present one. A core
   waits once a dozen or so requests are open, so it asks a few at a time, between pieces of
   arithmetic. */
#ifndef PF_KERNELS_CPU_PREFETCH_H
#define PF_KERNELS_CPU_PREFETCH_H

#include "kernels/coupling/lookahead.h"
#include "kernels/coupling/segment.h"
#include "kernels/fluid/covered_density.h"

enum { PF_LOOKAHEAD_LINKS = PF_LANES / 4 }; /* asked for at a time */

/* The last item of this thread's run. Beyond it, another thread may be writing the links. */
static _Thread_local int64_t pf_last_item;

PF_HOT void pf_ask_for_nodes(const pf_world *world, int64_t item) {
    const pf_coupling *coupling = &world->coupling;
    const pf_task task = pf_task_of(world, item);
    const int32_t *nodes =
        coupling->link_nodes + pf_first_link(&coupling->windows[task.particle], task.k);
    for (int32_t link = 0; link < coupling->link_counts[task.segment]; link += PF_MAX_LANES)
        pf_prefetch(nodes + link);
}

PF_HOT void pf_look_past(const pf_world *world, int64_t item, int parity, pf_link_pass pass,
                         pf_lookahead *ahead) {
    const pf_lattice *lattice = &world->lattice;
    pf_look_nowhere(ahead);
    ahead->pass = pass;
    if (item + 2 <= pf_last_item) pf_ask_for_nodes(world, item + 2);
    const pf_segment segment = pf_segment_of(world, item + (item < pf_last_item), parity);
    const int k = segment.task.k;
    const int64_t offset = pass == PF_FOR_RETURN ? 0 : segment.offset;
    ahead->starts[0] = (const char *)pf_slot_address(
        pf_slots(lattice, pass == PF_FOR_SAMPLE ? k : pf_opposite(k), parity), -offset);
    ahead->starts[1] = (const char *)pf_slot_address(pf_slots(lattice, k, parity), -offset);
    ahead->starts[2] = (const char *)pf_slot_address(pf_slots(lattice, k, parity), -2 * offset);
    ahead->slot_bytes = lattice->half ? 2 : 4;
    if (item == pf_last_item) return;
    ahead->count = segment.count < PF_MOST_LOOKAHEAD ? segment.count : PF_MOST_LOOKAHEAD;
    for (int32_t first = 0; first < ahead->count; first += PF_LANES) {
        const pf_link_batch batch = pf_batch_at(world, &segment, first);
        pf_store_int(ahead->cells + first, pf_cells_behind(world, &segment, batch.nodes, 0).cell);
        if (first % PF_MAX_LANES) continue;
        pf_prefetch(world->coupling.link_values + batch.place);
        pf_prefetch(world->coupling.link_frictions + batch.place);
        if (pass == PF_FOR_EXCHANGE) pf_prefetch(world->coupling.link_fractions + batch.place);
    }
}

PF_HOT void pf_look_ahead(pf_lookahead *ahead) {
    if (ahead->link >= ahead->count) return;
    PF_UNROLL
    for (int i = 0; i < PF_LOOKAHEAD_LINKS; i++) {
        const int64_t byte = ahead->cells[ahead->link + i] * ahead->slot_bytes;
        pf_prefetch(ahead->starts[0] + byte);
        if (ahead->pass == PF_FOR_EXCHANGE) pf_prefetch(ahead->starts[1] + byte);
        if (ahead->pass == PF_FOR_EXCHANGE) pf_prefetch(ahead->starts[2] + byte);
    }
    ahead->link += PF_LOOKAHEAD_LINKS;
}

/* The part of a window that lies in the box, along one axis. */
PF_HOT pf_stretch pf_window_in_box(const pf_lattice *lattice, int32_t origin, int32_t side,
                                   int axis) {
    const pf_stretch nodes = {origin < 0 ? 0 : origin,
                              pf_lesser(origin + side, lattice->size[axis])};
    return nodes;
}

/* What pf_density_under reads in that particle's window. Each segment asks for a few layers. */
PF_HOT void pf_look_around_next(const pf_world *world, int64_t item, int parity) {
    if (item + PF_LINK_DIRECTIONS > pf_last_item) return;
    const pf_lattice *lattice = &world->lattice;
    const pf_task task = pf_task_of(world, item + PF_LINK_DIRECTIONS);
    const int32_t *origin = world->coupling.placements[parity][task.particle].origin,
                  side = world->coupling.windows[task.particle].side;
    const pf_stretch x = pf_window_in_box(lattice, origin[0], side, 0),
                     y = pf_window_in_box(lattice, origin[1], side, 1),
                     z = pf_window_in_box(lattice, origin[2], side, 2);
    if (x.begin >= x.end || y.begin >= y.end || z.begin >= z.end) return;
    const pf_slot_array rest = pf_slots(lattice, 0, parity);
    for (int32_t k = z.begin + task.k - 1; k < z.end; k += PF_LINK_DIRECTIONS) {
        for (int32_t j = y.begin; j < y.end; j++) {
            const int32_t row = pf_bit_of(lattice, 0, 0, j, k);
            for (int32_t i = x.begin; i < x.end; i += PF_MAX_LANES)
                pf_prefetch(pf_slot_address(rest, row + i));
            pf_prefetch(pf_slot_address(rest, row + x.end - 1));
        }
        for (int32_t i = x.begin; i < x.end; i += 2)
            pf_prefetch(lattice->solid_bits[1] + pf_bit_of(lattice, 1, i, y.begin, k) / 32);
    }
    for (int32_t j = y.begin + task.k - 1; j < y.end; j += PF_LINK_DIRECTIONS)
        for (int32_t i = x.begin; i < x.end; i += 2)
            pf_prefetch(lattice->solid_bits[2] + pf_bit_of(lattice, 2, i, j, z.begin) / 32);
}

#endif
