/* The bulk step, and the other kernels that work on cells. */
#include "kernels/averages/tiles.h"
#include "kernels/cuda/device.cuh"
#include "kernels/fluid/amend.h"
#include "kernels/fluid/calm_faces.h"
#include "kernels/fluid/openings.h"
#include "kernels/fluid/totals.h"
#include "kernels/fluid/transfer.h"
#include "kernels/fluid/yardstick.h"

enum { BLOCK = PF_CUDA_BLOCK, RESIDENT_BLOCKS = 4 };

PF_FLUID_KERNELS(PF_CUDA_DEFINE_KERNEL)
PF_CELL_KERNELS(PF_CUDA_DEFINE_KERNEL)

/* Eight blocks on a multiprocessor hold a thread to 64 registers. */
template <bool regularised, bool forced, bool half>
__global__ void __launch_bounds__(BLOCK, 8)
    pf_cuda_collide_stream(PF_WORLD_PARAMETER world, int64_t cells, int parity) {
    const uint32_t cell = blockIdx.x * BLOCK + threadIdx.x;
    if (cell < (uint32_t)cells && !world.monitor->halted)
        pf_step_cell(&world, (int32_t)cell, parity, pf_step_kind{regularised, forced, half});
}

template <bool regularised, bool forced> static auto bulk_step(bool half) {
    return half ? pf_cuda_collide_stream<regularised, forced, true>
                : pf_cuda_collide_stream<regularised, forced, false>;
}

template <bool regularised> static auto bulk_step(pf_step_kind kind) {
    return kind.forced ? bulk_step<regularised, true>(kind.half)
                       : bulk_step<regularised, false>(kind.half);
}

pf_cuda_kernel pf_cuda_fluid_kernel(pf_kernel kernel, const pf_lattice *lattice) {
    const pf_step_kind kind = pf_step_kind_of(lattice);
    const auto step = kind.regularised ? bulk_step<true>(kind) : bulk_step<false>(kind);
    switch (kernel) {
        PF_FLUID_KERNELS(PF_CUDA_KERNEL_CASE)
        PF_CELL_KERNELS(PF_CUDA_KERNEL_CASE)
    case pf_kernel_collide_stream:
        return {step, "collide_stream", BLOCK};
    default:
        return {};
    }
}
