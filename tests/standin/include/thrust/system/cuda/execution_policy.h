/* Thrust's policy for a CUDA stream, on top of its plain C++ system. The algorithms are Thrust's
   own, and they take their scratch memory from the caller's allocator as they do on a card. */
#ifndef PF_STANDIN_THRUST_POLICY_H
#define PF_STANDIN_THRUST_POLICY_H

#include <cuda_runtime.h>

#include <new>
#include <stdexcept>

#include <thrust/system/cpp/execution_policy.h>

namespace standin {

/* Runs what the stream holds, and lets host code at device memory until end_algorithm. */
cudaError_t begin_algorithm(cudaStream_t stream);
void end_algorithm();
void resume_algorithm(cudaStream_t stream);

/* Gives up the card's turn while the caller's allocator runs, for that may wait for other threads.
 */
class interlude {
  public:
    explicit interlude(cudaStream_t interrupted) : stream(interrupted) {
        end_algorithm();
    }
    interlude(const interlude &) = delete;
    ~interlude() {
        resume_algorithm(stream);
    }

  private:
    cudaStream_t stream;
};

template <typename Allocator>
class stream_policy : public thrust::cpp::execution_policy<stream_policy<Allocator>> {
  public:
    stream_policy(Allocator &source, cudaStream_t on) : allocator(source), stream(on) {
        const cudaError_t result = begin_algorithm(stream);
        if (result != cudaSuccess) throw std::runtime_error(cudaGetErrorString(result));
    }
    stream_policy(const stream_policy &) = delete;
    ~stream_policy() {
        end_algorithm();
    }

    Allocator &allocator;
    cudaStream_t stream;
};

template <typename T, typename Allocator>
thrust::pair<T *, std::ptrdiff_t> get_temporary_buffer(stream_policy<Allocator> &policy,
                                                       std::ptrdiff_t count) {
    const interlude pause(policy.stream);
    return {reinterpret_cast<T *>(policy.allocator.allocate(count * sizeof(T))), count};
}

template <typename Pointer, typename Allocator>
void return_temporary_buffer(stream_policy<Allocator> &policy, Pointer memory,
                             std::ptrdiff_t count) {
    auto *first = thrust::raw_pointer_cast(memory);
    const interlude pause(policy.stream);
    policy.allocator.deallocate(reinterpret_cast<char *>(first), count * sizeof *first);
}

template <typename Allocator> struct allocating_policy {
    Allocator &allocator;

    stream_policy<Allocator> on(cudaStream_t stream) const {
        return {allocator, stream};
    }
};

} // namespace standin

THRUST_NAMESPACE_BEGIN
namespace cuda {
template <typename Allocator> standin::allocating_policy<Allocator> par_nosync(Allocator &source) {
    return {source};
}
} // namespace cuda
THRUST_NAMESPACE_END

#endif
