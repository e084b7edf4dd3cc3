/* The kernels that work on a particle's nodes and links. */
#include "kernels/averages/sample_links.h"
#include "kernels/averages/sample_swaps.h"
#include "kernels/coupling/covered_outlets.h"
#include "kernels/coupling/exchange.h"
#include "kernels/coupling/link_list.h"
#include "kernels/coupling/pockets.h"
#include "kernels/coupling/return.h"
#include "kernels/coupling/swap.h"
#include "kernels/coupling/travel.h"
#include "kernels/coupling/vacate.h"
#include "kernels/coupling/wall_loads.h"
#include "kernels/cuda/device.cuh"

enum { BLOCK = PF_CUDA_BLOCK, RESIDENT_BLOCKS = 3 };

PF_COUPLING_KERNELS(PF_CUDA_DEFINE_KERNEL)

pf_cuda_kernel pf_cuda_coupling_kernel(pf_kernel kernel) {
    switch (kernel) {
        PF_COUPLING_KERNELS(PF_CUDA_KERNEL_CASE)
    default:
        return {};
    }
}
