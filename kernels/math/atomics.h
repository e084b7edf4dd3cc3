/* Bit counts and the few atomic updates that the kernels need. Each update commutes with the
   others on its address, so the result does not depend on the order of threads. */
#ifndef PF_KERNELS_MATH_ATOMICS_H
#define PF_KERNELS_MATH_ATOMICS_H

#include "kernels/math/portable.h"

/* The linter does not see that the built-ins write through their pointer. */
/* NOLINTBEGIN(readability-non-const-parameter) */
#ifdef __CUDA_ARCH__
PF_FN int pf_count_bits(uint32_t bits) {
    return __popc(bits);
}
PF_FN int pf_lowest_bit(uint32_t bits) {
    return __ffs((int)bits) - 1;
}
PF_FN int pf_highest_bit(uint32_t bits) {
    return 31 - __clz((int)bits);
}
PF_FN int32_t pf_shared_read(const int32_t *from) {
    return *(const volatile int32_t *)from;
}
PF_FN void pf_shared_write(int32_t *to, int32_t value) {
    *(volatile int32_t *)to = value;
}
PF_FN void pf_atomic_add(int32_t *to, int32_t value) {
    atomicAdd(to, value);
}
PF_FN void pf_atomic_add_long(int64_t *to, int64_t value) {
    atomicAdd((unsigned long long *)to, (unsigned long long)value);
}
PF_FN void pf_atomic_xor(int32_t *to, int32_t value) {
    atomicXor(to, value);
}
PF_FN int32_t pf_atomic_min(int32_t *to, int32_t value) {
    return atomicMin(to, value);
}
PF_FN bool pf_atomic_replace(int32_t *to, int32_t old, int32_t value) {
    return atomicCAS(to, old, value) == old;
}
#else
PF_FN int pf_count_bits(uint32_t bits) {
    return __builtin_popcount(bits);
}
PF_FN int pf_lowest_bit(uint32_t bits) {
    return __builtin_ctz(bits);
}
PF_FN int pf_highest_bit(uint32_t bits) {
    return 31 - __builtin_clz(bits);
}
PF_FN int32_t pf_shared_read(const int32_t *from) {
    return __atomic_load_n(from, __ATOMIC_RELAXED);
}
PF_FN void pf_shared_write(int32_t *to, int32_t value) {
    __atomic_store_n(to, value, __ATOMIC_RELAXED);
}
PF_FN void pf_atomic_add(int32_t *to, int32_t value) {
    __atomic_fetch_add(to, value, __ATOMIC_RELAXED);
}
PF_FN void pf_atomic_add_long(int64_t *to, int64_t value) {
    __atomic_fetch_add(to, value, __ATOMIC_RELAXED);
}

PF_FN void pf_atomic_xor(int32_t *to, int32_t value) {
    __atomic_fetch_xor(to, value, __ATOMIC_RELAXED);
}

/* Returns what was there. */
PF_FN int32_t pf_atomic_min(int32_t *to, int32_t value) {
    int32_t seen = pf_shared_read(to);
    while (value < seen && !__atomic_compare_exchange_n(to, &seen, value, true, __ATOMIC_RELAXED,
                                                        __ATOMIC_RELAXED)) {
    }
    return seen;
}

PF_FN bool pf_atomic_replace(int32_t *to, int32_t old, int32_t value) {
    return __atomic_compare_exchange_n(to, &old, value, false, __ATOMIC_RELAXED, __ATOMIC_RELAXED);
}
#endif
/* NOLINTEND(readability-non-const-parameter) */

/* Reads first, so that many threads do not fight over one cache line. */
PF_FN void pf_raise_flag(int32_t *flag) {
    if (!pf_shared_read(flag)) pf_shared_write(flag, 1);
}

#endif
