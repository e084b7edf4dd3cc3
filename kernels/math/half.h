/* IEEE 754 binary16 numbers, as their bits. Narrowing rounds towards zero. */
#ifndef PF_KERNELS_MATH_HALF_H
#define PF_KERNELS_MATH_HALF_H

#include <string.h>

#include "kernels/math/portable.h"

PF_HOT uint32_t pf_float_bits(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

PF_HOT float pf_bits_float(uint32_t bits) {
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

PF_HOT float pf_half_to_float(uint16_t half) {
#ifdef __CUDA_ARCH__
    float value;
    asm("cvt.f32.f16 %0, %1;" : "=f"(value) : "h"(half));
    return value;
#else
    const uint32_t size = half & 0x7FFFU, sign = (half & 0x8000U) << 16;
    /* The two formats' exponents are biased 112 apart. */
    const uint32_t bits = size < 0x400U    ? pf_float_bits((float)size * 0x1p-24F)
                          : size < 0x7C00U ? (size << 13) + (112U << 23)
                                           : size << 13 | 0x7F800000U;
    return pf_bits_float(sign | bits);
#endif
}

PF_HOT uint16_t pf_float_to_half(float value) {
#ifdef __CUDA_ARCH__
    uint16_t half;
    asm("cvt.rz.f16.f32 %0, %1;" : "=h"(half) : "f"(value));
    return half;
#else
    const float size = fabsf(value);
    const uint32_t bits = size < 0x1p-14F   ? (uint32_t)(size * 0x1p24F)
                          : size < 0x1p16F  ? (pf_float_bits(size) - (112U << 23)) >> 13
                          : size < INFINITY ? 0x7BFFU
                          : size > 0        ? 0x7C00U
                                            : 0x7E00U;
    return (uint16_t)((pf_float_bits(value) >> 16 & 0x8000U) | bits);
#endif
}

#endif
