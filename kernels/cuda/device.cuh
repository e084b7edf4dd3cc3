/* The state of the CUDA back end, shared by its files. */
#ifndef PF_KERNELS_CUDA_DEVICE_CUH
#define PF_KERNELS_CUDA_DEVICE_CUH

#include <cuda_runtime.h>

#include "kernels/backend.h"

struct pf_cuda_backend {
    pf_backend base;
    int device;
    cudaStream_t stream;
    cudaGraphExec_t steps[2]; /* by parity; null until recorded */
    bool recording;
    char *scratch; /* for Thrust, kept between calls */
    size_t scratch_bytes;
    pf_error failure; /* the first one */
};

/* Keeps a failure. True while there has been none. */
bool pf_cuda_check(pf_cuda_backend *cuda, cudaError_t result, const char *doing);

/* Makes the back end's card current, as a host program may use several. Null after a failure. */
pf_cuda_backend *pf_cuda_enter(pf_backend *self);

enum { PF_CUDA_BLOCK = 128 };

/* Queues a thread an item. A grid holds 2^31 - 1 blocks, far more than any launch needs. */
template <typename... Parameters>
void pf_cuda_run(pf_cuda_backend *cuda, const char *name, void (*kernel)(Parameters...),
                 int64_t items, int block, Parameters... values) {
    if (items <= 0) return;
    void *arguments[] = {&values...};
    const dim3 blocks((unsigned)((items + block - 1) / block)), threads((unsigned)block);
    pf_cuda_check(cuda, cudaLaunchKernel(kernel, blocks, threads, arguments, 0, cuda->stream),
                  name);
}

static __device__ __forceinline__ int64_t pf_cuda_item() {
    return (int64_t)blockIdx.x * blockDim.x + threadIdx.x;
}

/* __grid_constant__ lets a kernel point into its parameters without copying them to local memory.
 */
#if defined(__CUDA_ARCH__) && __CUDA_ARCH__ < 700
#define PF_WORLD_PARAMETER const pf_world
#else
#define PF_WORLD_PARAMETER const __grid_constant__ pf_world
#endif

#define PF_CUDA_DEFINE_KERNEL(name, grain)                                      \
    __global__ void __launch_bounds__(PF_CUDA_BLOCK)                            \
        pf_cuda_##name(PF_WORLD_PARAMETER world, int64_t items, int argument) { \
        const int64_t item = pf_cuda_item();                                    \
        if (item < items && pf_is_due(pf_kernel_##name, world.monitor))         \
            pf_##name(&world, item, argument);                                  \
    }

#define PF_CUDA_LAUNCH_CASE(name, grain)                                                 \
    case pf_kernel_##name:                                                               \
        pf_cuda_run(cuda, #name, pf_cuda_##name, items, block, *world, items, argument); \
        return true;

/* Each launches the kernel if it is one of its file's, and says whether it was. */
bool pf_cuda_launch_fluid(pf_cuda_backend *cuda, pf_kernel kernel, const pf_world *world,
                          int64_t items, int argument);
bool pf_cuda_launch_coupling(pf_cuda_backend *cuda, pf_kernel kernel, const pf_world *world,
                             int64_t items, int argument);
bool pf_cuda_launch_particles(pf_cuda_backend *cuda, pf_kernel kernel, const pf_world *world,
                              int64_t items, int argument);

/* Whether this build has code that the current card can run. */
cudaError_t pf_cuda_probe_kernels();

/* Finds a usable card and makes it current, or says what to do. */
bool pf_cuda_select_card(int device, char *description, size_t size, pf_error *error);

void pf_cuda_sort(pf_backend *self, int32_t *keys, int32_t *values, int32_t count, int32_t largest);
void pf_cuda_scan(pf_backend *self, int32_t *values, int32_t count);
void pf_cuda_random(pf_backend *self, uint32_t seed, uint64_t first, int32_t count,
                    uint32_t *words);

#endif
