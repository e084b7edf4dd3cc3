/* Device memory, the stream, and steps replayed as graphs. */
#include "kernels/cuda/device.cuh"

#include <cstdio>
#include <cstdlib>

bool pf_cuda_check(pf_cuda_backend *cuda, cudaError_t result, const char *doing) {
    if (result != cudaSuccess && cuda->failure.status == PF_OK) {
        const bool memory = result == cudaErrorMemoryAllocation;
        cuda->failure.status = memory ? PF_ERROR_MEMORY : PF_ERROR_DEVICE;
        /* A kernel's fault is reported by some later call, so `doing` is only where it surfaced. */
        snprintf(cuda->failure.message, sizeof cuda->failure.message,
                 "the GPU failed at or before \"%s\": %s. %s", doing, cudaGetErrorString(result),
                 memory ? "Close other programs that use the card, or raise domain.dx"
                        : "Run `pebbleflow selftest`; --backend cpu works meanwhile");
    }
    return cuda->failure.status == PF_OK;
}

pf_cuda_backend *pf_cuda_enter(pf_backend *self) {
    auto *cuda = reinterpret_cast<pf_cuda_backend *>(self);
    return pf_cuda_check(cuda, cuda->recording ? cudaSuccess : cudaSetDevice(cuda->device),
                         "choosing the card")
               ? cuda
               : nullptr;
}

static void *allocate(pf_backend *self, size_t bytes) {
    pf_cuda_backend *cuda = pf_cuda_enter(self);
    if (!cuda) return nullptr;
    void *memory = nullptr;
    const cudaError_t result = cudaMalloc(&memory, bytes ? bytes : 1);
    if (result == cudaErrorMemoryAllocation) {
        /* Clears it, or Thrust would take it for an error of its own. */
        cudaGetLastError();
        return nullptr;
    }
    if (!pf_cuda_check(cuda, result, "allocating")) return nullptr;
    pf_cuda_check(cuda, cudaMemsetAsync(memory, 0, bytes, cuda->stream), "clearing memory");
    return memory;
}

static void release(pf_backend *self, void *memory) {
    if (!memory) return;
    auto *cuda = reinterpret_cast<pf_cuda_backend *>(self);
    cudaSetDevice(cuda->device);
    pf_cuda_check(cuda, cudaStreamSynchronize(cuda->stream), "waiting");
    pf_cuda_check(cuda, cudaFree(memory), "freeing memory");
}

static size_t free_bytes(pf_backend *self) {
    size_t available = 0, total = 0;
    pf_cuda_backend *cuda = pf_cuda_enter(self);
    if (cuda) pf_cuda_check(cuda, cudaMemGetInfo(&available, &total), "asking for free memory");
    return available;
}

template <cudaMemcpyKind kind>
static void copy(pf_backend *self, void *to, const void *from, size_t bytes) {
    pf_cuda_backend *cuda = pf_cuda_enter(self);
    if (cuda && bytes &&
        pf_cuda_check(cuda, cudaMemcpyAsync(to, from, bytes, kind, cuda->stream), "copying"))
        pf_cuda_check(cuda, cudaStreamSynchronize(cuda->stream), "copying");
}

static void launch(pf_backend *self, pf_kernel kernel, const pf_world *world, int64_t items,
                   int argument) {
    pf_cuda_backend *cuda = pf_cuda_enter(self);
    if (cuda && !pf_cuda_launch_fluid(cuda, kernel, world, items, argument) &&
        !pf_cuda_launch_coupling(cuda, kernel, world, items, argument))
        pf_cuda_launch_particles(cuda, kernel, world, items, argument);
}

/* A capture is ended even after a failed launch, or the stream would stay unusable. */
static bool record_step(pf_cuda_backend *cuda, pf_step_recipe *recipe, void *context, int parity) {
    const char *doing = "recording a step";
    if (!pf_cuda_check(cuda, cudaStreamBeginCapture(cuda->stream, cudaStreamCaptureModeThreadLocal),
                       doing))
        return false;
    cuda->recording = true;
    recipe(context, parity);
    cuda->recording = false;
    cudaGraph_t graph = nullptr;
    if (pf_cuda_check(cuda, cudaStreamEndCapture(cuda->stream, &graph), doing))
        pf_cuda_check(cuda, cudaGraphInstantiateWithFlags(&cuda->steps[parity], graph, 0), doing);
    if (graph) cudaGraphDestroy(graph);
    return cuda->failure.status == PF_OK;
}

static void repeat(pf_backend *self, pf_step_recipe *recipe, void *context, int parity, int count) {
    pf_cuda_backend *cuda = pf_cuda_enter(self);
    for (int i = 0; cuda && i < count; i++, parity ^= 1) {
        if (!cuda->steps[parity] && !record_step(cuda, recipe, context, parity)) return;
        if (!pf_cuda_check(cuda, cudaGraphLaunch(cuda->steps[parity], cuda->stream), "stepping"))
            return;
    }
}

static void forget(pf_backend *self) {
    auto *cuda = reinterpret_cast<pf_cuda_backend *>(self);
    for (cudaGraphExec_t &step : cuda->steps) {
        if (step) cudaGraphExecDestroy(step);
        step = nullptr;
    }
}

static bool wait_for(pf_backend *self, pf_error *error) {
    auto *cuda = reinterpret_cast<pf_cuda_backend *>(self);
    if (pf_cuda_enter(self) && pf_cuda_check(cuda, cudaStreamSynchronize(cuda->stream), "waiting"))
        return true;
    *error = cuda->failure;
    return false;
}

static void destroy(pf_backend *self) {
    auto *cuda = reinterpret_cast<pf_cuda_backend *>(self);
    cudaSetDevice(cuda->device);
    if (cuda->stream) cudaStreamSynchronize(cuda->stream);
    forget(self);
    release(self, cuda->scratch);
    if (cuda->stream) cudaStreamDestroy(cuda->stream);
    free(cuda);
}

pf_backend *pf_cuda_backend_create(int device, pf_error *error) {
    auto *cuda = static_cast<pf_cuda_backend *>(calloc(1, sizeof(pf_cuda_backend)));
    if (!cuda) {
        *error = pf_error{PF_ERROR_MEMORY, "out of memory"};
        return nullptr;
    }
    cuda->base = pf_backend{"cuda",
                            "",
                            true,
                            allocate,
                            release,
                            free_bytes,
                            copy<cudaMemcpyHostToDevice>,
                            copy<cudaMemcpyDeviceToHost>,
                            launch,
                            repeat,
                            forget,
                            pf_cuda_sort,
                            pf_cuda_scan,
                            pf_cuda_random,
                            wait_for,
                            destroy};
    cuda->device = device;
    if (pf_cuda_select_card(device, cuda->base.description, sizeof cuda->base.description,
                            &cuda->failure) &&
        pf_cuda_check(cuda, cudaStreamCreateWithFlags(&cuda->stream, cudaStreamNonBlocking),
                      "creating a stream"))
        return &cuda->base;
    *error = cuda->failure;
    free(cuda);
    return nullptr;
}
