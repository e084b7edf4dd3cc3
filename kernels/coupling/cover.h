/* Which nodes of its window each particle covers. A lane works on a word of the mask. */
#ifndef PF_KERNELS_COUPLING_COVER_H
#define PF_KERNELS_COUPLING_COVER_H

#include "kernels/coupling/lookahead.h"
#include "kernels/coupling/refill.h"

enum { PF_COVER_RUN = 4 }; /* nodes of a row that share the work on a control point */

/* M at a run of nodes along x, of which the first lies at `arm`. Two points share a division. */
PF_HOT void pf_field_of_run(const pf_turned_point *points, int count, pf_wide3 arm,
                            pf_wide field[PF_COVER_RUN]) {
    PF_UNROLL
    for (int node = 0; node < PF_COVER_RUN; node++) field[node] = pf_splat(0);
    for (int i = 0; i < count; i += 2) {
        const pf_turned_point a = points[i], b = points[i + (i + 1 < count)];
        const float b_weight = i + 1 < count ? b.weight : 0;
        const pf_wide3 to_a = pf_w3(arm.x - a.x, arm.y - a.y, arm.z - a.z),
                       to_b = pf_w3(arm.x - b.x, arm.y - b.y, arm.z - b.z);
        const pf_wide a_across = to_a.y * to_a.y + (to_a.z * to_a.z + PF_DISTANCE_FLOOR),
                      b_across = to_b.y * to_b.y + (to_b.z * to_b.z + PF_DISTANCE_FLOOR);
        PF_UNROLL
        for (int node = 0; node < PF_COVER_RUN; node++) {
            const pf_wide a_x = to_a.x + (float)node, b_x = to_b.x + (float)node,
                          a_squared = a_x * a_x + a_across, b_squared = b_x * b_x + b_across;
            field[node] += (a.weight * b_squared + b_weight * a_squared) / (a_squared * b_squared);
        }
    }
}

/* The 32 nodes from each of `first` on along x that lie inside the particle, as bits. */
PF_HOT pf_wuint pf_covered_bits(const pf_window *window, const pf_placement *at,
                                const pf_turned_point *points, pf_nodes first, pf_lookahead *next) {
    const pf_wide3 start = pf_arm_to(at, first.x, first.y, first.z);
    const pf_wide half_chord_squared =
        window->radius * window->radius - start.y * start.y - start.z * start.z;
    pf_wuint bits = (pf_wuint)pf_splat_int(0);
    if (!pf_mask_bits(PF_MASK(half_chord_squared >= 0.0F))) return bits;
    const bool narrow = window->side <= 32 - PF_COVER_RUN;
    const int32_t low = narrow ? (int32_t)(at->centre.x - window->radius) + 1 : 0,
                  high = narrow ? (int32_t)(at->centre.x + window->radius) : 31;
    for (int32_t bit = low; bit <= high; bit += PF_COVER_RUN) {
        const pf_wide3 arm = pf_w3(start.x + (float)bit, start.y, start.z);
        const pf_wide nearest =
            pf_wide_max(pf_wide_max(arm.x, -arm.x - (float)(PF_COVER_RUN - 1)), pf_splat(0));
        if (!pf_mask_bits(PF_MASK(nearest * nearest <= half_chord_squared))) continue;
        pf_wide field[PF_COVER_RUN];
        pf_look_ahead(next);
        pf_field_of_run(points, window->point_count, arm, field);
        pf_look_ahead(next);
        PF_UNROLL
        for (int node = 0; node < PF_COVER_RUN; node++) {
            const pf_wide x = arm.x + (float)node;
            bits |=
                (pf_wuint)(PF_MASK(field[node] >= 1.0F) & PF_MASK(x * x <= half_chord_squared)) &
                1U << (bit + node);
        }
    }
    return bits;
}

/* How far a window has moved since the last step: a node at most, also across a periodic face. */
PF_HOT int32_t pf_window_shift(const pf_world *world, int32_t id, int axis, int parity) {
    const int32_t size = world->lattice.size[axis];
    const int32_t shift = world->coupling.placements[parity][id].origin[axis] -
                          world->coupling.placements[1 - parity][id].origin[axis];
    return shift > 1 ? shift - size : shift < -1 ? shift + size : shift;
}

/* The last step's mask, seen through this step's window. */
typedef struct {
    const int32_t *words;
    int32_t count, word_shift, bit_shift;
} pf_old_mask;

PF_HOT pf_old_mask pf_old_mask_of(const pf_world *world, int32_t id, int parity) {
    const pf_window *window = &world->coupling.windows[id];
    const int32_t rows = pf_window_shift(world, id, 1, parity) +
                         window->side * pf_window_shift(world, id, 2, parity);
    const pf_old_mask old = {world->coupling.masks[1 - parity] + window->first_word,
                             pf_word_count(window), rows * window->words_per_row,
                             pf_window_shift(world, id, 0, parity)};
    return old;
}

PF_HOT pf_wuint pf_old_words(pf_old_mask old, int32_t word) {
    if (word <= -PF_LANES || word >= old.count) return (pf_wuint)pf_splat_int(0);
    const pf_wint words = word + pf_lane_numbers();
    return (pf_wuint)(pf_load_int(old.words + word) & PF_MASK(words >= 0) &
                      PF_MASK(words < old.count));
}

PF_HOT pf_wuint pf_old_bits(pf_old_mask old, int32_t word) {
    word += old.word_shift;
    const pf_wuint bits = pf_old_words(old, word);
    if (old.bit_shift > 0) return bits >> 1 | pf_old_words(old, word + 1) << 31;
    return old.bit_shift < 0 ? bits << 1 | pf_old_words(old, word - 1) >> 31 : bits;
}

PF_FN void pf_release_nodes(const pf_world *world, int32_t id, uint32_t bits, int32_t x0, int32_t y,
                            int32_t z, int parity) {
    const pf_placement *at = &world->coupling.placements[parity][id];
    for (; bits; bits &= bits - 1) {
        const int32_t x = x0 + pf_lowest_bit(bits), cell = pf_window_cell(world, at, x, y, z);
        if (cell < 0 || pf_shared_read(&world->lattice.owner[cell]) != id) continue;
        const pf_wide3 arm = pf_arm_to(at, pf_splat_int(x), pf_splat_int(y), pf_splat_int(z));
        pf_release_node(world, cell, pf_rigid_velocity(at->velocity, at->spin, arm), parity);
    }
}

/* Finds the nodes that each particle covers in the step of this parity, and refills those it left.
   Under the wall model that is left to pf_swap_nodes. */
PF_HOT void pf_cover_words(const pf_world *world, int64_t item, int parity, pf_lookahead *next) {
    const pf_coupling *coupling = &world->coupling;
    const pf_task task = pf_task_of(world, item);
    const pf_window window = coupling->windows[task.particle];
    pf_placement *shared = &coupling->placements[parity][task.particle];
    const pf_placement at = *shared;
    const pf_old_mask old = pf_old_mask_of(world, task.particle, parity);
    uint32_t changes = 0;
    for (int32_t word = pf_first_word_of(task); word < old.count; word += pf_word_stride(task)) {
        const pf_nodes first = pf_word_nodes(&window, word);
        const pf_wuint before = pf_old_bits(old, word),
                       now = at.still ? before
                                      : pf_covered_bits(&window, &at,
                                                        coupling->points + window.first_point,
                                                        first, next),
                       left = before & ~now;
        pf_store_int(coupling->masks[parity] + window.first_word + word, (pf_wint)now);
        pf_store_int(coupling->flips + window.first_word + word, (pf_wint)(now ^ before));
        changes |= pf_mask_bits(PF_MASK(now != before));
        if (world->lattice.collision.regularised) continue;
        for (uint32_t lanes = pf_mask_bits(PF_MASK(left != 0U)); lanes; lanes &= lanes - 1) {
            const int lane PF_ONE_LANE_UNUSED = pf_lowest_bit(lanes);
            pf_release_nodes(world, task.particle, PF_LANE(left, lane), PF_LANE(first.x, lane),
                             PF_LANE(first.y, lane), PF_LANE(first.z, lane), parity);
        }
    }
    if (changes) pf_raise_flag(&shared->changed);
}

PF_FN void pf_cover_nodes(const pf_world *world, int64_t item, int parity) {
    pf_lookahead nothing;
    pf_look_nowhere(&nothing);
    pf_cover_words(world, item, parity, &nothing);
}

#endif
