/* Four FP64 values that are worked on alike: a register with AVX, and else four numbers. */
#ifndef PF_KERNELS_MATH_FOURS_H
#define PF_KERNELS_MATH_FOURS_H

#include "kernels/math/math3.h"
#include "kernels/math/quads.h"

#if PF_LANES > 4
typedef __m256d pf_four;

PF_HOT pf_four pf_four_of(pf_vec v, double w) {
    return _mm256_setr_pd(v.x, v.y, v.z, w);
}
PF_HOT pf_four pf_widened_quad(const pf_quad *quad) {
    return _mm256_cvtps_pd(_mm_load_ps(&quad->x));
}
PF_HOT double pf_part_of(pf_four a, int i) {
    return a[i];
}
PF_HOT pf_four pf_four_scale(double s, pf_four a) {
    return s * a;
}
PF_HOT pf_four pf_four_add_scaled(pf_four a, double s, pf_four b) {
    return a + s * b;
}
PF_HOT pf_four pf_four_abs(pf_four a) {
    return _mm256_andnot_pd(_mm256_set1_pd(-0.0), a);
}
PF_HOT pf_four pf_four_rounded(pf_four a) {
    return _mm256_round_pd(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}
#else
typedef struct {
    pf_vec v;
    double w;
} pf_four;

PF_HOT pf_four pf_four_of(pf_vec v, double w) {
    const pf_four four = {v, w};
    return four;
}
PF_HOT pf_four pf_widened_quad(const pf_quad *quad) {
    const pf_quad value = *quad;
    return pf_four_of(pf_v(value.x, value.y, value.z), value.w);
}
PF_HOT double pf_part_of(pf_four a, int i) {
    return i < 3 ? pf_at(a.v, i) : a.w;
}
PF_HOT pf_four pf_four_scale(double s, pf_four a) {
    return pf_four_of(pf_scale(s, a.v), s * a.w);
}
PF_HOT pf_four pf_four_add_scaled(pf_four a, double s, pf_four b) {
    return pf_four_of(pf_add_scaled(a.v, s, b.v), a.w + s * b.w);
}
PF_HOT pf_four pf_four_abs(pf_four a) {
    return pf_four_of(pf_v(fabs(a.v.x), fabs(a.v.y), fabs(a.v.z)), fabs(a.w));
}
PF_HOT pf_four pf_four_rounded(pf_four a) {
    return pf_four_of(pf_v(rint(a.v.x), rint(a.v.y), rint(a.v.z)), rint(a.w));
}
#endif

PF_HOT pf_four pf_four_zero(void) {
    return pf_four_of(pf_zero(), 0);
}
PF_HOT pf_four pf_four_add(pf_four a, pf_four b) {
    return pf_four_add_scaled(a, 1, b);
}
PF_HOT pf_vec pf_first_three(pf_four a) {
    return pf_v(pf_part_of(a, 0), pf_part_of(a, 1), pf_part_of(a, 2));
}

#endif
