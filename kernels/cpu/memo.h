/* The densities under contacts that a thread has worked out during its present run of items. */
#ifndef PF_KERNELS_CPU_MEMO_H
#define PF_KERNELS_CPU_MEMO_H

#include <string.h>

#include "kernels/coupling/missing_links.h"

/* Enough for a layer of grains in a small bed, whose contacts the next layer asks for again. */
enum { PF_MEMO_BITS = 13 };

typedef struct {
    uint32_t run;
    int32_t cell;
    float density;
} pf_memo_entry;

static _Thread_local struct {
    uint32_t run;
    pf_memo_entry entries[1 << PF_MEMO_BITS];
} pf_memo;

PF_HOT void pf_forget_densities(void) {
    if (++pf_memo.run) return;
    memset(&pf_memo, 0, sizeof pf_memo);
    pf_memo.run = 1;
}

/* One copy of the machine code, so that an answer does not depend on who asked first. */
__attribute__((noinline)) static float pf_work_out_density(const pf_world *world, int32_t x,
                                                           int32_t y, int32_t z) {
    return pf_density_under(world, x, y, z);
}

/* Neighbours along x share a line of the memo, and rows are spread over it. */
PF_HOT float pf_recall_density_under(const pf_world *world, int32_t x, int32_t y, int32_t z) {
    const int32_t *size = world->lattice.size, row = y + size[1] * z, cell = x + size[0] * row;
    const uint32_t start = (uint32_t)row * 0x9E3779B1U >> (32 - PF_MEMO_BITS);
    pf_memo_entry *entry = &pf_memo.entries[(start + (uint32_t)x) % (1U << PF_MEMO_BITS)];
    if (entry->run != pf_memo.run || entry->cell != cell)
        *entry = (pf_memo_entry){pf_memo.run, cell, pf_work_out_density(world, x, y, z)};
    return entry->density;
}

#endif
