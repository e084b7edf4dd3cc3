/* Time means of the cells, and sums over layers of the box. docs/analysis.md gives the method. */
#ifndef PF_KERNELS_STATE_AVERAGES_H
#define PF_KERNELS_STATE_AVERAGES_H

#include "kernels/state/rows.h"

/* Every `stride`th cell of a part of the lattice. */
typedef struct {
    int32_t first[3], count[3], stride;
} pf_cell_selection;

PF_FN int64_t pf_selected_count(const pf_cell_selection *cells) {
    return (int64_t)cells->count[0] * cells->count[1] * cells->count[2];
}

/* Of 16 cells along x, over the samples in which each was fluid. Six values are a symmetric tensor:
   xx, yy, zz, yz, xz, xy. */
typedef struct {
    int32_t covered[PF_ROW]; /* the other samples */
    float velocity[3][PF_ROW], density[PF_ROW];
    float scatter[6][PF_ROW]; /* the sum of products of the velocity's departures from its mean */
} pf_mean_row;

/* Sums over the fluid cells of a layer. */
enum {
    PF_LAYER_CELLS = 0,
    PF_LAYER_VELOCITY = 1,
    PF_LAYER_DENSITY = 4,
    PF_LAYER_FLUX = 5, /* u u */
    PF_LAYER_VISCOUS = 11,
    PF_LAYER_SUMS = 17
};

/* What some of the forces on a particle come to: their sum, and for each of the two axes that
   follow the profile's, force times arm. */
enum { PF_LOAD_FORCE = 0, PF_LOAD_MOMENT = 3, PF_LOAD_SUMS = 9 };

/* Sums over particles, each by the share of its volume that lies in the layer. The offset h is that
   of a particle's centre from the layer's middle, and v the centre's velocity. Sums that take the
   same weight lie in fours, for a CPU's vectors; what that leaves over stays 0. */
enum {
    PF_GRAIN_FLOW = 0, /* volume x the velocity of the part that is in the layer */
    PF_GRAIN_VOLUME = 3,
    PF_GRAIN_OFFSET_MOMENTUM = 4, /* m h v */
    PF_GRAIN_OFFSET = 7,          /* m h */
    PF_GRAIN_MOMENTUM = 8,
    PF_GRAIN_MASS = 11,
    PF_GRAIN_CONTACT_MOMENT = 12, /* and from 16 on, for the second axis */
    PF_GRAIN_CONTACTS = 15,       /* volume x their number */
    PF_GRAIN_OFFSET_SQUARED = 19, /* m h h */
    PF_GRAIN_CONTACT_FORCE = 20,  /* at the layer's low face */
    PF_GRAIN_FLUX = 24,           /* m v v */
    PF_GRAIN_FINE_FLUX = 32,      /* what fixed point cuts off that, as squares span many decades */
    PF_GRAIN_FLUID_FORCE = 40,    /* these two as for the contacts */
    PF_GRAIN_FLUID_MOMENT = 44,
    PF_GRAIN_LONG = 52, /* volume x (a a - I / 3) for the long axis a */
    PF_GRAIN_SHORT = 58,
    PF_GRAIN_SUMS = 64
};

#define PF_FINE_SCALE 0x1p32

/* What lies below a plane through a particle: the share of its volume, and that times its mean
   height over the centre. */
typedef struct {
    float share, moment;
} pf_cut;

enum { PF_CUT_TILTS = 9, PF_CUT_HEIGHTS = 33 };

/* A shape of bounding radius 1, in its own axes. The cuts go by the axis that is nearest to the
   plane's normal, by the normal's slopes from -1 to 1 towards the next two, and by the height. */
typedef struct {
    pf_mat long_axis, short_axis; /* a a - I / 3, in the mean over axes that tie */
    pf_cut cuts[3][PF_CUT_TILTS][PF_CUT_TILTS][PF_CUT_HEIGHTS];
} pf_shape_cuts;

/* What a checkpoint's sums must have been taken with, for a run to add to them. */
typedef struct {
    int64_t first_step, interval; /* the second is 0 if nothing is averaged */
    pf_cell_selection cells;
    int32_t axis, layers; /* no layers without a profile */
    int32_t groups;
    bool by_shape, by_material;
} pf_sampling;

/* A sheet is a plane of the lattice that holds rows along x, and is cut into tiles; see tiles.h. */
typedef struct {
    bool along_z; /* its rows follow each other along z, or else along y */
    int32_t sheets, sheet_rows;
    int32_t tiles_a_sheet, rows;
    int32_t width; /* of a tile's sums: 1, or a place for each x */
} pf_tiling;

typedef struct {
    pf_sampling plan;
    int32_t sample; /* the number of that which the step takes, from 1; or 0 */
    pf_tiling tiling;
    int32_t mean_begin, mean_width; /* along x, in whole rows of 16 */
    /* Particles reach into this many layers beyond either end of the box. */
    int32_t margin;
    int32_t copies; /* of the tallies, so that threads do not wait for each other */
    double thickness;
    float force_scale; /* that of the forces */

    pf_mean_row *means;
    float *tile_sums;
    double *layer_sums;  /* by layer, over all samples */
    pf_shape_cuts *cuts; /* by shape; NULL if all are spheres */
    double *scales;      /* by sum: what stands for 1 in the tallies */
    int64_t *tallies;    /* by copy, group and layer, of one sample */
    double *grain_sums;  /* by group and layer, over all samples */
} pf_averages;

/* With the margins. */
PF_HOT int32_t pf_grain_layers(const pf_averages *averages) {
    return averages->plan.layers + 2 * averages->margin;
}

PF_HOT int64_t pf_grain_sum_count(const pf_averages *averages) {
    return (int64_t)averages->plan.groups * pf_grain_layers(averages) * PF_GRAIN_SUMS;
}

PF_FN int64_t pf_mean_row_count(const pf_averages *averages) {
    const int32_t *count = averages->plan.cells.count;
    return (int64_t)count[1] * count[2] * (averages->mean_width / PF_ROW);
}

/* Those taken in the steps before this one. A step takes its sample from the state at its start. */
PF_FN int64_t pf_samples_before(const pf_sampling *plan, int64_t step) {
    return plan->interval && step > plan->first_step
               ? (step - plan->first_step - 1) / plan->interval + 1
               : 0;
}

#endif
