/* The second pass over the links. It writes only what solid nodes would have sent, so it cannot
 * race with in-place streaming. */
#ifndef PF_KERNELS_COUPLING_RETURN_H
#define PF_KERNELS_COUPLING_RETURN_H

#include "kernels/coupling/cover.h"
#include "kernels/coupling/face_links.h"

/* By how much the surface moved faster along a segment's links than they were bounced with:
   e.(v + w x r) = e.v + r.(e x w) */
typedef struct {
    pf_wide shift;
    pf_wide3 slope;
} pf_quickening;

PF_HOT pf_quickening pf_quickening_of(const pf_world *world, const pf_segment *segment) {
    const pf_correction change = world->coupling.corrections[segment->task.particle];
    const pf_wide3 e = pf_splat3(segment->e);
    const pf_quickening quickening = {pf_w3_dot(e, pf_splat3(change.velocity)) + change.seepage,
                                      pf_w3_cross(e, pf_splat3(change.spin))};
    return quickening;
}

PF_HOT pf_wide pf_returning(const pf_coupling *coupling, pf_quickening quickening,
                            const pf_segment *segment, const pf_link_batch *batch) {
    const pf_wide3 arm = pf_arm_to(&segment->at, batch->nodes.x, batch->nodes.y, batch->nodes.z);
    const pf_wide faster = quickening.shift + pf_w3_dot(quickening.slope, arm);
    return pf_load(coupling->link_values + batch->place) -
           pf_load(coupling->link_frictions + batch->place) * faster;
}

/* Sends the bounced populations back, corrected to the velocities that the particles then had. */
PF_HOT void pf_return_links(const pf_world *world, int64_t item, int parity, pf_lookahead *next) {
    const pf_segment segment = pf_segment_of(world, item, parity);
    const pf_quickening quickening = pf_quickening_of(world, &segment);
    const int back = pf_opposite(segment.task.k);
    const pf_slot_array slots = pf_slots(&world->lattice, back, parity);
    for (int32_t first = segment.begin; first < segment.count; first += segment.stride) {
        pf_look_ahead(next);
        const pf_link_batch batch = pf_batch_at(world, &segment, first);
        const pf_wide value = pf_returning(&world->coupling, quickening, &segment, &batch);
        const pf_wint cells = pf_cells_behind(world, &segment, batch.nodes, 0).cell;
        pf_look_ahead(next);
        pf_write_each(slots, PF_MASK((batch.packed & (int32_t)PF_LINK_IN_BULK) != 0), cells, value,
                      pf_dither(cells, world->monitor->step) >> back);
        pf_return_by_mail(&world->lattice, back, parity,
                          PF_MASK((batch.packed & (int32_t)PF_LINK_BY_MAIL) != 0), cells, value);
    }
}

/* The two share no data. One waits for memory and the other computes, so they are done together. */
PF_FN void pf_return_and_cover(const pf_world *world, int64_t item, int parity) {
    pf_lookahead next;
    pf_look_past(world, item, parity, PF_FOR_RETURN, &next);
    pf_return_links(world, item, parity, &next);
    pf_cover_words(world, item, 1 - parity, &next);
    pf_finish_looking(&next);
}

#endif
