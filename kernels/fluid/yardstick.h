/* The memory limit: a lattice step's traffic, 120 bytes a cell, with no arithmetic to speak of. */
#ifndef PF_KERNELS_FLUID_YARDSTICK_H
#define PF_KERNELS_FLUID_YARDSTICK_H

#include "kernels/state/world.h"

/* Floats between arrays, so that they do not compete for the same cache sets. */
enum { PF_PITCH_STAGGER = 272 };

/* Rewrites `streams` arrays of `cells` floats. An item is a cache line, or a float on the GPU. */
PF_FN void pf_rewrite_memory(const pf_world *world, int64_t item, int streams) {
    const int floats = PF_LANES == 1 ? 1 : PF_MAX_LANES;
    const int64_t pitch = (int64_t)world->lattice.cells + PF_PITCH_STAGGER;
    for (int i = 0; i < floats; i += PF_LANES) {
        float *first = world->lattice.populations + item * floats + i;
        pf_wide values[PF_Q];
        PF_UNROLL
        for (int s = 0; s < PF_Q; s++)
            values[s] = s < streams ? pf_load(first + s * pitch) : pf_splat(0);
        PF_UNROLL
        for (int s = 0; s < PF_Q; s++)
            if (s < streams) pf_store(first + s * pitch, values[s] + 1.0F);
    }
}

#endif
