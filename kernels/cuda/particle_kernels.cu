/* The kernels that work on particles and pairs. */
#include "kernels/cuda/device.cuh"
#include "kernels/dem/motion.h"
#include "kernels/dem/neighbours.h"

PF_PARTICLE_KERNELS(PF_CUDA_DEFINE_KERNEL)

bool pf_cuda_launch_particles(pf_cuda_backend *cuda, pf_kernel kernel, const pf_world *world,
                              int64_t items, int argument) {
    /* One warp a block spreads a few thousand items over every multiprocessor's FP64 units. */
    const int block = 32;
    switch (kernel) {
        PF_PARTICLE_KERNELS(PF_CUDA_LAUNCH_CASE)
    default:
        return false;
    }
}
