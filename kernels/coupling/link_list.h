/* Compact lists of the links that enter each particle, one list a direction, in a fixed order. */
#ifndef PF_KERNELS_COUPLING_LINK_LIST_H
#define PF_KERNELS_COUPLING_LINK_LIST_H

#include "kernels/coupling/claim.h"

/* The words of a mask that one task looks at: its share of those between the empty end planes. */
typedef struct {
    const int32_t *mask;
    pf_stretch words;
    int32_t behind; /* from a word to that of the row against the direction */
    int32_t step_x;
} pf_scan;

PF_HOT pf_scan pf_scan_of(const pf_world *world, pf_task task, int parity) {
    const pf_window *window = &world->coupling.windows[task.particle];
    const int32_t side = window->side, per_row = window->words_per_row;
    const pf_scan scan = {
        world->coupling.masks[parity] + window->first_word,
        pf_share_of(task.team, (side + 1) * per_row, (side * side - side - 1) * per_row),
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

/* The links that the members before this one will list. */
PF_HOT int32_t pf_links_before(pf_team team, pf_scan scan) {
    if (team.size == 1) return 0;
    int32_t count = 0, total;
    for (int32_t word = scan.words.begin; word < scan.words.end; word += PF_LANES) {
        const pf_wuint bits = pf_entry_bits(scan, word);
        for (int lane = 0; lane < PF_LANES; lane++) count += pf_count_bits(PF_LANE(bits, lane));
    }
    return pf_team_scan(team, count, &total);
}

PF_HOT void pf_list_links(const pf_world *world, pf_task task, int parity) {
    const pf_coupling *coupling = &world->coupling;
    const pf_window window = coupling->windows[task.particle];
    const pf_scan scan = pf_scan_of(world, task, parity);
    int32_t *nodes = coupling->link_nodes + pf_first_link(&window, task.k);
    const int32_t room = pf_link_capacity(&window, task.k) - PF_MAX_LANES;
    int32_t count = pf_links_before(task.team, scan);
    for (int32_t word = scan.words.begin; word < scan.words.end && count <= room;
         word += PF_LANES) {
        pf_wuint bits = pf_entry_bits(scan, word);
        if (!pf_mask_bits(PF_MASK(bits != 0U))) continue;
        const pf_nodes first = pf_word_nodes(&window, word);
        const pf_wint first_nodes = first.x | first.y << PF_NODE_BITS | first.z << 2 * PF_NODE_BITS;
        for (; count <= room; bits &= bits - 1U) {
            const pf_wint found = PF_MASK(bits != 0U);
            if (!pf_mask_bits(found)) break;
            pf_store_packed(nodes + count, found, first_nodes + pf_lowest_bits(bits));
            count += pf_count_bits(pf_mask_bits(found));
        }
    }
    if (task.team.member != task.team.size - 1) return;
    if (count > room) pf_report_fault(world, PF_FAULT_LINKS_FULL, task.particle);
    coupling->link_counts[task.segment] = count > room ? 0 : count;
    /* A real link fills up the last vector, so that every lane's address is a valid one. */
    if (PF_LANES > 1 && count > 0 && count <= room)
        pf_store_int(nodes + count, pf_splat_int(nodes[count - 1]));
}

/* Once the particles' masks for the step of this parity are known. */
PF_FN void pf_renew_links(const pf_world *world, int64_t item, int parity) {
    const pf_task task = pf_task_of(world, item);
    pf_claim_nodes(world, task, parity);
    if (world->coupling.placements[parity][task.particle].changed)
        pf_list_links(world, task, parity);
}

#endif
