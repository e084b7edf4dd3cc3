/* The one-lane form of wide.h. */
#ifndef PF_KERNELS_MATH_WIDE_SCALAR_H
#define PF_KERNELS_MATH_WIDE_SCALAR_H

#include "kernels/math/atomics.h"
#include "kernels/math/half.h"

typedef float pf_wide;
typedef int32_t pf_wint;
typedef uint32_t pf_wuint;

#define PF_MASK(comparison) (-(pf_wint)(comparison))
#define PF_LANE(value, lane) (value)

PF_HOT pf_wide pf_splat(float value) {
    return value;
}
PF_HOT pf_wint pf_splat_int(int32_t value) {
    return value;
}
PF_HOT pf_wint pf_lane_numbers(void) {
    return 0;
}
PF_HOT pf_wide pf_to_wide(pf_wint value) {
    return (float)value;
}
PF_HOT pf_wint pf_to_wint(pf_wide value) {
    return (int32_t)value;
}
PF_HOT pf_wint pf_lowest_bits(pf_wuint bits) {
    return pf_lowest_bit(bits);
}
PF_HOT pf_wide pf_select(pf_wint mask, pf_wide a, pf_wide b) {
    return mask ? a : b;
}
PF_HOT pf_wint pf_select_int(pf_wint mask, pf_wint a, pf_wint b) {
    return mask ? a : b;
}
PF_HOT pf_wide pf_wide_min(pf_wide a, pf_wide b) {
    return a < b ? a : b;
}
PF_HOT pf_wide pf_wide_max(pf_wide a, pf_wide b) {
    return a > b ? a : b;
}
PF_HOT uint32_t pf_mask_bits(pf_wint mask) {
    return (uint32_t)mask & 1U;
}
PF_HOT pf_wide pf_wide_sqrt(pf_wide value) {
    return sqrtf(value);
}
PF_HOT pf_wide pf_shifted_up(pf_wide value, float first) {
    (void)value;
    return first;
}
PF_HOT float pf_lane_sum(pf_wide value) {
    return value;
}
PF_HOT pf_wide pf_load(const float *from) {
    return *from;
}
PF_HOT pf_wide pf_load_narrowed(const double *from) {
    return (float)*from;
}
PF_HOT pf_wint pf_load_int(const int32_t *from) {
    return *from;
}
PF_HOT void pf_store(float *to, pf_wide value) {
    *to = value;
}
PF_HOT void pf_store_int(int32_t *to, pf_wint value) {
    *to = value;
}
PF_HOT pf_wide pf_gather(const float *from, pf_wint index) {
    return from[index];
}
PF_HOT pf_wint pf_gather_int(const int32_t *from, pf_wint index) {
    return from[index];
}

PF_HOT void pf_prefetch(const void *address) {
    (void)address;
}

PF_HOT void pf_scatter(float *to, pf_wint mask, pf_wint index, pf_wide value) {
    if (mask) to[index] = value;
}

/* A card's NaN has all its bits set, and a sum would carry them over into -0. */
PF_HOT pf_wide pf_add_to_bits(pf_wide value, pf_wuint more) {
    return fabsf(value) < INFINITY ? pf_bits_float(pf_float_bits(value) + more) : value;
}
PF_HOT pf_wint pf_bits_of(pf_wide value) {
    return (pf_wint)pf_float_bits(value);
}
PF_HOT pf_wide pf_mask_float(pf_wide value, uint32_t kept) {
    return pf_bits_float(pf_float_bits(value) & kept);
}
PF_HOT pf_wide pf_load_halves(const uint16_t *from) {
    return pf_half_to_float(*from);
}
PF_HOT void pf_store_halves(uint16_t *to, pf_wide value) {
    *to = pf_float_to_half(value);
}
PF_HOT pf_wide pf_gather_halves(const uint16_t *from, pf_wint index) {
    return pf_half_to_float(from[index]);
}
PF_HOT void pf_scatter_halves(uint16_t *to, pf_wint mask, pf_wint index, pf_wide value) {
    if (mask) to[index] = pf_float_to_half(value);
}

/* Writes the lanes of the mask side by side, and no further. */
PF_HOT void pf_store_packed(int32_t *to, pf_wint mask, pf_wint value) {
    if (mask) *to = value;
}

#endif
