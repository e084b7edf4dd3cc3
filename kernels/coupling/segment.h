/* A segment's constants, read once, its links a batch at a time, and the cells at their ends. */
#ifndef PF_KERNELS_COUPLING_SEGMENT_H
#define PF_KERNELS_COUPLING_SEGMENT_H

#include "kernels/coupling/window.h"

typedef struct {
    pf_task task;
    int parity;
    pf_float3 e;
    int32_t offset; /* of the cell index along e */
    int32_t count;
    int32_t begin, stride; /* of this task's batches among them */
    int64_t list;          /* its first link */
    pf_placement at;
} pf_segment;

PF_HOT pf_segment pf_segment_of(const pf_world *world, int64_t item, int parity) {
    const pf_coupling *coupling = &world->coupling;
    const pf_task task = pf_task_of(world, item);
    const pf_segment segment = {task,
                                parity,
                                pf_direction(task.k),
                                world->lattice.offset[task.k],
                                coupling->link_counts[task.segment],
                                task.team.member * PF_LANES,
                                task.team.size * PF_LANES,
                                pf_first_link(&coupling->windows[task.particle], task.k),
                                coupling->placements[parity][task.particle]};
    return segment;
}

/* PF_LANES links of a segment. */
typedef struct {
    int64_t place;  /* of the first in the arrays of links */
    pf_wint packed; /* as in that array */
    pf_nodes nodes; /* their solid ends, in the window */
    pf_wint listed; /* the lanes that hold a link; the others repeat the last */
} pf_link_batch;

PF_HOT pf_link_batch pf_batch_at(const pf_world *world, const pf_segment *segment, int32_t first) {
    const int32_t field = (1 << PF_NODE_BITS) - 1;
    const int64_t place = segment->list + first;
    const pf_wint packed = pf_load_int(world->coupling.link_nodes + place);
    const pf_link_batch batch = {
        place,
        packed,
        {packed & field, packed >> PF_NODE_BITS & field, packed >> 2 * PF_NODE_BITS & field},
        PF_MASK(first + pf_lane_numbers() < segment->count)};
    return batch;
}

/* The solid node s of each link, the fluid node f, and the node ff behind it. */
typedef struct {
    pf_cells solid, near, far;
} pf_link_cells;

PF_HOT pf_cells pf_cells_behind(const pf_world *world, const pf_segment *segment, pf_nodes nodes,
                                int steps) {
    const int k = segment->task.k;
    return pf_window_cells(world, &segment->at, nodes.x - steps * pf_component(k, 0),
                           nodes.y - steps * pf_component(k, 1),
                           nodes.z - steps * pf_component(k, 2));
}

PF_HOT pf_link_cells pf_cells_of_links(const pf_world *world, const pf_segment *segment,
                                       pf_nodes nodes) {
    const int32_t *size = world->lattice.size, *origin = segment->at.origin;
    const pf_wint x = nodes.x + origin[0], y = nodes.y + origin[1], z = nodes.z + origin[2];
    pf_link_cells cells;
    /* Negative wherever a node is within two of a face. */
    if (segment->at.at_face &&
        pf_mask_bits(PF_MASK(((x - 2) | (y - 2) | (z - 2) | (size[0] - 3 - x) | (size[1] - 3 - y) |
                              (size[2] - 3 - z)) < 0))) {
        cells.solid = pf_cells_behind(world, segment, nodes, 0);
        cells.near = pf_cells_behind(world, segment, nodes, 1);
        cells.far = pf_cells_behind(world, segment, nodes, 2);
        return cells;
    }
    cells.solid.in_box = cells.near.in_box = cells.far.in_box = pf_splat_int(-1);
    cells.solid.cell = x + size[0] * (y + size[1] * z);
    cells.near.cell = cells.solid.cell - segment->offset;
    cells.far.cell = cells.near.cell - segment->offset;
    return cells;
}

#endif
