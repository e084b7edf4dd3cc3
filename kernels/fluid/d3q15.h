/* The D3Q15 velocities. */
#ifndef PF_KERNELS_FLUID_D3Q15_H
#define PF_KERNELS_FLUID_D3Q15_H

#include "kernels/state/lattice.h"

/* Direction 0 rests. Each odd direction is followed by its opposite: 1 to 6 run along x, y and z,
   and 7, 9, 11 and 13 are (1, 1, 1), (-1, 1, 1), (1, -1, 1) and (-1, -1, 1). The tables are bits of
   constants, since an array indexed at run time would spill to a GPU's local memory. */
PF_HOT int pf_component(int k, int axis) {
    const uint32_t plus = axis == 0 ? 0x4C82U : axis == 1 ? 0x5288U : 0x2AA0U;
    const uint32_t minus = axis == 0 ? 0x3304U : axis == 1 ? 0x2D10U : 0x5540U;
    return (int)(plus >> k & 1U) - (int)(minus >> k & 1U);
}

PF_HOT int pf_opposite(int k) {
    return k == 0 ? 0 : ((k - 1) ^ 1) + 1;
}
PF_HOT float pf_weight(int k) {
    return k == 0 ? 2.0F / 9 : k < 7 ? 1.0F / 9 : 1.0F / 72;
}

PF_HOT pf_float3 pf_direction(int k) {
    const pf_float3 e = {(float)pf_component(k, 0), (float)pf_component(k, 1),
                         (float)pf_component(k, 2)};
    return e;
}

/* e.v for an odd direction that is known when compiling, without multiplying by 0 or 1. */
PF_HOT pf_wide pf_along(int k, pf_wide3 v) {
    if (k < 7) return k == 1 ? v.x : k == 3 ? v.y : v.z;
    return k == 7    ? v.z + (v.x + v.y)
           : k == 9  ? v.z - (v.x - v.y)
           : k == 11 ? v.z + (v.x - v.y)
                     : v.z - (v.x + v.y);
}

/* The sum of e times a value, over the four odd diagonal directions. */
PF_HOT pf_wide3 pf_diagonal_moment(const pf_wide values[4]) {
    const pf_wide outer = values[0] - values[3], inner = values[2] - values[1];
    return pf_w3(outer + inner, outer - inner, (values[0] + values[3]) + (values[1] + values[2]));
}

#endif
