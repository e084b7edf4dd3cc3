/* A loop over items for each kernel. Compiled once for each instruction set. */
#include "kernels/cpu/variant.h"

#include "kernels/backend/all_kernels.h"
#include "kernels/cpu/memo.h"
#include "kernels/cpu/own_tallies.h"
#include "kernels/cpu/prefetch.h"
#include "kernels/cpu/record_prefetch.h"
#include "kernels/cpu/site_prefetch.h"

/* The copy tells the compiler that no store of the kernel can change the world's constants. */
#define DEFINE_LOOP(name, step)                                                                \
    static void loop_##name(const pf_world *world, int64_t begin, int64_t end, int argument) { \
        const pf_world constants = *world;                                                     \
        pf_last_item = end - 1;                                                                \
        pf_forget_densities();                                                                 \
        for (int64_t item = begin; item < end; item += (step)) {                               \
            pf_ask_for_records(pf_kernel_##name, &constants.grains, item, end, argument);      \
            pf_ask_for_sites(pf_kernel_##name, &constants, item, end, argument);               \
            pf_##name(&constants, item, argument);                                             \
        }                                                                                      \
    }
#define LOOP_OVER_ITEMS(name, grain) DEFINE_LOOP(name, 1)
#define LOOP_OVER_VECTORS(name, grain) DEFINE_LOOP(name, PF_LANES)
PF_FLUID_KERNELS(LOOP_OVER_ITEMS)
PF_COUPLING_KERNELS(LOOP_OVER_ITEMS)
PF_SUBSTEP_KERNELS(LOOP_OVER_VECTORS)
PF_PARTICLE_KERNELS(LOOP_OVER_ITEMS)

#define LIST_LOOP(name, grain) loop_##name,
const pf_cpu_variant PF_VARIANT = {
    {PF_CPU_KERNELS(LIST_LOOP)[pf_kernel_collide_stream] = PF_IN_VARIANT(sweep_rows)}};
