/* Checks every memory access of a kernel. The kernels are compiled with -fsanitize=thread, which
   calls a function before each access, and this file takes the place of that sanitizer's library.

   Two threads of one launch race whenever both touch the same bytes, one writes, not both are
   atomic, and no barrier of their block lies between. That finds a race even if the order of this
   run hides it. */
#include <algorithm>
#include <cstring>

#include "tests/standin/standin.h"

extern "C" const char __executable_start[], _end[];

double pf_shared_memory[standin::MOST_SHARED_BYTES / sizeof(double)];

namespace standin {
namespace {

/* Stamps are even and grow from launch to launch. An atomic access adds ATOMIC. */
enum : uint32_t { PLAIN = 0, ATOMIC = 1, NEXT_STAMP = 2 };

thread_local const char *kernel; /* null outside one */
int kernel_card;
const char *stack_top;
size_t shared_size;
touches shared_history[MOST_SHARED_BYTES / GRANULE];

/* The first stamps of the launch, of the block, and since its last barrier. No thread has the
   third: it stands for several. */
uint32_t launch_stamp, block_stamp, phase_stamp, last_stamp, stamp;

bool is_unordered(uint32_t earlier) {
    return earlier >= launch_stamp && (earlier < block_stamp || earlier >= phase_stamp);
}

bool conflicts(uint32_t earlier, uint32_t manner) {
    return is_unordered(earlier) && (earlier & ~ATOMIC) != stamp && !(earlier & manner);
}

/* Keeps whichever access conflicts with more: that of an earlier block, and a plain one. */
void remember(uint32_t &earlier, uint32_t manner) {
    if (!is_unordered(earlier)) {
        earlier = stamp | manner;
    } else if ((earlier & ATOMIC) > manner) {
        earlier = stamp;
    } else if (earlier >= phase_stamp && (earlier & ~ATOMIC) != stamp) {
        earlier = phase_stamp | (earlier & manner);
    }
}

/* A kernel may use its own stack, and read the program's constants. */
bool is_private(const char *address, bool writes) {
    const auto *stack_bottom = static_cast<const char *>(__builtin_frame_address(0));
    return (address >= stack_bottom && address < stack_top) ||
           (!writes && address >= __executable_start && address < _end);
}

const char *verb(bool writes) {
    return writes ? "wrote" : "read";
}

__attribute__((always_inline)) inline void check_history(touches *history, size_t offset,
                                                         size_t bytes, size_t size, bool writes,
                                                         uint32_t manner) {
    history += offset / GRANULE;
    for (size_t i = 0; i * GRANULE < bytes; i++) {
        const bool written = conflicts(history[i].writer, manner);
        if (written || (writes && conflicts(history[i].reader, manner)))
            caught("race in %s: a thread %s byte %zu of an array of %zu, which another %s", kernel,
                   verb(writes), offset + i * GRANULE, size, verb(written));
        remember(writes ? history[i].writer : history[i].reader, manner);
    }
}

/* Inlined, so that each hook has a version for its own size. */
__attribute__((always_inline)) inline void check(const void *place, size_t bytes, bool writes,
                                                 uint32_t manner = PLAIN) {
    const auto *address = static_cast<const char *>(place);
    if (!kernel) return;
    if (const size_t offset = (uintptr_t)place - (uintptr_t)pf_shared_memory;
        offset < MOST_SHARED_BYTES) {
        if (offset + bytes > shared_size)
            caught("%s %s beyond its shared memory", kernel, verb(writes));
        check_history(shared_history, offset, bytes, shared_size, writes, manner);
        return;
    }
    if (is_private(address, writes)) return;
    const allocation *block = find_allocation(address, bytes);
    if (!block)
        caught("%s %s %s", kernel, verb(writes),
               is_device_address(address) ? "outside every allocation" : "host memory");
    if (block->card != kernel_card) caught("%s %s another card's memory", kernel, verb(writes));
    check_history(block->history, address - block->begin, bytes, block->end - block->begin, writes,
                  manner);
}

} // namespace

void begin_kernel(const char *name, int card, size_t shared_bytes) {
    if (last_stamp > UINT32_MAX / 2) {
        forget_touches();
        last_stamp = 0;
    }
    kernel = name;
    kernel_card = card;
    shared_size = shared_bytes;
    launch_stamp = new_stamp();
}

void end_kernel() {
    kernel = nullptr;
}

const char *kernel_name() {
    return kernel;
}

void begin_block() {
    memset(pf_shared_memory, GARBAGE, shared_size);
    std::fill_n(shared_history, shared_size / GRANULE, touches{0, 0});
    block_stamp = phase_stamp = new_stamp();
}

void pass_barrier() {
    phase_stamp = new_stamp();
}

uint32_t new_stamp() {
    return last_stamp += NEXT_STAMP;
}

void switch_to_thread(uint32_t its_stamp, const void *its_stack_top) {
    stamp = its_stamp;
    stack_top = static_cast<const char *>(its_stack_top);
}

} // namespace standin

using namespace standin;

#define PLAIN_HOOKS(kind, bytes)                      \
    void __tsan_##kind##read##bytes(void *address) {  \
        check(address, bytes, false);                 \
    }                                                 \
    void __tsan_##kind##write##bytes(void *address) { \
        check(address, bytes, true);                  \
    }

/* Threads take turns, so the atomic operations themselves can be plain. */
#define UPDATE_HOOK(bits, name, result)                                                   \
    word##bits __tsan_atomic##bits##_##name(word##bits *address, word##bits value, int) { \
        check(address, sizeof *address, true, ATOMIC);                                    \
        return std::exchange(*address, result);                                           \
    }

#define SWAP_HOOK(bits, name)                                                                      \
    bool __tsan_atomic##bits##_##name(word##bits *address, word##bits *old, word##bits value, int, \
                                      int) {                                                       \
        const word##bits seen =                                                                    \
            __tsan_atomic##bits##_compare_exchange_val(address, *old, value, 0, 0);                \
        return std::exchange(*old, seen) == seen;                                                  \
    }

#define ATOMIC_HOOKS(bits)                                                                     \
    using word##bits = uint##bits##_t;                                                         \
    word##bits __tsan_atomic##bits##_load(const word##bits *address, int) {                    \
        check(address, sizeof *address, false, ATOMIC);                                        \
        return *address;                                                                       \
    }                                                                                          \
    word##bits __tsan_atomic##bits##_compare_exchange_val(word##bits *address, word##bits old, \
                                                          word##bits value, int, int) {        \
        check(address, sizeof *address, true, ATOMIC);                                         \
        return std::exchange(*address, *address == old ? value : *address);                    \
    }                                                                                          \
    SWAP_HOOK(bits, compare_exchange_strong)                                                   \
    SWAP_HOOK(bits, compare_exchange_weak)                                                     \
    UPDATE_HOOK(bits, store, value)                                                            \
    UPDATE_HOOK(bits, exchange, value)                                                         \
    UPDATE_HOOK(bits, fetch_add, value + *address)                                             \
    UPDATE_HOOK(bits, fetch_and, value &*address)                                              \
    UPDATE_HOOK(bits, fetch_or, value | *address)                                              \
    UPDATE_HOOK(bits, fetch_xor, value ^ *address)

extern "C" {
PLAIN_HOOKS(, 1)
PLAIN_HOOKS(, 2)
PLAIN_HOOKS(, 4)
PLAIN_HOOKS(, 8)
PLAIN_HOOKS(, 16)
PLAIN_HOOKS(unaligned_, 2)
PLAIN_HOOKS(unaligned_, 4)
PLAIN_HOOKS(unaligned_, 8)
PLAIN_HOOKS(unaligned_, 16)
ATOMIC_HOOKS(32)
ATOMIC_HOOKS(64)

void __tsan_read_range(void *address, size_t bytes) {
    check(address, bytes, false);
}
void __tsan_write_range(void *address, size_t bytes) {
    check(address, bytes, true);
}
void __tsan_init() {}
void __tsan_func_entry(void *) {}
void __tsan_func_exit() {}
void __tsan_vptr_read(void **) {}
void __tsan_vptr_update(void **, void *) {}
}
