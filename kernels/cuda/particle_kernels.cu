/* The kernels that work on particles and pairs. */
#include "kernels/coupling/travel.h"
#include "kernels/cuda/device.cuh"
#include "kernels/dem/motion.h"
#include "kernels/dem/neighbours.h"

/* One warp a block spreads a few thousand items over every multiprocessor's FP64 units. */
enum { BLOCK = 32, RESIDENT_BLOCKS = 8 };

PF_PARTICLE_KERNELS(PF_CUDA_DEFINE_KERNEL)

pf_cuda_kernel pf_cuda_particle_kernel(pf_kernel kernel) {
    switch (kernel) {
        PF_PARTICLE_KERNELS(PF_CUDA_KERNEL_CASE)
    default:
        return {};
    }
}
