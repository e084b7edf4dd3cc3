/* A loop over items for each kernel. Compiled once for each instruction set. */
#include "kernels/cpu/variant.h"

#include "kernels/backend/all_kernels.h"
#include "kernels/cpu/prefetch.h"

/* The copy tells the compiler that no store of the kernel can change the world's constants. */
#define DEFINE_LOOP(name, grain)                                                               \
    static void loop_##name(const pf_world *world, int64_t begin, int64_t end, int argument) { \
        const pf_world constants = *world;                                                     \
        for (int64_t item = begin; item < end; item++) pf_##name(&constants, item, argument);  \
    }
PF_KERNELS(DEFINE_LOOP)

#define LIST_LOOP(name, grain) loop_##name,
const pf_cpu_variant PF_VARIANT = {{PF_KERNELS(LIST_LOOP) PF_IN_VARIANT(sweep_rows)}};
