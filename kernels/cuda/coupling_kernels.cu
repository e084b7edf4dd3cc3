/* The kernels that work on a particle's nodes and links. */
#include "kernels/coupling/flags.h"
#include "kernels/coupling/link_list.h"
#include "kernels/coupling/links.h"
#include "kernels/coupling/vacate.h"
#include "kernels/cuda/device.cuh"

PF_COUPLING_KERNELS(PF_CUDA_DEFINE_KERNEL)

bool pf_cuda_launch_coupling(pf_cuda_backend *cuda, pf_kernel kernel, const pf_world *world,
                             int64_t items, int argument) {
    const int block = PF_CUDA_BLOCK;
    switch (kernel) {
        PF_COUPLING_KERNELS(PF_CUDA_LAUNCH_CASE)
    default:
        return false;
    }
}
