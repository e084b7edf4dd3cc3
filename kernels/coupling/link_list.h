/* Compact lists of the links that enter each particle, one list a direction, in a fixed order. */
#ifndef PF_KERNELS_COUPLING_LINK_LIST_H
#define PF_KERNELS_COUPLING_LINK_LIST_H

#include "kernels/coupling/window.h"

/* The words of a mask that one task looks at: its share of those between the empty end planes. */
typedef struct {
    const int32_t *mask;
    pf_range words;
    int32_t behind; /* from a word to that of the row against the direction */
    int32_t step_x;
} pf_scan;

PF_HOT pf_scan pf_scan_of(const pf_world *world, pf_task task, int parity) {
    const pf_window *window = &world->coupling.windows[task.particle];
    const int32_t side = window->side, per_row = window->words_per_row;
    const pf_scan scan = {world->coupling.masks[parity] + window->first_word,
                          pf_share_of((side + 1) * per_row, (side * side - side - 1) * per_row,
                                      task.member, world->coupling.team),
                          -(pf_component(task.k, 1) + side * pf_component(task.k, 2)) * per_row,
                          pf_component(task.k, 0)};
    return scan;
}

/* The covered nodes whose neighbour against the direction is not covered, as bits. */
PF_HOT pf_wuint pf_entry_bits(pf_scan scan, int32_t word) {
    const int32_t *behind = scan.mask + word + scan.behind;
    pf_wuint blocked = (pf_wuint)pf_load_int(behind);
    if (scan.step_x > 0) blocked = blocked << 1 | (pf_wuint)pf_load_int(behind - 1) >> 31;
    if (scan.step_x < 0) blocked = blocked >> 1 | (pf_wuint)pf_load_int(behind + 1) << 31;
    const pf_wint wanted = PF_MASK(word + pf_lane_numbers() < scan.words.end);
    return (pf_wuint)(pf_load_int(scan.mask + word) & wanted) & ~blocked;
}

/* Only for teams of more than one, whose members must know where to start writing. */
PF_FN void pf_count_links(const pf_world *world, int64_t item, int parity) {
    const pf_task task = pf_task_of(world, item);
    if (!world->coupling.placements[parity][task.particle].changed) return;
    const pf_scan scan = pf_scan_of(world, task, parity);
    int32_t count = 0;
    for (int32_t word = scan.words.begin; word < scan.words.end; word += PF_LANES) {
        const pf_wuint bits = pf_entry_bits(scan, word);
        for (int lane = 0; lane < PF_LANES; lane++) count += pf_count_bits(PF_LANE(bits, lane));
    }
    world->coupling.share_counts[task.segment * world->coupling.team + task.member] = count;
}

/* n / d for 0 <= n < 2^22, where the rounding of a float cannot reach the next whole number. */
PF_HOT pf_wint pf_divide_small(pf_wint n, int32_t d) {
    return pf_to_wint((pf_to_wide(n) + 0.5F) * (1.0F / (float)d));
}

/* The packed node of the lowest bit of each word. */
PF_HOT pf_wint pf_word_nodes(const pf_window *window, int32_t word) {
    const pf_wint words = word + pf_lane_numbers();
    const pf_wint row =
        window->words_per_row == 1 ? words : pf_divide_small(words, window->words_per_row);
    const pf_wint z = pf_divide_small(row, window->side);
    return 32 * (words - row * window->words_per_row) | (row - z * window->side) << PF_NODE_BITS |
           z << 2 * PF_NODE_BITS;
}

PF_FN void pf_list_links(const pf_world *world, int64_t item, int parity) {
    const pf_coupling *coupling = &world->coupling;
    const pf_task task = pf_task_of(world, item);
    if (!coupling->placements[parity][task.particle].changed) return;
    const pf_window window = coupling->windows[task.particle];
    const pf_scan scan = pf_scan_of(world, task, parity);
    int32_t *nodes = coupling->link_nodes + pf_first_link(&window, task.k);
    const int32_t room = pf_link_capacity(&window, task.k) - PF_MAX_LANES;
    int32_t count = 0;
    for (int member = 0; member < task.member; member++)
        count += coupling->share_counts[task.segment * coupling->team + member];
    for (int32_t word = scan.words.begin; word < scan.words.end && count <= room;
         word += PF_LANES) {
        pf_wuint bits = pf_entry_bits(scan, word);
        if (!pf_mask_bits(PF_MASK(bits != 0U))) continue;
        const pf_wint first_nodes = pf_word_nodes(&window, word);
        for (; count <= room; bits &= bits - 1U) {
            const pf_wint found = PF_MASK(bits != 0U);
            if (!pf_mask_bits(found)) break;
            pf_store_packed(nodes + count, found, first_nodes + pf_lowest_bits(bits));
            count += pf_count_bits(pf_mask_bits(found));
        }
    }
    if (task.member != coupling->team - 1) return;
    if (count > room) pf_report_fault(world, PF_FAULT_LINKS_FULL, task.particle);
    coupling->link_counts[task.segment] = count > room ? 0 : count;
    /* The last vector is filled up with a real link, so that every lane's address is a valid one.
     */
    if (PF_LANES > 1 && count > 0 && count <= room)
        pf_store_int(nodes + count, pf_splat_int(nodes[count - 1]));
}

#endif
