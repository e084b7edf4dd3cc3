/* What the files of the stand-in for the CUDA runtime share. docs/gpu.md lists its settings. */
#ifndef PF_STANDIN_STANDIN_H
#define PF_STANDIN_STANDIN_H

#include <cuda_runtime.h>

#include <cstdint>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

namespace standin {

/* The environment variable PF_STANDIN_<name>. */
std::string setting(const char *name, const char *usual = "");

/* Ends the program for a fault that a card might let pass, or punish only now and then. */
[[noreturn]] __attribute__((format(printf, 1, 2))) void caught(const char *format, ...);

/* Host threads take turns in the stand-in. */
std::recursive_mutex &turn();

/* Runs the body of a runtime function, unless the call fails before it gets that far. */
cudaError_t call(const char *name, const std::string &detail,
                 const std::function<cudaError_t()> &body);

int current_card();
size_t card_bytes();

/* Runs all that is queued on any stream. */
void finish_all_streams();

/* An error, which also spoils the capture, if this thread is capturing a stream. */
cudaError_t refuse_in_capture();

/* Queues work on a stream, or adds it to the graph that the stream is capturing. */
cudaError_t enqueue(cudaStream_t stream, const std::function<void()> &work);

/* The threads of the latest launches that touched two bytes. See races.cpp. */
struct touches {
    uint32_t writer, reader;
};
enum { GRANULE = 2 };

/* Bytes of GARBAGE are huge as an integer and as a real number. */
enum : size_t { GARBAGE = 0xFA, MOST_SHARED_BYTES = 48 << 10 };

struct allocation {
    char *begin, *end;
    int card;
    bool open; /* to host code, which is what kernels are here */
    touches *history;
};

/* A whole number of pages on every Linux. */
constexpr size_t PAGE = 1 << 16;

extern char *arena;
extern std::vector<allocation *> owners; /* by page; null for a guard or freed memory */

inline size_t page_of(const void *address) {
    return ((uintptr_t)address - (uintptr_t)arena) / PAGE;
}

inline bool is_device_address(const void *address) {
    return page_of(address) < owners.size();
}

/* The live allocation that holds all of these bytes, or null. */
inline allocation *find_allocation(const void *address, size_t bytes) {
    allocation *block = is_device_address(address) ? owners[page_of(address)] : nullptr;
    const char *first = static_cast<const char *>(address);
    return block && first >= block->begin && first + bytes <= block->end ? block : nullptr;
}

void open_device_memory();
void close_device_memory();
void forget_touches();

/* Between these, every access of instrumented code is checked. */
void begin_kernel(const char *name, int card, size_t shared_bytes);
void end_kernel();
const char *kernel_name();

/* A block starts with garbage in its shared memory. Its accesses on either side of a barrier are
   ordered; those of two blocks never are. */
void begin_block();
void pass_barrier();

/* A thread takes a new stamp when it starts and after each barrier. */
uint32_t new_stamp();
void switch_to_thread(uint32_t stamp, const void *stack_top);

/* Runs a block's threads in the given order, each until it ends or must wait for others. */
void run_block(const std::vector<uint32_t> &order, const std::function<void(uint32_t)> &enter,
               const std::function<void()> &body);

} // namespace standin

#endif
