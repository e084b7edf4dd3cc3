/* FP32 and integer values of PF_LANES lanes. A formula written on them is plain scalar code in a
   CUDA thread (one lane) and a whole vector register on the CPU. A mask is -1 or 0 in each lane. */
#ifndef PF_KERNELS_MATH_WIDE_H
#define PF_KERNELS_MATH_WIDE_H

#include "kernels/math/portable.h"

#ifndef PF_LANES
#define PF_LANES 1
#endif

/* For the number of a lane, which the one-lane PF_LANE ignores. */
#define PF_ONE_LANE_UNUSED __attribute__((unused))

/* A loop over the lanes, for FP64. Its body has no branch, so that it becomes vector code. */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#if PF_LANES > 1 && !defined(__clang__)
#define PF_EACH_LANE(lane)            \
    _Pragma("GCC ivdep") PF_KEEP_LOOP \
    for (int lane = 0; lane < PF_LANES; lane++)
#else
#define PF_EACH_LANE(lane) for (int lane = 0; lane < PF_LANES; lane++)
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

#if PF_LANES == 1
#include "kernels/math/wide_scalar.h"
#else
#include "kernels/math/wide_simd.h"
#endif

typedef struct {
    pf_wide x, y, z;
} pf_wide3;

typedef struct {
    float x, y, z;
} pf_float3;

PF_HOT pf_wide pf_wide_abs(pf_wide a) {
    return pf_mask_float(a, 0x7FFFFFFFU);
}

PF_HOT pf_wide pf_wide_clamp(pf_wide a, float low, float high) {
    return pf_wide_min(pf_wide_max(a, pf_splat(low)), pf_splat(high));
}

/* 0 outside the mask. */
PF_HOT pf_wide pf_only(pf_wint mask, pf_wide a) {
    return pf_select(mask, a, pf_splat(0));
}

/* Of a positive number: its exponent, and the series of artanh for a rest from 0.71 to 1.41. */
PF_HOT pf_wide pf_wide_log(pf_wide a) {
    const pf_wint exponent = (pf_bits_of(a) - 0x3F3504F3) >> 23;
    const pf_wide rest = pf_add_to_bits(a, (pf_wuint)-exponent << 23),
                  s = (rest - 1.0F) / (rest + 1.0F), t = s * s;
    return 0.69314718F * pf_to_wide(exponent) +
           s * (2.0F + t * (2.0F / 3 + t * (2.0F / 5 + t * (2.0F / 7))));
}

PF_HOT pf_wide3 pf_w3(pf_wide x, pf_wide y, pf_wide z) {
    const pf_wide3 v = {x, y, z};
    return v;
}
PF_HOT pf_wide3 pf_splat3(pf_float3 a) {
    return pf_w3(pf_splat(a.x), pf_splat(a.y), pf_splat(a.z));
}
PF_HOT pf_wide3 pf_w3_zero(void) {
    return pf_w3(pf_splat(0), pf_splat(0), pf_splat(0));
}
PF_HOT pf_wide3 pf_w3_add(pf_wide3 a, pf_wide3 b) {
    return pf_w3(a.x + b.x, a.y + b.y, a.z + b.z);
}
PF_HOT pf_wide3 pf_w3_sub(pf_wide3 a, pf_wide3 b) {
    return pf_w3(a.x - b.x, a.y - b.y, a.z - b.z);
}
PF_HOT pf_wide3 pf_w3_select(pf_wint mask, pf_wide3 a, pf_wide3 b) {
    return pf_w3(pf_select(mask, a.x, b.x), pf_select(mask, a.y, b.y), pf_select(mask, a.z, b.z));
}
PF_HOT pf_wide3 pf_w3_scale(pf_wide s, pf_wide3 a) {
    return pf_w3(s * a.x, s * a.y, s * a.z);
}

/* a + s b */
PF_HOT pf_wide3 pf_w3_add_scaled(pf_wide3 a, pf_wide s, pf_wide3 b) {
    return pf_w3_add(a, pf_w3_scale(s, b));
}
PF_HOT pf_wide3 pf_w3_times(pf_wide3 a, pf_wide3 b) {
    return pf_w3(a.x * b.x, a.y * b.y, a.z * b.z);
}
PF_HOT pf_wide pf_part_along(pf_wide3 v, int axis) {
    return axis == 0 ? v.x : axis == 1 ? v.y : v.z;
}
PF_HOT pf_wide pf_w3_sum(pf_wide3 a) {
    return a.x + a.y + a.z;
}
PF_HOT pf_wide pf_w3_dot(pf_wide3 a, pf_wide3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

PF_HOT pf_wide pf_w3_norm(pf_wide3 a) {
    return pf_wide_sqrt(pf_w3_dot(a, a));
}

PF_HOT pf_wide3 pf_w3_cross(pf_wide3 a, pf_wide3 b) {
    return pf_w3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

#endif
