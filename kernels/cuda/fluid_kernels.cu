/* The bulk step, and the other kernels that work on cells. */
#include "kernels/cuda/device.cuh"
#include "kernels/fluid/totals.h"
#include "kernels/fluid/transfer.h"
#include "kernels/fluid/yardstick.h"

PF_FLUID_KERNELS(PF_CUDA_DEFINE_KERNEL)

/* Eight blocks on a multiprocessor hold a thread to 64 registers. */
template <bool forced, bool half>
__global__ void __launch_bounds__(PF_CUDA_BLOCK, 8)
    pf_cuda_collide_stream(PF_WORLD_PARAMETER world, int parity) {
    const uint32_t cell = blockIdx.x * PF_CUDA_BLOCK + threadIdx.x;
    if (cell < (uint32_t)world.lattice.cells && pf_is_due(pf_kernel_collide_stream, world.monitor))
        pf_step_cell(&world, (int32_t)cell, parity, forced, half);
}

bool pf_cuda_launch_fluid(pf_cuda_backend *cuda, pf_kernel kernel, const pf_world *world,
                          int64_t items, int argument) {
    const int block = PF_CUDA_BLOCK;
    const bool forced = world->lattice.collision.forced;
    const auto step =
        world->lattice.half
            ? (forced ? pf_cuda_collide_stream<true, true> : pf_cuda_collide_stream<false, true>)
            : (forced ? pf_cuda_collide_stream<true, false> : pf_cuda_collide_stream<false, false>);
    switch (kernel) {
        PF_FLUID_KERNELS(PF_CUDA_LAUNCH_CASE)
    case pf_kernel_collide_stream:
        pf_cuda_run(cuda, "collide_stream", step, items, block, *world, argument);
        return true;
    default:
        return false;
    }
}

cudaError_t pf_cuda_probe_kernels() {
    cudaFuncAttributes attributes;
    return cudaFuncGetAttributes(&attributes, pf_cuda_end_step);
}
