/* The bulk step, and the other kernels that work on cells. */
#include "kernels/cuda/device.cuh"
#include "kernels/fluid/totals.h"
#include "kernels/fluid/transfer.h"
#include "kernels/fluid/yardstick.h"

enum { BLOCK = PF_CUDA_BLOCK, RESIDENT_BLOCKS = 4 };

PF_FLUID_KERNELS(PF_CUDA_DEFINE_KERNEL)

/* Eight blocks on a multiprocessor hold a thread to 64 registers. */
template <bool forced, bool half>
__global__ void __launch_bounds__(BLOCK, 8)
    pf_cuda_collide_stream(PF_WORLD_PARAMETER world, int64_t cells, int parity) {
    const uint32_t cell = blockIdx.x * BLOCK + threadIdx.x;
    if (cell < (uint32_t)cells && pf_is_due(pf_kernel_collide_stream, world.monitor))
        pf_step_cell(&world, (int32_t)cell, parity, forced, half);
}

pf_cuda_kernel pf_cuda_fluid_kernel(pf_kernel kernel, const pf_lattice *lattice) {
    const bool forced = lattice->collision.forced;
    const auto step =
        lattice->half
            ? (forced ? pf_cuda_collide_stream<true, true> : pf_cuda_collide_stream<false, true>)
            : (forced ? pf_cuda_collide_stream<true, false> : pf_cuda_collide_stream<false, false>);
    switch (kernel) {
        PF_FLUID_KERNELS(PF_CUDA_KERNEL_CASE)
    case pf_kernel_collide_stream:
        return {step, "collide_stream", BLOCK};
    default:
        return {};
    }
}
