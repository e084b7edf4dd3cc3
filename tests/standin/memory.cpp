/* Device memory: closed to host code, garbage at first, and between guard pages. No address is
   handed out twice, so a pointer that outlives its memory is always found out. */
#include <sys/mman.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <cstring>
#include <list>

#include "tests/standin/standin.h"

namespace standin {

char *arena;
std::vector<allocation *> owners;

namespace {

enum : size_t { ARENA = size_t{1} << 38, ALIGNMENT = 256 };

std::list<allocation> live;

size_t round_up(size_t bytes, size_t multiple) {
    return (bytes + multiple - 1) / multiple * multiple;
}

char *first_page(const allocation &block) {
    return arena + page_of(block.begin) * PAGE;
}

size_t mapped_bytes(const allocation &block) {
    return round_up(block.end - first_page(block), PAGE);
}

void set_open(allocation &block, bool open) {
    if (block.open == open) return;
    block.open = open;
    if (mprotect(first_page(block), mapped_bytes(block), open ? PROT_READ | PROT_WRITE : PROT_NONE))
        caught("the host has no memory for the card's");
}

void explain_segfault(int number, siginfo_t *details, void *) {
    if (find_allocation(details->si_addr, 1)) caught("host code touched device memory");
    if (is_device_address(details->si_addr)) caught("a guard page or freed memory was touched");
    signal(number, SIG_DFL);
}

void reserve_arena() {
    void *mapped =
        mmap(nullptr, ARENA, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (mapped == MAP_FAILED) caught("the host has no address space for the card's memory");
    arena = static_cast<char *>(mapped);
    owners.push_back(nullptr);
    struct sigaction action = {};
    action.sa_sigaction = explain_segfault;
    action.sa_flags = SA_SIGINFO;
    sigaction(SIGSEGV, &action, nullptr);
}

size_t history_length(const allocation &block) {
    return (block.end - block.begin) / GRANULE + 1;
}

size_t free_bytes() {
    size_t left = card_bytes();
    for (const allocation &block : live)
        if (block.card == current_card()) left -= block.end - block.begin;
    return left;
}

/* The block ends as close to the next guard page as its alignment allows. */
cudaError_t allocate(void **memory, size_t bytes) {
    if (!arena) reserve_arena();
    const size_t pages = round_up(bytes, PAGE) / PAGE;
    if (bytes > free_bytes() || owners.size() + pages >= ARENA / PAGE)
        return cudaErrorMemoryAllocation;
    *memory = nullptr;
    if (!bytes) return cudaSuccess;
    char *begin = arena + (owners.size() + pages) * PAGE - round_up(bytes, ALIGNMENT);
    allocation &block = live.emplace_back(allocation{begin, begin + bytes, current_card(), {}, {}});
    block.history = static_cast<touches *>(calloc(history_length(block), sizeof(touches)));
    if (!block.history) caught("the host has no memory for the card's");
    owners.insert(owners.end(), pages, &block);
    owners.push_back(nullptr);
    set_open(block, true);
    memset(begin, GARBAGE, bytes);
    /* A Thrust algorithm that allocates does so while all memory is open. */
    set_open(block, live.size() > 1 && live.front().open);
    *memory = begin;
    return cudaSuccess;
}

cudaError_t release(void *memory) {
    allocation *block = find_allocation(memory, 1);
    if (!block || block->begin != memory) caught("cudaFree of what cudaMalloc did not return");
    finish_all_streams();
    set_open(*block, false);
    madvise(first_page(*block), mapped_bytes(*block), MADV_DONTNEED);
    for (size_t page = page_of(memory); owners[page]; page++) owners[page] = nullptr;
    free(block->history);
    live.remove_if([&](const allocation &other) { return other.begin == memory; });
    return cudaSuccess;
}

/* Queues work on some bytes of one allocation. */
cudaError_t enqueue_on(const void *device, size_t bytes, cudaStream_t stream,
                       const std::function<void()> &work) {
    if (!find_allocation(device, bytes)) return cudaErrorInvalidValue;
    return enqueue(stream, [=] {
        allocation *block = find_allocation(device, bytes);
        if (!block) caught("a recorded copy outlived its memory");
        set_open(*block, true);
        work();
    });
}

cudaError_t copy(void *to, const void *from, size_t bytes, cudaMemcpyKind kind,
                 cudaStream_t stream) {
    const bool to_host = kind == cudaMemcpyDeviceToHost;
    if ((!to_host && kind != cudaMemcpyHostToDevice) || is_device_address(to_host ? to : from))
        return cudaErrorInvalidMemcpyDirection;
    /* Until something waits for the copy, its destination holds nothing of use. */
    if (to_host) memset(to, GARBAGE, bytes);
    return enqueue_on(to_host ? from : to, bytes, stream, [=] { memcpy(to, from, bytes); });
}

} // namespace

void open_device_memory() {
    for (allocation &block : live) set_open(block, true);
}

void close_device_memory() {
    for (allocation &block : live) set_open(block, false);
}

void forget_touches() {
    for (allocation &block : live)
        memset(block.history, 0, history_length(block) * sizeof(touches));
}

} // namespace standin

using namespace standin;

cudaError_t cudaMalloc(void **devPtr, size_t size) {
    return call("cudaMalloc", std::to_string(size), [&] {
        const cudaError_t refusal = refuse_in_capture();
        return refusal != cudaSuccess ? refusal : allocate(devPtr, size);
    });
}

cudaError_t cudaFree(void *devPtr) {
    return call("cudaFree", "", [&] {
        const cudaError_t refusal = refuse_in_capture();
        return refusal != cudaSuccess || !devPtr ? refusal : release(devPtr);
    });
}

cudaError_t cudaMallocHost(void **ptr, size_t size) {
    return call("cudaMallocHost", std::to_string(size), [&] {
        const cudaError_t refusal = refuse_in_capture();
        if (refusal != cudaSuccess) return refusal;
        *ptr = malloc(size);
        return *ptr ? cudaSuccess : cudaErrorMemoryAllocation;
    });
}

cudaError_t cudaFreeHost(void *ptr) {
    return call("cudaFreeHost", "", [&] {
        const cudaError_t refusal = refuse_in_capture();
        if (refusal != cudaSuccess) return refusal;
        finish_all_streams();
        free(ptr);
        return cudaSuccess;
    });
}

cudaError_t cudaMemGetInfo(size_t *free, size_t *total) {
    return call("cudaMemGetInfo", "", [&] {
        *free = free_bytes();
        *total = card_bytes();
        return cudaSuccess;
    });
}

cudaError_t cudaMemsetAsync(void *devPtr, int value, size_t count, cudaStream_t stream) {
    return call("cudaMemsetAsync", std::to_string(count), [&] {
        return enqueue_on(devPtr, count, stream, [=] { memset(devPtr, value, count); });
    });
}

cudaError_t cudaMemcpyAsync(void *dst, const void *src, size_t count, cudaMemcpyKind kind,
                            cudaStream_t stream) {
    return call("cudaMemcpyAsync", std::to_string(count), [&] {
        /* A graph cannot be trusted with host memory, which may not be pinned. */
        const cudaError_t refusal = refuse_in_capture();
        return refusal != cudaSuccess ? refusal : copy(dst, src, count, kind, stream);
    });
}
