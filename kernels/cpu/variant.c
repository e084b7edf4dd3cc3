/* A loop over items for each kernel. Compiled once for each instruction set. */
#include "kernels/cpu/variant.h"

#include "kernels/coupling/flags.h"
#include "kernels/coupling/link_list.h"
#include "kernels/coupling/links.h"
#include "kernels/coupling/vacate.h"
#include "kernels/dem/motion.h"
#include "kernels/dem/neighbours.h"
#include "kernels/fluid/totals.h"
#include "kernels/fluid/transfer.h"
#include "kernels/fluid/yardstick.h"

/* The copy tells the compiler that no store of the kernel can change the world's constants. */
#define DEFINE_LOOP(name, grain)                                                               \
    static void loop_##name(const pf_world *world, int64_t begin, int64_t end, int argument) { \
        const pf_world constants = *world;                                                     \
        for (int64_t item = begin; item < end; item++) pf_##name(&constants, item, argument);  \
    }
PF_KERNELS(DEFINE_LOOP)

#define LIST_LOOP(name, grain) loop_##name,
const pf_cpu_variant PF_VARIANT = {{PF_KERNELS(LIST_LOOP) PF_IN_VARIANT(sweep_rows)}};
