/* The kernels that work on the records of particles and pairs. */
#include "kernels/averages/sample_grains.h"
#include "kernels/backend/few.h"
#include "kernels/coupling/travel.h"
#include "kernels/cuda/device.cuh"
#include "kernels/dem/scheduled.h"
#include "kernels/dem/surface_loads.h"
#include "kernels/dem/touch_walls.h"
#include "kernels/walls/motion.h"

/* The bounds allow for the widest team. Other kernels run a warp a block, which spreads a few
   thousand items over every multiprocessor's FP64 units. */
enum { BLOCK = PF_WIDEST_TEAM, RESIDENT_BLOCKS = 2 };

PF_PARTICLE_KERNELS(PF_CUDA_DEFINE_KERNEL)
PF_CARD_KERNELS(PF_CUDA_DEFINE_KERNEL)

static pf_cuda_kernel find(pf_kernel kernel) {
    switch (kernel) {
        PF_PARTICLE_KERNELS(PF_CUDA_KERNEL_CASE)
        PF_CARD_KERNELS(PF_CUDA_KERNEL_CASE)
    default:
        return {};
    }
}

pf_cuda_kernel pf_cuda_particle_kernel(pf_kernel kernel) {
    pf_cuda_kernel found = find(kernel);
    found.block = PF_WARP;
    return found;
}
