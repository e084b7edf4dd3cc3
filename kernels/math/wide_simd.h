/* The vector form of wide.h: 16 lanes with AVX-512, 8 with AVX2, else 4. */
#ifndef PF_KERNELS_MATH_WIDE_SIMD_H
#define PF_KERNELS_MATH_WIDE_SIMD_H

#include "kernels/math/half.h"

#if PF_LANES > 4
#include <immintrin.h>
#endif

#if PF_LANES == 16
#define PF_SIMD(operation) _mm512_##operation
#elif PF_LANES == 8
#define PF_SIMD(operation) _mm256_##operation
#endif

typedef float pf_wide __attribute__((vector_size(4 * PF_LANES)));
typedef int32_t pf_wint __attribute__((vector_size(4 * PF_LANES)));
typedef uint32_t pf_wuint __attribute__((vector_size(4 * PF_LANES)));
typedef float pf_unaligned_wide __attribute__((vector_size(4 * PF_LANES), aligned(4)));
typedef int32_t pf_unaligned_wint __attribute__((vector_size(4 * PF_LANES), aligned(4)));

#define PF_MASK(comparison) ((pf_wint)(comparison))
#define PF_LANE(value, lane) (value)[lane]

PF_HOT pf_wide pf_splat(float value) {
    return value - (pf_wide){0};
}
PF_HOT pf_wint pf_splat_int(int32_t value) {
    return value - (pf_wint){0};
}
PF_HOT pf_wide pf_to_wide(pf_wint value) {
    return __builtin_convertvector(value, pf_wide);
}
PF_HOT pf_wint pf_to_wint(pf_wide value) {
    return __builtin_convertvector(value, pf_wint);
}
PF_HOT pf_wide pf_load(const float *from) {
    return *(const pf_unaligned_wide *)from;
}
PF_HOT pf_wide pf_load_narrowed(const double *from) {
    typedef double doubles __attribute__((vector_size(8 * PF_LANES), aligned(8)));
    return __builtin_convertvector(*(const doubles *)from, pf_wide);
}
PF_HOT pf_wint pf_load_int(const int32_t *from) {
    return *(const pf_unaligned_wint *)from;
}
PF_HOT void pf_store(float *to, pf_wide value) {
    *(pf_unaligned_wide *)to = value;
}
PF_HOT void pf_store_int(int32_t *to, pf_wint value) {
    *(pf_unaligned_wint *)to = value;
}
PF_HOT pf_wint pf_select_int(pf_wint mask, pf_wint a, pf_wint b) {
    return (mask & a) | (~mask & b);
}

PF_HOT pf_wide pf_select(pf_wint mask, pf_wide a, pf_wide b) {
    return (pf_wide)pf_select_int(mask, (pf_wint)a, (pf_wint)b);
}

/* A NaN in either gives `b`. */
PF_HOT pf_wide pf_wide_min(pf_wide a, pf_wide b) {
#if PF_LANES > 4
    return PF_SIMD(min_ps)(a, b);
#else
    return pf_select(PF_MASK(a < b), a, b);
#endif
}

PF_HOT pf_wide pf_wide_max(pf_wide a, pf_wide b) {
#if PF_LANES > 4
    return PF_SIMD(max_ps)(a, b);
#else
    return pf_select(PF_MASK(a > b), a, b);
#endif
}

PF_HOT pf_wint pf_lane_numbers(void) {
    static const int32_t numbers[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return pf_load_int(numbers);
}

/* The number of the lowest set bit of each lane, read off the exponent of a float. */
PF_HOT pf_wint pf_lowest_bits(pf_wuint bits) {
    return ((pf_wint)pf_to_wide((pf_wint)(bits & -bits)) >> 23 & 255) - 127;
}

/* Each lane gets the value of the one before, and lane 0 gets `first`. */
PF_HOT pf_wide pf_shifted_up(pf_wide value, float first) {
#if PF_LANES == 16
    value = _mm512_permutexvar_ps((__m512i)(pf_lane_numbers() - 1), value);
#elif PF_LANES == 8
    value = _mm256_permutevar8x32_ps(value, (__m256i)(pf_lane_numbers() - 1));
#else
    value = (pf_wide){0, value[0], value[1], value[2]};
#endif
    return pf_select(PF_MASK(pf_lane_numbers() == 0), pf_splat(first), value);
}

PF_HOT float pf_lane_sum(pf_wide value) {
#if PF_LANES == 16
    return _mm512_reduce_add_ps(value);
#elif PF_LANES == 8
    const __m128 four = _mm256_castps256_ps128(value) + _mm256_extractf128_ps(value, 1),
                 two = four + _mm_movehl_ps(four, four);
    return two[0] + two[1];
#else
    return (value[0] + value[2]) + (value[1] + value[3]);
#endif
}

PF_HOT uint32_t pf_mask_bits(pf_wint mask) {
#if PF_LANES == 16
    return _mm512_movepi32_mask((__m512i)mask);
#elif PF_LANES == 8
    return (uint32_t)_mm256_movemask_ps((__m256)mask);
#else
    return (uint32_t)((mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8));
#endif
}

PF_HOT pf_wide pf_wide_sqrt(pf_wide value) {
#if PF_LANES > 4
    return PF_SIMD(sqrt_ps)(value);
#else
    return (pf_wide){sqrtf(value[0]), sqrtf(value[1]), sqrtf(value[2]), sqrtf(value[3])};
#endif
}

PF_HOT pf_wide pf_gather(const float *from, pf_wint index) {
#if PF_LANES == 16
    return _mm512_i32gather_ps((__m512i)index, from, 4);
#elif PF_LANES == 8
    return _mm256_i32gather_ps(from, (__m256i)index, 4);
#else
    return (pf_wide){from[index[0]], from[index[1]], from[index[2]], from[index[3]]};
#endif
}

PF_HOT pf_wint pf_gather_int(const int32_t *from, pf_wint index) {
#if PF_LANES == 16
    return (pf_wint)_mm512_i32gather_epi32((__m512i)index, from, 4);
#elif PF_LANES == 8
    return (pf_wint)_mm256_i32gather_epi32(from, (__m256i)index, 4);
#else
    return (pf_wint){from[index[0]], from[index[1]], from[index[2]], from[index[3]]};
#endif
}

/* Into the second-level cache. */
PF_HOT void pf_prefetch(const void *address) {
    __builtin_prefetch(address, 0, 2);
}

PF_HOT void pf_scatter(float *to, pf_wint mask, pf_wint index, pf_wide value) {
#if PF_LANES == 16
    _mm512_mask_i32scatter_ps(to, pf_mask_bits(mask), (__m512i)index, value, 4);
#else
    const uint32_t all = (1U << PF_LANES) - 1;
    uint32_t lanes = pf_mask_bits(mask);
    if (lanes == all)
        for (int lane = 0; lane < PF_LANES; lane++) to[index[lane]] = value[lane];
    else
        for (; lanes; lanes &= lanes - 1)
            to[index[__builtin_ctz(lanes)]] = value[__builtin_ctz(lanes)];
#endif
}

PF_HOT pf_wide pf_add_to_bits(pf_wide value, pf_wuint more) {
    return (pf_wide)((pf_wuint)value + more);
}
PF_HOT pf_wint pf_bits_of(pf_wide value) {
    return (pf_wint)value;
}
PF_HOT pf_wide pf_mask_float(pf_wide value, uint32_t kept) {
    return (pf_wide)((pf_wuint)value & kept);
}

#if PF_LANES == 16
PF_HOT pf_wide pf_load_halves(const uint16_t *from) {
    return _mm512_cvtph_ps(_mm256_loadu_si256((const __m256i *)from));
}
PF_HOT void pf_store_halves(uint16_t *to, pf_wide value) {
    _mm256_storeu_si256((__m256i *)to, _mm512_cvtps_ph(value, _MM_FROUND_TO_ZERO));
}
#elif PF_LANES == 8
PF_HOT pf_wide pf_load_halves(const uint16_t *from) {
    return _mm256_cvtph_ps(_mm_loadu_si128((const __m128i *)from));
}
PF_HOT void pf_store_halves(uint16_t *to, pf_wide value) {
    _mm_storeu_si128((__m128i *)to, _mm256_cvtps_ph(value, _MM_FROUND_TO_ZERO));
}
#else
PF_COLD pf_wide pf_load_halves(const uint16_t *from) {
    pf_wide value = {0};
    for (int lane = 0; lane < PF_LANES; lane++) value[lane] = pf_half_to_float(from[lane]);
    return value;
}
PF_COLD void pf_store_halves(uint16_t *to, pf_wide value) {
    for (int lane = 0; lane < PF_LANES; lane++) to[lane] = pf_float_to_half(value[lane]);
}
#endif

PF_COLD pf_wide pf_gather_halves(const uint16_t *from, pf_wint index) {
    uint16_t halves[PF_LANES];
    for (int lane = 0; lane < PF_LANES; lane++) halves[lane] = from[index[lane]];
    return pf_load_halves(halves);
}

PF_COLD void pf_scatter_halves(uint16_t *to, pf_wint mask, pf_wint index, pf_wide value) {
    uint16_t halves[PF_LANES];
    pf_store_halves(halves, value);
    for (int lane = 0; lane < PF_LANES; lane++)
        if (mask[lane]) to[index[lane]] = halves[lane];
}

/* Writes the lanes of the mask side by side. It may write a whole vector. */
PF_HOT void pf_store_packed(int32_t *to, pf_wint mask, pf_wint value) {
#if PF_LANES == 16
    pf_store_int(to, (pf_wint)_mm512_maskz_compress_epi32(pf_mask_bits(mask), (__m512i)value));
#elif PF_LANES == 8
    /* For each mask, the numbers of its lanes in four bits each. */
#define PF_PLACE(m, i) \
    ((((m) >> (i)) & 1U) * (i) << 4 * __builtin_popcount((m) & ((1U << (i)) - 1)))
#define PF_ORDER(m)                                                                       \
    (PF_PLACE(m, 1) | PF_PLACE(m, 2) | PF_PLACE(m, 3) | PF_PLACE(m, 4) | PF_PLACE(m, 5) | \
     PF_PLACE(m, 6) | PF_PLACE(m, 7))
#define PF_ORDERS_4(m) \
    PF_ORDER(4 * (m)), PF_ORDER(4 * (m) + 1), PF_ORDER(4 * (m) + 2), PF_ORDER(4 * (m) + 3)
#define PF_ORDERS_16(m)                                                       \
    PF_ORDERS_4(4 * (m)), PF_ORDERS_4(4 * (m) + 1), PF_ORDERS_4(4 * (m) + 2), \
        PF_ORDERS_4(4 * (m) + 3)
#define PF_ORDERS_64(m)                                                          \
    PF_ORDERS_16(4 * (m)), PF_ORDERS_16(4 * (m) + 1), PF_ORDERS_16(4 * (m) + 2), \
        PF_ORDERS_16(4 * (m) + 3)
    static const uint32_t orders[256] = {PF_ORDERS_64(0), PF_ORDERS_64(1), PF_ORDERS_64(2),
                                         PF_ORDERS_64(3)};
    const pf_wint order =
        pf_splat_int((int32_t)orders[pf_mask_bits(mask)]) >> 4 * pf_lane_numbers();
    pf_store_int(to, (pf_wint)_mm256_permutevar8x32_epi32((__m256i)value, (__m256i)order));
#else
    for (int lane = 0; lane < PF_LANES; lane++) {
        *to = value[lane];
        to -= mask[lane];
    }
#endif
}

#endif
