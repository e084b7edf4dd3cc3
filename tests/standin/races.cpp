/* Checks every memory access of a kernel. The kernels are compiled with -fsanitize=thread, which
   calls a function before each access, and this file takes the place of that sanitizer's library.

   No kernel has a barrier, so two threads of one launch race whenever both touch the same bytes,
   one writes, and not both are atomic. That finds a race even if the order of this run hides it. */
#include "tests/standin/standin.h"

extern "C" const char __executable_start[], _end[];

namespace standin {
namespace {

/* A thread's stamp is even and grows from launch to launch. An atomic access adds ATOMIC. */
enum : uint32_t { PLAIN = 0, ATOMIC = 1, NEXT_THREAD = 2 };

thread_local const char *kernel; /* null outside one */
int kernel_card;
uint32_t first_stamp, stamp;
const char *kernel_stack_top;

bool conflicts(uint32_t earlier, uint32_t manner) {
    return (earlier - first_stamp < stamp - first_stamp) & !(earlier & manner);
}

/* The first thread is the one to remember, but a plain access conflicts with more. */
void remember(uint32_t &earlier, uint32_t manner) {
    earlier = (earlier < first_stamp) | ((earlier & ATOMIC) > manner) ? stamp | manner : earlier;
}

/* A kernel may use its own stack, and read the program's constants. */
bool is_private(const char *address, bool writes) {
    const auto *stack_bottom = static_cast<const char *>(__builtin_frame_address(0));
    return (address >= stack_bottom && address < kernel_stack_top) ||
           (!writes && address >= __executable_start && address < _end);
}

const char *verb(bool writes) {
    return writes ? "wrote" : "read";
}

/* Inlined, so that each hook has a version for its own size. */
__attribute__((always_inline)) inline void check(const void *place, size_t bytes, bool writes,
                                                 uint32_t manner = PLAIN) {
    const auto *address = static_cast<const char *>(place);
    if (!kernel || is_private(address, writes)) return;
    const allocation *block = find_allocation(address, bytes);
    if (!block)
        caught("%s %s %s", kernel, verb(writes),
               is_device_address(address) ? "outside every allocation" : "host memory");
    if (block->card != kernel_card) caught("%s %s another card's memory", kernel, verb(writes));
    const size_t offset = address - block->begin;
    touches *history = block->history + offset / GRANULE;
    for (size_t i = 0; i * GRANULE < bytes; i++) {
        const bool written = conflicts(history[i].writer, manner);
        if (written || (writes && conflicts(history[i].reader, manner)))
            caught("race in %s: a thread %s byte %zu of an array of %td, which another %s", kernel,
                   verb(writes), offset + i * GRANULE, block->end - block->begin, verb(written));
        remember(writes ? history[i].writer : history[i].reader, manner);
    }
}

} // namespace

void begin_kernel(const char *name, int card, uint64_t threads, const void *stack_top) {
    if (stamp + NEXT_THREAD * (threads + 1) > UINT32_MAX) {
        forget_touches();
        stamp = 0;
    }
    kernel = name;
    kernel_card = card;
    first_stamp = stamp + NEXT_THREAD;
    kernel_stack_top = static_cast<const char *>(stack_top);
}

void begin_thread() {
    stamp += NEXT_THREAD;
}

void end_kernel() {
    kernel = nullptr;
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
