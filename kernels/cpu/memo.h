/* The densities under contacts that a thread has worked out during its present run of items. */
#ifndef PF_KERNELS_CPU_MEMO_H
#define PF_KERNELS_CPU_MEMO_H

#include "kernels/coupling/missing_links.h"

enum { PF_MEMO_BITS = 10 };

static _Thread_local struct {
    uint64_t run;
    struct {
        uint64_t run;
        int32_t cell;
        float density;
    } entries[1 << PF_MEMO_BITS];
} pf_memo;

PF_HOT void pf_forget_densities(void) {
    pf_memo.run++;
}

/* One copy of the machine code, so that an answer does not depend on who asked first. */
__attribute__((noinline)) static float pf_look_up_density(const pf_world *world, int32_t x,
                                                          int32_t y, int32_t z) {
    const int32_t *size = world->lattice.size, cell = x + size[0] * (y + size[1] * z);
    const uint32_t place = (uint32_t)cell * 0x9E3779B1U >> (32 - PF_MEMO_BITS);
    if (pf_memo.entries[place].run != pf_memo.run || pf_memo.entries[place].cell != cell) {
        pf_memo.entries[place].run = pf_memo.run;
        pf_memo.entries[place].cell = cell;
        pf_memo.entries[place].density = pf_density_under(world, x, y, z);
    }
    return pf_memo.entries[place].density;
}

PF_HOT float pf_recall_density_under(const pf_world *world, int32_t x, int32_t y, int32_t z) {
    return pf_look_up_density(world, x, y, z);
}

#endif
