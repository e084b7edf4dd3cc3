/* The bulk step on the CPU: one flat vector loop. A few rows at a time, while they are in cache,
   mail is put into the slots ahead of that loop and collected from those behind it. */
#include <string.h>

#include "kernels/cpu/variant.h"
#include "kernels/fluid/collide.h"
#include "kernels/fluid/routes.h"

#ifndef CHUNK
#define CHUNK 256
#endif
#ifndef AHEAD
#define AHEAD 512
#endif
#ifndef LOC
#define LOC 2
#endif
enum { CHUNK_CELLS = CHUNK, PREFETCH_CELLS = AHEAD };

typedef struct {
    pf_collision collision;
    float density_shift;
    float *slots[PF_Q];
} sweep;

PF_HOT void collide_cells(const sweep *shared, int32_t begin, int32_t end, bool forced) {
    const sweep s = *shared;
    for (int64_t cell = begin; cell < end; cell += PF_LANES) {
        pf_wide f[PF_Q];
        PF_UNROLL
        for (int k = 0; k < PF_Q; k++) {
            f[pf_opposite(k)] = pf_load(s.slots[k] + cell);
            if (PREFETCH_CELLS) __builtin_prefetch(s.slots[k] + cell + PREFETCH_CELLS, 0, LOC);
        }
        pf_collide(&s.collision, forced, s.density_shift, f);
        PF_UNROLL
        for (int k = 0; k < PF_Q; k++) pf_store(s.slots[k] + cell, f[k]);
    }
}

/* One copy of the machine code serves every cell, so results do not depend on the thread count. */
__attribute__((noinline)) static void collide_vectors(const sweep *s, int32_t begin, int32_t end) {
    if (s->collision.forced)
        collide_cells(s, begin, end, true);
    else
        collide_cells(s, begin, end, false);
}

/* Fewer cells than a vector, whose other lanes may belong to another thread. */
static void collide_remainder(const sweep *s, int32_t begin, int32_t end) {
    if (begin == end) return;
    float lanes[PF_Q][PF_LANES] = {{0}};
    const size_t bytes = (size_t)(end - begin) * sizeof(float);
    sweep copy = *s;
    for (int k = 0; k < PF_Q; k++) copy.slots[k] = memcpy(lanes[k], s->slots[k] + begin, bytes);
    collide_vectors(&copy, 0, PF_LANES);
    for (int k = 0; k < PF_Q; k++) memcpy(s->slots[k] + begin, lanes[k], bytes);
}

/* A line of `count` cells of one class, along x or along y. */
PF_HOT void move_line_mail(const pf_lattice *lattice, pf_node first, int32_t count, bool along_x,
                           bool incoming, int parity) {
    const int64_t stride = along_x ? 1 : lattice->size[0];
    for (uint32_t links = first.crossing; links; links &= links - 1) {
        const int k = pf_lowest_bit(links);
        const pf_route route = *pf_route_of(lattice, first, k);
        const int64_t pitch = along_x ? 1 : pf_face_position(lattice, route.axis, 0, 1, 0);
        float *restrict slots = pf_slots(lattice, k, parity) + first.cell;
        float *restrict mail = incoming ? pf_inbox(lattice, first, &route, parity)
                                        : pf_outbox(lattice, first, &route, parity);
        if (incoming)
            for (int32_t i = 0; i < count; i++) slots[i * stride] = mail[i * pitch] + route.push;
        else if (route.kind != PF_ROUTE_OUTLET)
            for (int32_t i = 0; i < count; i++) mail[i * pitch] = slots[i * stride];
        else
            for (int32_t i = 0; i < count; i++)
                mail[i * pitch] = pf_outlet_population(lattice, (int32_t)(first.cell + i * stride),
                                                       &route, parity);
    }
}

typedef struct {
    int32_t row, y, z;
} row_cursor;

/* Moves the mail of the rows from the cursor up to row `end`. */
PF_HOT void move_mail(const pf_lattice *lattice, row_cursor *at, int32_t end, bool incoming,
                      int parity) {
    const int32_t width = lattice->size[0], depth = lattice->size[1];
    while (at->row < end) {
        const int32_t alike = at->y == 0 || at->y == depth - 1 ? 1 : depth - 1 - at->y;
        const int32_t rows = alike < end - at->row ? alike : end - at->row;
        move_line_mail(lattice, pf_node_at(lattice, 0, at->y, at->z), rows, false, incoming,
                       parity);
        if (width > 1)
            move_line_mail(lattice, pf_node_at(lattice, width - 1, at->y, at->z), rows, false,
                           incoming, parity);
        if (width > 2 && pf_node_at(lattice, 1, at->y, at->z).crossing)
            for (int32_t y = at->y; y < at->y + rows; y++)
                move_line_mail(lattice, pf_node_at(lattice, 1, y, at->z), width - 2, true, incoming,
                               parity);
        at->row += rows;
        at->y += rows;
        if (at->y == depth) at->y = 0, at->z++;
    }
}

void PF_IN_VARIANT(sweep_rows)(const pf_world *world, int64_t begin, int64_t end, int parity) {
    const pf_lattice *lattice = &world->lattice;
    const int32_t width = lattice->size[0], depth = lattice->size[1], last = (int32_t)end;
    const int32_t chunk = (CHUNK_CELLS + width - 1) / width;
    sweep s = {lattice->collision, world->monitor->density_shift, {NULL}};
    for (int k = 0; k < PF_Q; k++) s.slots[k] = pf_slots(lattice, k, parity);
    row_cursor ahead = {(int32_t)begin, (int32_t)(begin % depth), (int32_t)(begin / depth)},
               behind = ahead;
    int32_t done = ahead.row * width;
    while (ahead.row < last) {
        move_mail(lattice, &ahead, ahead.row + chunk < last ? ahead.row + chunk : last, true,
                  parity);
        const int32_t ready = ahead.row * width, whole = ready & -PF_LANES;
        if (whole > done) {
            const int32_t aligned = (done + PF_LANES - 1) & -PF_LANES;
            collide_remainder(&s, done, aligned);
            collide_vectors(&s, aligned, whole);
            done = whole;
        }
        if (ahead.row == last) {
            collide_remainder(&s, done, ready);
            done = ready;
        }
        move_mail(lattice, &behind, done / width, false, parity);
    }
}
