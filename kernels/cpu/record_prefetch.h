/* How a CPU thread asks for the records of later items. Those of a large bed lie far outside the
   cache, and are found through indices that the hardware cannot follow. */
#ifndef PF_KERNELS_CPU_RECORD_PREFETCH_H
#define PF_KERNELS_CPU_RECORD_PREFETCH_H

#include "kernels/backend/kernel_list.h"
#include "kernels/dem/pair_geometry.h"

/* Items ahead. Records are asked for twice as far ahead as those that they lead to. */
enum { PF_PLACES_AHEAD = 2, PF_PAIRS_AHEAD = 6 };

PF_HOT void pf_ask_for_bytes(const void *start, size_t bytes) {
    const size_t line = 64;
    for (size_t byte = 0; byte < bytes; byte += line) pf_prefetch((const char *)start + byte);
    pf_prefetch((const char *)start + bytes - 1);
}

/* The members that waking and loading read. */
PF_HOT void pf_ask_for_particle(const pf_grains *grains, int32_t id) {
    pf_ask_for_bytes(&grains->bodies[id], offsetof(pf_body, first_patch));
    pf_ask_for_bytes(&grains->particles[id], offsetof(pf_particle, orientation));
}

PF_HOT void pf_ask_for_pair(const pf_grains *grains, int32_t p) {
    if (grains->work.points)
        pf_ask_for_bytes(&grains->neighbours.pairs[p], sizeof(pf_pair));
    else
        pf_ask_for_bytes(&grains->neighbours.pairs[p], offsetof(pf_pair, inborn));
}

PF_HOT void pf_ask_before_waking(const pf_grains *grains, int32_t p) {
    const pf_neighbours *list = &grains->neighbours;
    const int32_t later = p + 2 * PF_PAIRS_AHEAD;
    pf_ask_for_bytes(&list->pairs[later], list->awake[later] ? sizeof(pf_pair) : 1);
    pf_prefetch(&list->pairs[later].slack);
    pf_ask_for_particle(grains, pf_second_or_first(&list->pairs[p + PF_PAIRS_AHEAD]));
}

PF_HOT void pf_ask_before_loading(const pf_grains *grains, int32_t place) {
    const pf_neighbours *list = &grains->neighbours;
    const int32_t next = list->order[place + PF_PLACES_AHEAD],
                  later = list->order[place + 2 * PF_PLACES_AHEAD];
    pf_ask_for_particle(grains, later);
    for (int32_t p = list->pair_starts[later]; p < list->pair_starts[later + 1]; p++)
        if (list->awake[p]) pf_ask_for_pair(grains, p);
    for (int32_t p = list->pair_starts[next]; p < list->pair_starts[next + 1]; p++)
        if (list->awake[p]) pf_ask_for_particle(grains, pf_second_or_first(&list->pairs[p]));
}

PF_HOT void pf_ask_before_listing(const pf_neighbours *list, int32_t place) {
    const int32_t id = list->order[place + PF_PLACES_AHEAD];
    for (int32_t p = list->old_pair_starts[id]; p < list->old_pair_starts[id + 1]; p++)
        pf_ask_for_bytes(&list->old_pairs[p], sizeof(pf_pair));
    for (int32_t p = list->pair_starts[id]; p < list->pair_starts[id + 1]; p++)
        pf_ask_for_bytes(&list->pairs[p], sizeof(pf_pair));
}

PF_HOT void pf_ask_before_sampling(const pf_grains *grains, int32_t place) {
    const pf_body *body = &grains->bodies[grains->neighbours.order[place + 2 * PF_PLACES_AHEAD]];
    pf_prefetch(body);
    pf_prefetch(&body->mass);
}

/* It looks no further than `end`, where another thread's items begin. */
PF_HOT void pf_ask_for_records(pf_kernel kernel, const pf_grains *grains, int64_t item, int64_t end,
                               int argument) {
    if (kernel == pf_kernel_wake_pairs && item + 2 * (int64_t)PF_PAIRS_AHEAD < end)
        pf_ask_before_waking(grains, (int32_t)item);
    if (item + 2 * (int64_t)PF_PLACES_AHEAD >= end) return;
    if (kernel == pf_kernel_load_grains) pf_ask_before_loading(grains, (int32_t)item);
    if (kernel == pf_kernel_sample_grains) pf_ask_before_sampling(grains, (int32_t)item);
    if (kernel == pf_kernel_find_pairs && argument)
        pf_ask_before_listing(&grains->neighbours, (int32_t)item);
}

#endif
