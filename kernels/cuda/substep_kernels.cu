/* The kernels of a sub-step of the contacts. */
#include "kernels/averages/sample_contacts.h"
#include "kernels/cuda/device.cuh"
#include "kernels/dem/motion.h"
#include "kernels/dem/press.h"

/* One warp a block spreads a few thousand items over every multiprocessor. Sixteen of them hold a
   thread to 128 registers. */
enum { BLOCK = PF_WARP, RESIDENT_BLOCKS = 16 };

PF_SUBSTEP_KERNELS(PF_CUDA_DEFINE_KERNEL)

pf_cuda_kernel pf_cuda_substep_kernel(pf_kernel kernel) {
    switch (kernel) {
        PF_SUBSTEP_KERNELS(PF_CUDA_KERNEL_CASE)
    default:
        return {};
    }
}
