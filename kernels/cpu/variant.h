/* The kernels as compiled for one instruction set. */
#ifndef PF_KERNELS_CPU_VARIANT_H
#define PF_KERNELS_CPU_VARIANT_H

#include "kernels/backend/backend.h"

/* Runs the items from `begin` to `end` on the calling thread. The bulk step's items are rows. */
typedef void pf_cpu_kernel(const pf_world *world, int64_t begin, int64_t end, int argument);

typedef struct {
    pf_cpu_kernel *kernels[PF_KERNEL_COUNT];
} pf_cpu_variant;

extern const pf_cpu_variant pf_cpu_avx512, pf_cpu_avx2, pf_cpu_portable;

/* The build sets PF_VARIANT to one of those names, and PF_LANES to match. */
#ifdef PF_VARIANT
#define PF_JOIN_NOW(a, b) a##_##b
#define PF_JOIN(a, b) PF_JOIN_NOW(a, b)
#define PF_IN_VARIANT(name) PF_JOIN(PF_VARIANT, name)

pf_cpu_kernel PF_IN_VARIANT(sweep_rows);
#endif

#endif
