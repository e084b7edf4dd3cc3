/* The solid flags: which nodes each particle covers, and which particle owns each node. */
#ifndef PF_KERNELS_COUPLING_FLAGS_H
#define PF_KERNELS_COUPLING_FLAGS_H

#include "kernels/coupling/lookahead.h"
#include "kernels/coupling/refill.h"

PF_HOT pf_wide pf_squared_distance(pf_turned_point point, pf_wide x, float y, float z) {
    const float across =
        (y - point.y) * (y - point.y) + ((z - point.z) * (z - point.z) + PF_DISTANCE_FLOOR);
    return (x - point.x) * (x - point.x) + across;
}

/* The nodes x0 to x0 + 31 of a row that lie inside the particle, as bits. */
PF_HOT uint32_t pf_covered_bits(const pf_window *window, const pf_placement *at,
                                const pf_turned_point *points, int32_t x0, int32_t y, int32_t z) {
    const float dy = (float)y - at->centre.y, dz = (float)z - at->centre.z;
    const float half_chord_squared = window->radius * window->radius - dy * dy - dz * dz;
    if (half_chord_squared < 0) return 0;
    /* Where one vector spans the particle, the root would only cost time. */
    const float half_chord =
        2 * window->radius < PF_LANES - 1 ? window->radius : sqrtf(half_chord_squared);
    const int32_t low = (int32_t)(at->centre.x - half_chord) + 1,
                  high = (int32_t)(at->centre.x + half_chord);
    uint32_t bits = 0;
    for (int32_t x = low > x0 ? low : x0; x <= high && x < x0 + 32; x += PF_LANES) {
        const pf_wint nodes = x + pf_lane_numbers();
        const pf_wide dx = pf_to_wide(nodes) - at->centre.x;
        pf_wide sum = pf_splat(0);
        int i = window->point_count & 1;
        if (i) sum = points[0].weight / pf_squared_distance(points[0], dx, dy, dz);
        /* Two points share a division. */
        for (; i < window->point_count; i += 2) {
            const pf_wide a = pf_squared_distance(points[i], dx, dy, dz),
                          b = pf_squared_distance(points[i + 1], dx, dy, dz);
            sum += (points[i].weight * b + points[i + 1].weight * a) / (a * b);
        }
        bits |= pf_mask_bits(PF_MASK(sum >= 1.0F) & PF_MASK(nodes <= high)) << (x - x0);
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
                             window->side * window->side * window->words_per_row,
                             rows * window->words_per_row, pf_window_shift(world, id, 0, parity)};
    return old;
}

PF_HOT uint32_t pf_old_word(pf_old_mask old, int32_t word) {
    return word >= 0 && word < old.count ? (uint32_t)old.words[word] : 0;
}

PF_HOT uint32_t pf_old_bits(pf_old_mask old, int32_t word) {
    word += old.word_shift;
    const uint32_t bits = pf_old_word(old, word);
    if (old.bit_shift > 0) return bits >> 1 | pf_old_word(old, word + 1) << 31;
    return old.bit_shift < 0 ? bits << 1 | pf_old_word(old, word - 1) >> 31 : bits;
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
PF_HOT void pf_cover_rows(const pf_world *world, int64_t item, int parity, pf_lookahead *next) {
    const pf_coupling *coupling = &world->coupling;
    const pf_task task = pf_task_of(world, item);
    const pf_window window = coupling->windows[task.particle];
    pf_placement *shared = &coupling->placements[parity][task.particle];
    const pf_placement at = *shared;
    const pf_old_mask old = pf_old_mask_of(world, task.particle, parity);
    const pf_range rows = pf_rows_of(world, task);
    int32_t y = rows.begin % window.side, z = rows.begin / window.side;
    int32_t word = rows.begin * window.words_per_row;
    uint32_t changes = 0;
    for (int32_t row = rows.begin; row < rows.end; row++) {
        pf_look_ahead(world, next);
        for (int32_t x0 = 0; x0 < window.side; x0 += 32, word++) {
            const uint32_t before = pf_old_bits(old, word);
            const uint32_t now =
                at.still ? before
                         : pf_covered_bits(&window, &at, coupling->points + window.first_point, x0,
                                           y, z);
            coupling->masks[parity][window.first_word + word] = (int32_t)now;
            coupling->flips[window.first_word + word] = (int32_t)(now ^ before);
            changes |= now ^ before;
            if (now) pf_look_ahead(world, next);
            if (before & ~now && !world->lattice.collision.regularised)
                pf_release_nodes(world, task.particle, before & ~now, x0, y, z, parity);
        }
        if (++y == window.side) y = 0, z++;
    }
    if (changes) pf_raise_flag(&shared->changed);
}

PF_FN void pf_cover_nodes(const pf_world *world, int64_t item, int parity) {
    pf_lookahead nothing = pf_nothing_ahead();
    pf_cover_rows(world, item, parity, &nothing);
}

/* Whoever takes a node from the fluid or gives it back flips its bit, so any order will do. Of two
   particles that claim one node, the later meets the earlier. */
PF_HOT void pf_claim_node(const pf_world *world, int32_t cell, int32_t id, bool covered,
                          int parity) {
    int32_t *owner = &world->lattice.owner[cell];
    const int32_t met = covered ? pf_atomic_min(owner, id) : id;
    if (covered ? met == PF_FLUID : pf_atomic_replace(owner, PF_RELEASED, PF_FLUID))
        pf_atomic_xor(&world->lattice.solid_bits[cell >> 5], (int32_t)(1U << (cell & 31)));
    if (met == id || met >= PF_RELEASED) return;
    pf_raise_flag(&world->coupling.placements[parity][id].shares_nodes);
    pf_raise_flag(&world->coupling.placements[parity][met].shares_nodes);
}

/* Gives each node to the lowest particle that covers it, or else back to the fluid. */
PF_FN void pf_claim_nodes(const pf_world *world, int64_t item, int parity) {
    const pf_coupling *coupling = &world->coupling;
    const pf_task task = pf_task_of(world, item);
    const pf_window *window = &coupling->windows[task.particle];
    const pf_placement *at = &coupling->placements[parity][task.particle];
    /* Where particles overlap, one may leave a node that the other has covered all along. */
    const bool shares_nodes = coupling->placements[1 - parity][task.particle].shares_nodes;
    if (!at->changed && !shares_nodes) return;
    const pf_range rows = pf_rows_of(world, task);
    const int32_t per_row = window->words_per_row;
    const int32_t *flips = coupling->flips + window->first_word;
    for (int32_t word = rows.begin * per_row, end = rows.end * per_row; word < end; word++) {
        uint32_t bits = (uint32_t)flips[word];
        if (!bits && !shares_nodes) continue;
        const uint32_t now = (uint32_t)coupling->masks[parity][window->first_word + word];
        if (shares_nodes) bits |= now;
        const int32_t row = per_row == 1 ? word : word / per_row, y = row % window->side,
                      z = row / window->side;
        while (bits) {
            const int first = pf_lowest_bit(bits);
            const pf_wint x = 32 * (word - row * per_row) + first + pf_lane_numbers();
            const pf_cells cells = pf_window_cells(world, at, x, pf_splat_int(y), pf_splat_int(z));
            const uint32_t batch = bits >> first & ((1U << PF_LANES) - 1);
            for (uint32_t lanes = batch & pf_mask_bits(cells.in_box); lanes; lanes &= lanes - 1) {
                const int lane = pf_lowest_bit(lanes);
                pf_claim_node(world, PF_LANE(cells.cell, lane), task.particle,
                              now >> (first + lane) & 1U, parity);
            }
            bits ^= batch << first;
        }
    }
}

#endif
