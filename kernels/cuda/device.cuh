/* The state of the CUDA back end, shared by its files. */
#ifndef PF_KERNELS_CUDA_DEVICE_CUH
#define PF_KERNELS_CUDA_DEVICE_CUH

#include <cuda_runtime.h>

#include "kernels/backend/backend.h"
#include "kernels/cuda/team.cuh"

/* Bytes on their way to the host, which lie in pinned memory until the next wait. */
struct pf_cuda_parcel {
    void *host;
    size_t offset, bytes;
};

enum { PF_CUDA_PARCELS = 4, PF_CUDA_PINNED_BYTES = 4 << 20 };

struct pf_cuda_backend {
    pf_backend base;
    int device;
    cudaStream_t stream;
    cudaGraphExec_t steps[2]; /* by parity; null until recorded */
    bool recording;
    bool idle; /* nothing has been queued since the last wait */
    char *pinned;
    pf_cuda_parcel parcels[PF_CUDA_PARCELS];
    int parcel_count;
    char *scratch; /* for Thrust, kept between calls */
    size_t scratch_bytes;
    pf_error failure; /* the first one */
};

#define PF_CUDA_USUAL_REMEDY "Run `pebbleflow selftest`; --backend cpu works meanwhile"

/* Keeps a failure. True while there has been none. */
bool pf_cuda_check(pf_cuda_backend *cuda, cudaError_t result, const char *doing);

/* Makes the back end's card current, as a host program may use several. Null after a failure. */
pf_cuda_backend *pf_cuda_enter(pf_backend *self);

/* Memory that is not cleared. Null if there is too little, which is not kept as a failure. */
void *pf_cuda_reserve(pf_cuda_backend *cuda, size_t bytes);

enum { PF_CUDA_BLOCK = 128 };

/* Queues that many threads. A grid holds 2^31 - 1 blocks, far more than any launch needs. */
template <typename... Parameters>
void pf_cuda_run(pf_cuda_backend *cuda, const char *name, void (*kernel)(Parameters...),
                 int64_t items, int block, Parameters... values) {
    if (items <= 0) return;
    cuda->idle = false;
    void *arguments[] = {&values...};
    const dim3 blocks((unsigned)((items + block - 1) / block)), threads((unsigned)block);
    pf_cuda_check(
        cuda, cudaLaunchKernel(kernel, blocks, threads, arguments, PF_BOARD_BYTES, cuda->stream),
        name);
}

static __device__ __forceinline__ int64_t pf_cuda_item() {
    return (int64_t)blockIdx.x * blockDim.x + threadIdx.x;
}

/* __grid_constant__ lets a kernel point into its parameters without a copy in local memory. */
#if defined(__CUDA_ARCH__) && __CUDA_ARCH__ < 700
#define PF_WORLD_PARAMETER const pf_world
#else
#define PF_WORLD_PARAMETER const __grid_constant__ pf_world
#endif

struct pf_cuda_kernel {
    void (*function)(pf_world world, int64_t items, int argument);
    const char *name;
    int block;
};

/* A file that uses these sets BLOCK, the threads of a block, and RESIDENT_BLOCKS, how many of those
   a multiprocessor must hold. Between them they share its 65,536 registers. */
#define PF_CUDA_DEFINE_KERNEL(name, grain)                                                  \
    __global__ void __launch_bounds__(BLOCK, RESIDENT_BLOCKS)                               \
        pf_cuda_##name(PF_WORLD_PARAMETER world, int64_t items, int argument) {             \
        const int64_t item =                                                                \
            pf_cuda_item() >> pf_lowest_bit(pf_team_size(pf_kernel_##name, &world));        \
        if (item < items && item < pf_items_due(pf_kernel_##name, &world, items, argument)) \
            pf_##name(&world, item, argument);                                              \
    }

#define PF_CUDA_KERNEL_CASE(name, grain) \
    case pf_kernel_##name:               \
        return {pf_cuda_##name, #name, BLOCK};

/* Each finds one of its file's kernels. For any other the function is null. */
pf_cuda_kernel pf_cuda_fluid_kernel(pf_kernel kernel, const pf_lattice *lattice);
pf_cuda_kernel pf_cuda_coupling_kernel(pf_kernel kernel);
pf_cuda_kernel pf_cuda_substep_kernel(pf_kernel kernel);
pf_cuda_kernel pf_cuda_particle_kernel(pf_kernel kernel);

/* Fails if this build has no code that the current card can run. */
cudaError_t pf_cuda_load_kernels();

/* Finds a usable card and makes it current, or says what to do. */
bool pf_cuda_select_card(int device, char *description, size_t size, pf_error *error);

void pf_cuda_sort(pf_backend *self, int32_t *keys, int32_t *values, int32_t count, int32_t largest);
void pf_cuda_scan(pf_backend *self, int32_t *values, int32_t count);
void pf_cuda_random(pf_backend *self, uint32_t seed, uint64_t first, int32_t count,
                    uint32_t *words);

#endif
