/* How much of a particle lies below a plane. */
#ifndef PF_KERNELS_AVERAGES_CUTS_H
#define PF_KERNELS_AVERAGES_CUTS_H

#include "kernels/state/averages.h"

/* The four tabulated normals around a plane's, and their weights. A sphere has none. */
typedef struct {
    const pf_cut *first;
    float across, along; /* how far the normal lies towards the others */
    float side;          /* -1 if it points against them */
} pf_cutter;

PF_FN int pf_bracket(float x, int nodes, float *rest) {
    const float place = (x > -1 ? x < 1 ? 0.5F * (x + 1) : 1 : 0) * (float)(nodes - 1);
    const int below = place < (float)(nodes - 1) ? (int)place : nodes - 2;
    *rest = place - (float)below;
    return below;
}

/* `normal` is in the shape's own axes. */
PF_FN pf_cutter pf_cutter_of(const pf_shape_cuts *shape, pf_vec normal) {
    int axis = fabs(normal.y) > fabs(normal.x);
    if (fabs(normal.z) > fabs(pf_at(normal, axis))) axis = 2;
    const float lead = (float)pf_at(normal, axis);
    pf_cutter cutter = {NULL, 0, 0, lead < 0 ? -1.0F : 1.0F};
    const int i = pf_bracket((float)pf_at(normal, (axis + 1) % 3) / lead, PF_CUT_TILTS,
                             &cutter.across),
              j = pf_bracket((float)pf_at(normal, (axis + 2) % 3) / lead, PF_CUT_TILTS,
                             &cutter.along);
    cutter.first = shape->cuts[axis][i][j];
    return cutter;
}

PF_FN pf_cut pf_blend_cuts(pf_cut a, pf_cut b, float towards) {
    const pf_cut blend = {a.share + towards * (b.share - a.share),
                          a.moment + towards * (b.moment - a.moment)};
    return blend;
}

PF_HOT pf_cut pf_tabulated_cut(const pf_cutter *cutter, float height) {
    float rise;
    const pf_cut *low = cutter->first + pf_bracket(cutter->side * height, PF_CUT_HEIGHTS, &rise);
    pf_cut sides[2];
    for (int i = 0; i < 2; i++, low += PF_CUT_TILTS * PF_CUT_HEIGHTS)
        sides[i] = pf_blend_cuts(pf_blend_cuts(low[0], low[1], rise),
                                 pf_blend_cuts(low[PF_CUT_HEIGHTS], low[PF_CUT_HEIGHTS + 1], rise),
                                 cutter->along);
    pf_cut cut = pf_blend_cuts(sides[0], sides[1], cutter->across);
    if (cutter->side < 0) cut.share = 1 - cut.share;
    return cut;
}

typedef struct {
    pf_wide share, moment;
} pf_wide_cut;

/* Lengths are in bounding radii. Only the first `count` lanes are of use, and their planes must
   meet the bounding sphere. */
PF_HOT pf_wide_cut pf_cuts_at(const pf_cutter *cutter, pf_wide heights, int count) {
    const pf_wide disc = 1.0F - heights * heights;
    pf_wide_cut cuts = {0.5F + heights * (0.5F + 0.25F * disc), -0.1875F * disc * disc};
    for (int lane = 0; cutter->first && lane < PF_LANES && lane < count; lane++) {
        const pf_cut cut = pf_tabulated_cut(cutter, PF_LANE(heights, lane));
        PF_LANE(cuts.share, lane) = cut.share, PF_LANE(cuts.moment, lane) = cut.moment;
    }
    return cuts;
}

#endif
