/* Records of four floats, to and from the lanes of four wide values. Whatever is looked up by an
   index is stored so: one load fetches four values, on a card and on a CPU alike. */
#ifndef PF_KERNELS_MATH_QUADS_H
#define PF_KERNELS_MATH_QUADS_H

#include "kernels/math/wide.h"

typedef struct __attribute__((aligned(16))) {
    float x, y, z, w;
} pf_quad;

typedef struct {
    pf_wide3 v;
    pf_wide w;
} pf_wide4;

PF_HOT pf_wide4 pf_w4(pf_wide3 v, pf_wide w) {
    const pf_wide4 four = {v, w};
    return four;
}

#if PF_LANES > 4
/* Within each group of four lanes. */
PF_HOT pf_wide4 pf_transposed(pf_wide a, pf_wide b, pf_wide c, pf_wide d) {
    const pf_wide ab_low = PF_SIMD(unpacklo_ps)(a, b), ab_high = PF_SIMD(unpackhi_ps)(a, b),
                  cd_low = PF_SIMD(unpacklo_ps)(c, d), cd_high = PF_SIMD(unpackhi_ps)(c, d);
    return pf_w4(pf_w3(PF_SIMD(shuffle_ps)(ab_low, cd_low, 0x44),
                       PF_SIMD(shuffle_ps)(ab_low, cd_low, 0xEE),
                       PF_SIMD(shuffle_ps)(ab_high, cd_high, 0x44)),
                 PF_SIMD(shuffle_ps)(ab_high, cd_high, 0xEE));
}

/* The quads of every fourth lane from `lane` on, side by side. */
PF_HOT pf_wide pf_join_quads(const pf_quad *from, const int32_t *index, int lane) {
#define PF_QUAD(group) _mm_load_ps(&from[index[lane + 4 * (group)]].x)
#if PF_LANES == 16
    const __m512 half = _mm512_insertf32x4(_mm512_castps128_ps512(PF_QUAD(0)), PF_QUAD(1), 1);
    return _mm512_insertf32x4(_mm512_insertf32x4(half, PF_QUAD(2), 2), PF_QUAD(3), 3);
#else
    return _mm256_insertf128_ps(_mm256_castps128_ps256(PF_QUAD(0)), PF_QUAD(1), 1);
#endif
#undef PF_QUAD
}

PF_HOT void pf_split_quads(pf_quad *to, const int32_t *index, int lane, pf_wide joined) {
#define PF_QUAD(group, value) _mm_store_ps(&to[index[lane + 4 * (group)]].x, value)
#if PF_LANES == 16
    PF_QUAD(0, _mm512_castps512_ps128(joined));
    PF_QUAD(1, _mm512_extractf32x4_ps(joined, 1));
    PF_QUAD(2, _mm512_extractf32x4_ps(joined, 2));
    PF_QUAD(3, _mm512_extractf32x4_ps(joined, 3));
#else
    PF_QUAD(0, _mm256_castps256_ps128(joined));
    PF_QUAD(1, _mm256_extractf128_ps(joined, 1));
#endif
#undef PF_QUAD
}
#endif

/* `index` points at an index for each lane. */
PF_HOT pf_wide4 pf_gather_quads(const pf_quad *from, const int32_t *index) {
#if PF_LANES > 4
    return pf_transposed(pf_join_quads(from, index, 0), pf_join_quads(from, index, 1),
                         pf_join_quads(from, index, 2), pf_join_quads(from, index, 3));
#else
    pf_wide4 four = pf_w4(pf_w3_zero(), pf_splat(0));
    for (int lane = 0; lane < PF_LANES; lane++) {
        const pf_quad quad = from[index[lane]];
        PF_LANE(four.v.x, lane) = quad.x, PF_LANE(four.v.y, lane) = quad.y;
        PF_LANE(four.v.z, lane) = quad.z, PF_LANE(four.w, lane) = quad.w;
    }
    return four;
#endif
}

PF_HOT void pf_scatter_quads(pf_quad *to, const int32_t *index, pf_wide4 four) {
#if PF_LANES > 4
    const pf_wide4 joined = pf_transposed(four.v.x, four.v.y, four.v.z, four.w);
    pf_split_quads(to, index, 0, joined.v.x);
    pf_split_quads(to, index, 1, joined.v.y);
    pf_split_quads(to, index, 2, joined.v.z);
    pf_split_quads(to, index, 3, joined.w);
#else
    for (int lane = 0; lane < PF_LANES; lane++) {
        const pf_quad quad = {PF_LANE(four.v.x, lane), PF_LANE(four.v.y, lane),
                              PF_LANE(four.v.z, lane), PF_LANE(four.w, lane)};
        to[index[lane]] = quad;
    }
#endif
}

/* To every `stride`th quad from `to` on. */
PF_HOT void pf_store_quads(pf_quad *to, int32_t stride, pf_wide4 four) {
    int32_t index[PF_LANES];
    PF_UNROLL
    for (int lane = 0; lane < PF_LANES; lane++) index[lane] = lane * stride;
    pf_scatter_quads(to, index, four);
}

#endif
