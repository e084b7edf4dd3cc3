/* Each thread has a copy of the particles' tallies to itself, and so needs no atomic update. */
#ifndef PF_KERNELS_CPU_OWN_TALLIES_H
#define PF_KERNELS_CPU_OWN_TALLIES_H

#include <omp.h>

#include "kernels/averages/tallies.h"

/* A kernel that runs on one thread has the number of the caller's thread, which may be any. */
PF_HOT int32_t pf_copy_for(int32_t id, int32_t copies) {
    (void)id;
    return omp_get_thread_num() % copies;
}

PF_HOT void pf_add_tally(int64_t *sum, int64_t scaled) {
    *sum = (int64_t)((uint64_t)*sum + (uint64_t)scaled);
}

#endif
