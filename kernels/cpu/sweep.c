/* The bulk step on the CPU: one flat vector loop over all cells, whatever the length of a row. */
#include <string.h>

#include "kernels/cpu/face_mail.h"
#include "kernels/cpu/sweep_sample.h"
#include "kernels/cpu/variant.h"
#include "kernels/cpu/wall_wake.h"
#include "kernels/fluid/collide.h"

/* How far ahead the loop asks for memory. The hardware alone loses track of fifteen streams. */
enum { PREFETCH_BYTES = 512 };

typedef struct {
    const pf_lattice *lattice;
    float density_shift;
    int64_t step;
    pf_walled walled;
    void *slots[PF_Q];
    pf_row_end low, high;
} sweep;

/* Cell c lies at slots[k][c - shift]. The last vector may reach beyond `end`. */
PF_HOT void collide_cells(sweep *s, void *const arrays[PF_Q], int64_t shift, int64_t begin,
                          int64_t end, pf_step_kind kind) {
    const pf_collision collision = pf_collision_now(s->lattice);
    const float density_shift = s->density_shift, unit = pf_stored_unit(kind.half);
    const int64_t step = s->step;
    pf_slot_array slots[PF_Q];
    PF_UNROLL
    for (int k = 0; k < PF_Q; k++) slots[k] = (pf_slot_array){arrays[k], kind.half};
    for (int64_t cell = begin; cell < end; cell += PF_LANES) {
        const int64_t index = cell - shift, beyond = cell + PF_LANES < end ? cell + PF_LANES : end;
        const bool at_low = s->low.cell < beyond, at_high = s->high.cell < beyond;
        pf_wide f[PF_Q];
        PF_UNROLL
        for (int k = 0; k < PF_Q; k++) {
            f[pf_opposite(k)] = pf_read_stored(slots[k], index);
            __builtin_prefetch((char *)pf_slot_address(slots[k], index) + PREFETCH_BYTES, 0, 3);
        }
        if (at_low) pf_receive_at_row_end(&s->low, -1, cell, unit, f);
        if (at_high) pf_receive_at_row_end(&s->high, 1, cell, unit, f);
        pf_collide(&collision, kind, density_shift, unit, f);
        const pf_wuint dither = pf_dither((int32_t)cell + pf_lane_numbers(), step);
        PF_UNROLL
        for (int k = 0; k < PF_Q; k++) pf_write_stored(slots[k], index, f[k], dither >> k);
        if (at_low) pf_send_at_row_end(s->lattice, &s->low, -1, slots, s->low.cell - shift);
        if (at_high) pf_send_at_row_end(s->lattice, &s->high, 1, slots, s->high.cell - shift);
    }
}

PF_HOT void collide_as(sweep *s, void *const slots[PF_Q], int64_t shift, int64_t begin, int64_t end,
                       bool regularised) {
    const bool forced = s->lattice->collision.forced, half = s->lattice->half;
    if (forced && half)
        collide_cells(s, slots, shift, begin, end, (pf_step_kind){regularised, true, true});
    if (forced && !half)
        collide_cells(s, slots, shift, begin, end, (pf_step_kind){regularised, true, false});
    if (!forced && half)
        collide_cells(s, slots, shift, begin, end, (pf_step_kind){regularised, false, true});
    if (!forced && !half)
        collide_cells(s, slots, shift, begin, end, (pf_step_kind){regularised, false, false});
}

/* One copy of the machine code serves every cell, so results do not depend on the thread count. */
__attribute__((noinline)) static void collide_vectors(sweep *s, void *const slots[PF_Q],
                                                      int64_t shift, int64_t begin, int64_t end) {
    if (s->lattice->collision.regularised)
        collide_as(s, slots, shift, begin, end, true);
    else
        collide_as(s, slots, shift, begin, end, false);
}

static void move_row_mail(const sweep *s, pf_row at, bool incoming, int parity) {
    if (s->lattice->half)
        pf_move_row_mail(s->lattice, at, incoming, parity, s->step, true);
    else
        pf_move_row_mail(s->lattice, at, incoming, parity, s->step, false);
}

/* Nothing reads the mail of a cell within a wall, but a checkpoint must know it. */
static void pass_row_ends(const sweep *s, pf_row_end *end, int side, int64_t cell) {
    for (; end->cell < cell; pf_seek_plain_row(s->lattice, end)) {
        for (int k = 1; k < PF_Q; k++) {
            if (pf_component(k, 0) != side) continue;
            end->outbox[k][end->at.row] = 0;
            if (s->low.outlet || s->high.outlet)
                pf_write((pf_slot_array){s->slots[k], s->lattice->half}, end->cell, 0, 0);
        }
        pf_next_row(s->lattice, &end->at);
    }
}

static void pass_walled_cells(sweep *s, int64_t end) {
    pass_row_ends(s, &s->low, -1, end);
    pass_row_ends(s, &s->high, 1, end);
    if (end == s->walled.end) pf_next_walled(&s->walled);
}

static void collide_outside_walls(sweep *s, int64_t begin, int64_t end) {
    while (begin < end) {
        const bool within = begin >= s->walled.begin;
        const int64_t border = within ? s->walled.end : s->walled.begin,
                      stop = border < end ? border : end;
        if (within)
            pass_walled_cells(s, stop);
        else
            collide_vectors(s, s->slots, 0, begin, stop);
        begin = stop;
    }
}

/* Fewer cells than a vector, whose other lanes may belong to another thread. */
static void collide_remainder(sweep *s, int32_t begin, int32_t end) {
    if (begin == end) return;
    if (begin >= s->walled.begin) {
        pass_walled_cells(s, end);
        return;
    }
    float lanes[PF_Q][PF_LANES] = {{0}};
    void *slots[PF_Q];
    const size_t size = s->lattice->half ? 2 : 4, first = begin * size,
                 bytes = (end - begin) * size;
    for (int k = 0; k < PF_Q; k++) slots[k] = memcpy(lanes[k], (char *)s->slots[k] + first, bytes);
    collide_vectors(s, slots, begin, begin, end);
    for (int k = 0; k < PF_Q; k++) memcpy((char *)s->slots[k] + first, lanes[k], bytes);
}

/* Sweeps from cell `done` towards cell `ready` in aligned vectors, and returns how far it came. */
static int32_t collide_up_to(sweep *s, int32_t done, int32_t ready, bool all) {
    const int32_t whole = ready & -PF_LANES, aligned = (done + PF_LANES - 1) & -PF_LANES;
    if (whole > done) {
        collide_remainder(s, done, aligned);
        collide_outside_walls(s, aligned, whole);
        done = whole;
    }
    if (all) collide_remainder(s, done, ready);
    return all ? ready : done;
}

/* An outlet's mail needs the cell's density, so there even a plain row's is collected again. */
static void collect_mail(const sweep *s, pf_row *at, int32_t end, int parity) {
    const bool every_row = s->low.outlet || s->high.outlet;
    for (; at->row < end; pf_next_row(s->lattice, at)) {
        if (!every_row) *at = pf_skip_plain_rows(s->lattice, *at, end);
        if (at->row == end) return;
        move_row_mail(s, *at, false, parity);
    }
}

void PF_IN_VARIANT(sweep_rows)(const pf_world *world, int64_t begin, int64_t end, int parity) {
    const pf_lattice *lattice = &world->lattice;
    const int32_t width = lattice->size[0], depth = lattice->size[1], last = (int32_t)end;
    pf_row ahead = {(int32_t)begin, (int32_t)(begin % depth), (int32_t)(begin / depth)},
           behind = ahead;
    sweep s = {lattice,
               world->monitor->density_shift,
               world->monitor->step,
               pf_walled_from(&world->walls, begin * width),
               {NULL},
               pf_row_end_from(lattice, ahead, -1, parity),
               pf_row_end_from(lattice, ahead, 1, parity)};
    for (int k = 0; k < PF_Q; k++) s.slots[k] = pf_slots(lattice, k, parity).first;
    pf_wake wake = pf_wake_of(world, begin * width, end * width);
    pf_row_sampler sampler = {.low = &s.low, .high = &s.high, .slots = s.slots};
    if (world->averages.sample) sampler.terms = pf_sample_terms_of(world);
    for (int32_t done = ahead.row * width; ahead.row < last;) {
        const bool plain = pf_is_plain_row(lattice, ahead);
        if (!plain) move_row_mail(&s, ahead, true, parity);
        if (world->averages.sample) pf_sample_row(world, &sampler, ahead);
        if (plain && !world->averages.sample)
            ahead = pf_skip_plain_rows(lattice, ahead, last);
        else
            pf_next_row(lattice, &ahead);
        done = collide_up_to(&s, done, ahead.row * width, ahead.row == last);
        collect_mail(&s, &behind, done / width, parity);
        pf_follow_sweep(world, &wake, (int64_t)behind.row * width, parity);
    }
    pf_finish_wake(world, &wake, parity);
}
