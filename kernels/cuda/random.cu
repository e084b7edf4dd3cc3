/* Philox from cuRAND's device API, which needs no library at run time. */
#include "kernels/cuda/device.cuh"

#include <curand_kernel.h>

__global__ void pf_cuda_draw_words(uint32_t seed, uint64_t first, int32_t count, uint32_t *words) {
    const int64_t item = pf_cuda_item();
    if (item >= count) return;
    curandStatePhilox4_32_10_t state;
    curand_init(seed, first + (uint64_t)item, 0, &state);
    for (int i = 0; i < 4; i++) words[4 * item + i] = curand(&state);
}

void pf_cuda_random(pf_backend *self, uint32_t seed, uint64_t first, int32_t count,
                    uint32_t *words) {
    pf_cuda_backend *cuda = pf_cuda_enter(self);
    if (cuda)
        pf_cuda_run(cuda, "drawing random numbers", pf_cuda_draw_words, count, PF_CUDA_BLOCK, seed,
                    first, count, words);
}
