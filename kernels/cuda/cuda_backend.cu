/* Device memory, the stream, and steps replayed as graphs. */
#include "kernels/cuda/device.cuh"

#include <pthread.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>

/* What a driver may still need for graphs, Thrust's kernels and the rounding of allocations. */
static const size_t headroom = size_t{64} << 20;

/* cudaFree may wait for the whole card, and no wait may take in a stream that is being captured.
   So where threads share a card, as in a sweep, the two take turns. A run that finds it taken
   launches its steps one by one meanwhile, and so is never held up by another's end. */
static pthread_mutex_t capture_or_free = PTHREAD_MUTEX_INITIALIZER;

/* Thrust looks at the thread's last error, so each is cleared once it has been seen. */
bool pf_cuda_check(pf_cuda_backend *cuda, cudaError_t result, const char *doing) {
    if (result != cudaSuccess) cudaGetLastError();
    if (result == cudaSuccess || cuda->failure.status != PF_OK)
        return cuda->failure.status == PF_OK;
    const char *remedy = PF_CUDA_USUAL_REMEDY;
    if (result == cudaErrorMemoryAllocation)
        remedy = "Close other programs that use the card, or raise domain.dx";
    if (result == cudaErrorLaunchTimeout)
        remedy = "A card that drives a display stops long kernels; pick another with --device";
    cuda->failure.status = result == cudaErrorMemoryAllocation ? PF_ERROR_MEMORY : PF_ERROR_DEVICE;
    /* A kernel's fault is reported by some later call, so `doing` is only where it surfaced. */
    snprintf(cuda->failure.message, sizeof cuda->failure.message,
             "the GPU failed at or before \"%s\": %s. %s", doing, cudaGetErrorString(result),
             remedy);
    return false;
}

pf_cuda_backend *pf_cuda_enter(pf_backend *self) {
    auto *cuda = reinterpret_cast<pf_cuda_backend *>(self);
    cuda->idle = false;
    const cudaError_t result = cuda->recording ? cudaSuccess : cudaSetDevice(cuda->device);
    return pf_cuda_check(cuda, result, "choosing the card") ? cuda : nullptr;
}

void *pf_cuda_reserve(pf_cuda_backend *cuda, size_t bytes) {
    void *memory = nullptr;
    const cudaError_t result = cudaMalloc(&memory, bytes ? bytes : 1);
    if (result == cudaErrorMemoryAllocation)
        cudaGetLastError();
    else
        pf_cuda_check(cuda, result, "allocating");
    return result == cudaSuccess ? memory : nullptr;
}

static void *allocate(pf_backend *self, size_t bytes) {
    pf_cuda_backend *cuda = pf_cuda_enter(self);
    void *memory = cuda ? pf_cuda_reserve(cuda, bytes) : nullptr;
    if (memory && bytes)
        pf_cuda_check(cuda, cudaMemsetAsync(memory, 0, bytes, cuda->stream), "clearing memory");
    return memory;
}

static void release(pf_backend *self, void *memory) {
    if (!memory) return;
    auto *cuda = reinterpret_cast<pf_cuda_backend *>(self);
    pf_cuda_enter(self);
    pf_cuda_check(cuda, cudaStreamSynchronize(cuda->stream), "waiting");
    pthread_mutex_lock(&capture_or_free);
    pf_cuda_check(cuda, cudaFree(memory), "freeing memory");
    pthread_mutex_unlock(&capture_or_free);
}

static size_t free_bytes(pf_backend *self) {
    size_t available = 0, total = 0;
    pf_cuda_backend *cuda = pf_cuda_enter(self);
    if (cuda) pf_cuda_check(cuda, cudaMemGetInfo(&available, &total), "asking for free memory");
    return available > headroom ? available - headroom : 0;
}

static void upload(pf_backend *self, void *device, const void *host, size_t bytes) {
    pf_cuda_backend *cuda = pf_cuda_enter(self);
    if (cuda && bytes &&
        pf_cuda_check(cuda,
                      cudaMemcpyAsync(device, host, bytes, cudaMemcpyHostToDevice, cuda->stream),
                      "copying"))
        pf_cuda_check(cuda, cudaStreamSynchronize(cuda->stream), "copying");
}

/* A copy straight to the host's pageable memory would wait by itself, so only large ones go there.
 */
static void download(pf_backend *self, void *host, const void *device, size_t bytes) {
    pf_cuda_backend *cuda = pf_cuda_enter(self);
    if (!cuda || !bytes) return;
    const pf_cuda_parcel *last =
        cuda->parcel_count ? &cuda->parcels[cuda->parcel_count - 1] : nullptr;
    const size_t offset = last ? last->offset + last->bytes : 0;
    if (cuda->parcel_count < PF_CUDA_PARCELS && offset + bytes <= PF_CUDA_PINNED_BYTES) {
        cuda->parcels[cuda->parcel_count++] = {host, offset, bytes};
        host = cuda->pinned + offset;
    }
    pf_cuda_check(cuda, cudaMemcpyAsync(host, device, bytes, cudaMemcpyDeviceToHost, cuda->stream),
                  "copying");
}

static pf_cuda_kernel find_kernel(pf_kernel kernel, const pf_lattice *lattice) {
    pf_cuda_kernel found = pf_cuda_fluid_kernel(kernel, lattice);
    if (!found.function) found = pf_cuda_coupling_kernel(kernel);
    if (!found.function) found = pf_cuda_substep_kernel(kernel);
    return found.function ? found : pf_cuda_particle_kernel(kernel);
}

/* CUDA loads a kernel when it is first used, and by then a case may have taken all the memory. */
cudaError_t pf_cuda_load_kernels() {
    pf_lattice lattice = {};
    cudaFuncAttributes attributes;
    cudaError_t result = cudaSuccess;
    for (int i = 0; i < 8 * PF_KERNEL_COUNT && result == cudaSuccess; i++) {
        lattice.collision.forced = i & 1;
        lattice.half = i & 2;
        lattice.collision.regularised = i & 4;
        const pf_cuda_kernel found = find_kernel((pf_kernel)(i / 8), &lattice);
        result = cudaFuncGetAttributes(&attributes, found.function);
    }
    return result;
}

static void launch(pf_backend *self, pf_kernel kernel, const pf_world *world, int64_t items,
                   int argument) {
    pf_cuda_backend *cuda = pf_cuda_enter(self);
    const pf_cuda_kernel found = find_kernel(kernel, &world->lattice);
    const int team = pf_team_size(kernel, world);
    if (cuda)
        pf_cuda_run(cuda, found.name, found.function, items * team,
                    team > PF_WARP ? team : found.block, *world, items, argument);
}

/* A capture is ended even after a failed launch, or the stream would stay unusable. */
static cudaError_t capture(pf_cuda_backend *cuda, pf_step_recipe *recipe, void *context, int parity,
                           cudaGraph_t *graph) {
    cudaError_t result = cudaStreamBeginCapture(cuda->stream, cudaStreamCaptureModeThreadLocal);
    if (result == cudaSuccess) {
        cuda->recording = true;
        recipe(context, parity);
        cuda->recording = false;
        result = cudaStreamEndCapture(cuda->stream, graph);
    }
    return result;
}

static void record_step(pf_cuda_backend *cuda, pf_step_recipe *recipe, void *context, int parity) {
    const char *doing = "recording a step";
    cudaGraph_t graph = nullptr;
    if (pf_cuda_check(cuda, capture(cuda, recipe, context, parity, &graph), doing))
        pf_cuda_check(cuda, cudaGraphInstantiateWithFlags(&cuda->steps[parity], graph, 0), doing);
    if (graph) pf_cuda_check(cuda, cudaGraphDestroy(graph), doing);
}

static void repeat(pf_backend *self, pf_step_recipe *recipe, void *context, int parity, int count) {
    pf_cuda_backend *cuda = pf_cuda_enter(self);
    for (int i = 0; cuda && i < count; i++, parity ^= 1) {
        if (!cuda->steps[parity] && pthread_mutex_trylock(&capture_or_free) == 0) {
            record_step(cuda, recipe, context, parity);
            pthread_mutex_unlock(&capture_or_free);
        }
        if (cuda->failure.status != PF_OK) return;
        if (cuda->steps[parity])
            pf_cuda_check(cuda, cudaGraphLaunch(cuda->steps[parity], cuda->stream), "stepping");
        else
            recipe(context, parity);
    }
}

/* CUDA frees a graph that is still queued once it has run. */
static void forget(pf_backend *self) {
    auto *cuda = reinterpret_cast<pf_cuda_backend *>(self);
    for (cudaGraphExec_t &step : cuda->steps) {
        if (step) pf_cuda_check(cuda, cudaGraphExecDestroy(step), "dropping a recorded step");
        step = nullptr;
    }
}

static bool wait_for(pf_backend *self, pf_error *error) {
    auto *cuda = reinterpret_cast<pf_cuda_backend *>(self);
    if (!cuda->idle && pf_cuda_enter(self))
        pf_cuda_check(cuda, cudaStreamSynchronize(cuda->stream), "waiting");
    cuda->idle = cuda->failure.status == PF_OK;
    for (int i = 0; i < cuda->parcel_count && cuda->idle; i++)
        memcpy(cuda->parcels[i].host, cuda->pinned + cuda->parcels[i].offset,
               cuda->parcels[i].bytes);
    cuda->parcel_count = 0;
    if (!cuda->idle) *error = cuda->failure;
    return cuda->idle;
}

static bool pin_memory(pf_cuda_backend *cuda) {
    void *pinned = nullptr;
    pthread_mutex_lock(&capture_or_free);
    const cudaError_t result = cudaMallocHost(&pinned, PF_CUDA_PINNED_BYTES);
    pthread_mutex_unlock(&capture_or_free);
    cuda->pinned = static_cast<char *>(pinned);
    return pf_cuda_check(cuda, result, "pinning memory");
}

static void unpin_memory(pf_cuda_backend *cuda) {
    if (!cuda->pinned) return;
    pthread_mutex_lock(&capture_or_free);
    pf_cuda_check(cuda, cudaFreeHost(cuda->pinned), "freeing memory");
    pthread_mutex_unlock(&capture_or_free);
}

static void destroy(pf_backend *self) {
    auto *cuda = reinterpret_cast<pf_cuda_backend *>(self);
    pf_cuda_enter(self);
    pf_cuda_check(cuda, cudaStreamSynchronize(cuda->stream), "waiting");
    forget(self);
    release(self, cuda->scratch);
    unpin_memory(cuda);
    pf_cuda_check(cuda, cudaStreamDestroy(cuda->stream), "closing the stream");
    free(cuda);
}

pf_backend *pf_cuda_backend_create(int device, pf_error *error) {
    auto *cuda = static_cast<pf_cuda_backend *>(calloc(1, sizeof(pf_cuda_backend)));
    if (!cuda) {
        *error = pf_error{PF_ERROR_MEMORY, "out of memory"};
        return nullptr;
    }
    pf_backend &base = cuda->base;
    base.name = "cuda";
    base.wide_teams = true;
    base.allocate = allocate;
    base.release = release;
    base.free_bytes = free_bytes;
    base.upload = upload;
    base.download = download;
    base.launch = launch;
    base.repeat = repeat;
    base.forget = forget;
    base.sort = pf_cuda_sort;
    base.scan = pf_cuda_scan;
    base.random = pf_cuda_random;
    base.wait = wait_for;
    base.destroy = destroy;
    cuda->device = device;
    if (pf_cuda_select_card(device, base.description, sizeof base.description, &cuda->failure) &&
        pin_memory(cuda) &&
        pf_cuda_check(cuda, cudaStreamCreateWithFlags(&cuda->stream, cudaStreamNonBlocking),
                      "creating a stream"))
        return &cuda->base;
    *error = cuda->failure;
    unpin_memory(cuda);
    free(cuda);
    return nullptr;
}
