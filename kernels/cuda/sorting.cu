/* Thrust's sort and scan. This file is slow to compile, so nothing else lives here. */
#include "kernels/cuda/device.cuh"

#include <cstdio>
#include <new>

#include <thrust/scan.h>
#include <thrust/sort.h>
#include <thrust/system/cuda/execution_policy.h>

namespace {

/* Lends Thrust the back end's scratch block, so that a neighbour rebuild allocates nothing. What
   does not fit is allocated, and the block grows for the next time. Thrust hands memory back while
   its kernels are still queued: the stream orders the next use behind them, and `release` waits. */
class scratch_allocator {
  public:
    using value_type = char;

    explicit scratch_allocator(pf_cuda_backend *owner) : cuda(owner) {}

    char *allocate(std::ptrdiff_t wanted) {
        const size_t bytes = ((size_t)wanted / 256 + 1) * 256;
        used += bytes;
        if (used <= cuda->scratch_bytes) return cuda->scratch + used - bytes;
        void *memory = pf_cuda_reserve(cuda, bytes);
        if (!memory) throw std::bad_alloc();
        return static_cast<char *>(memory);
    }

    void deallocate(char *memory, size_t) {
        if (memory < cuda->scratch || memory >= cuda->scratch + cuda->scratch_bytes)
            cuda->base.release(&cuda->base, memory);
    }

    void grow_block() const {
        if (used <= cuda->scratch_bytes) return;
        cuda->base.release(&cuda->base, cuda->scratch);
        cuda->scratch = static_cast<char *>(pf_cuda_reserve(cuda, 2 * used));
        cuda->scratch_bytes = cuda->scratch ? 2 * used : 0;
    }

  private:
    pf_cuda_backend *cuda;
    size_t used = 0;
};

void keep_exception(pf_cuda_backend *cuda, const char *doing, const char *reason) {
    cudaGetLastError();
    cuda->failure.status = PF_ERROR_DEVICE;
    snprintf(cuda->failure.message, sizeof cuda->failure.message,
             "the GPU failed at or before \"%s\": %s. " PF_CUDA_USUAL_REMEDY, doing, reason);
}

/* Thrust reports by exceptions, and none may reach the C code that called. */
template <typename Work> void run_thrust(pf_backend *self, const char *doing, Work work) {
    pf_cuda_backend *cuda = pf_cuda_enter(self);
    if (!cuda) return;
    scratch_allocator scratch(cuda);
    /* An error that the host program left behind would be taken for Thrust's own. */
    cudaGetLastError();
    try {
        work(thrust::cuda::par_nosync(scratch).on(cuda->stream));
        scratch.grow_block();
    } catch (const std::bad_alloc &) {
        pf_cuda_check(cuda, cudaErrorMemoryAllocation, doing);
    } catch (const std::exception &thrown) {
        if (pf_cuda_check(cuda, cudaSuccess, doing)) keep_exception(cuda, doing, thrown.what());
    } catch (...) {
        pf_cuda_check(cuda, cudaErrorUnknown, doing);
    }
}

} // namespace

void pf_cuda_sort(pf_backend *self, int32_t *keys, int32_t *values, int32_t count, int32_t) {
    if (count > 1)
        run_thrust(self, "sorting", [=](const auto &policy) {
            thrust::stable_sort_by_key(policy, keys, keys + count, values);
        });
}

void pf_cuda_scan(pf_backend *self, int32_t *values, int32_t count) {
    if (count > 0)
        run_thrust(self, "counting pairs", [=](const auto &policy) {
            thrust::exclusive_scan(policy, values, values + count, values);
        });
}
