/* Takes the place of the toolkit's header, so that the files of kernels/cuda build as host code.
   The types and the declarations of the runtime are still the toolkit's own. */
#ifndef PF_STANDIN_CUDA_RUNTIME_H
#define PF_STANDIN_CUDA_RUNTIME_H

#include <cuda_runtime_api.h>
#include <device_launch_parameters.h>
#include <library_types.h>
#include <vector_functions.h>

#include <cstdint>
#include <memory>
#include <utility>

/* Fetching a kernel's parameters is the runtime's work, so those reads are not checked. */
#define PF_UNCHECKED __attribute__((no_sanitize("thread")))

namespace standin {

/* A kernel with copies of its arguments. `run_thread(call.get())` runs one thread of it. */
struct bound_kernel {
    const void *kernel;
    void (*run_thread)(const void *call);
    std::shared_ptr<const void> call;
    size_t bytes;
};

cudaError_t launch(const bound_kernel &bound, dim3 grid, dim3 block, size_t shared_bytes,
                   cudaStream_t stream);

/* Waits for the lanes of the mask, and returns what the lane `bit` away from this one offered. */
uint64_t shuffle(unsigned lanes, uint64_t offer, int bit);

template <typename Call> PF_UNCHECKED void run_thread(const void *call) {
    (*static_cast<const Call *>(call))();
}

template <typename... Parameters>
bound_kernel bind_values(void (*kernel)(Parameters...), Parameters... values) {
    auto call = [=]() PF_UNCHECKED { kernel(values...); };
    using Call = decltype(call);
    return {reinterpret_cast<const void *>(kernel), run_thread<Call>, std::make_shared<Call>(call),
            sizeof call - sizeof kernel};
}

template <typename... Parameters, size_t... places>
bound_kernel bind_arguments(void (*kernel)(Parameters...), void **arguments,
                            std::index_sequence<places...>) {
    return bind_values(kernel, *static_cast<Parameters *>(arguments[places])...);
}

} // namespace standin

template <typename... Parameters>
cudaError_t cudaLaunchKernel(void (*kernel)(Parameters...), dim3 grid, dim3 block, void **arguments,
                             size_t shared_bytes, cudaStream_t stream) {
    return standin::launch(
        standin::bind_arguments(kernel, arguments, std::index_sequence_for<Parameters...>()), grid,
        block, shared_bytes, stream);
}

template <typename Kernel>
cudaError_t cudaFuncGetAttributes(cudaFuncAttributes *attributes, Kernel *kernel) {
    return cudaFuncGetAttributes(attributes, reinterpret_cast<const void *>(kernel));
}

void __syncthreads();

template <typename Value> PF_UNCHECKED Value __shfl_xor_sync(unsigned lanes, Value value, int bit) {
    uint64_t bytes = 0;
    __builtin_memcpy(&bytes, &value, sizeof value);
    bytes = standin::shuffle(lanes, bytes, bit);
    __builtin_memcpy(&value, &bytes, sizeof value);
    return value;
}

#define __launch_bounds__(...)

#endif
