#include "host/solver/model/cuts.h"

#include <stdlib.h>

enum { INNER_POINTS = 8192, MOST_TRIES = 1 << 22 };

/* Principal moments that differ by less than this share name no one axis. */
static const double tie = 0.01;

/* Points that fill the shape evenly, in bounding radii about their mean. They are those of an
   additive sequence whose steps are the inverse powers of the root of x^4 = x + 1. */
static int fill_shape(const pf_shape *shape, pf_vec *points) {
    const double root = 1.2207440846057596;
    const pf_vec step = pf_v(1 / root, 1 / (root * root), 1 / (root * root * root));
    pf_vec sum = pf_zero();
    int count = 0;
    for (int n = 0; n < MOST_TRIES && count < INNER_POINTS; n++) {
        const pf_vec turns = pf_scale(n, step),
                     x = pf_v(2 * (turns.x - round(turns.x)), 2 * (turns.y - round(turns.y)),
                              2 * (turns.z - round(turns.z)));
        if (pf_dot(x, x) > 1 || pf_metaball_value(shape->points, shape->point_count,
                                                  pf_scale(shape->bounding_radius, x)) < 1)
            continue;
        points[count++] = x;
        sum = pf_add(sum, x);
    }
    for (int i = 0; i < count; i++) points[i] = pf_add_scaled(points[i], -1.0 / count, sum);
    return count;
}

static void cut_across(const pf_vec *points, int count, pf_vec normal,
                       pf_cut cuts[PF_CUT_HEIGHTS]) {
    enum { SLICES = PF_CUT_HEIGHTS - 1 };
    double shares[SLICES] = {0}, moments[SLICES] = {0}, share = 0, moment = 0;
    for (int i = 0; i < count; i++) {
        const double height = pf_dot(points[i], normal);
        const int slice = (int)pf_clamp(0.5 * (height + 1) * SLICES, 0, SLICES - 1);
        shares[slice]++;
        moments[slice] += height;
    }
    cuts[0] = (pf_cut){0, 0};
    for (int slice = 0; slice < SLICES; slice++) {
        share += shares[slice], moment += moments[slice];
        cuts[slice + 1] =
            (pf_cut){(float)(share / count), share < count ? (float)(moment / count) : 0};
    }
}

/* a a - I / 3, in the mean over the principal axes whose moment ties with that of axis `end`. */
static pf_mat alignment_of(const pf_shape *shape, int end) {
    const pf_vec axes[3] = {shape->principal_axes.x, shape->principal_axes.y,
                            shape->principal_axes.z};
    const double moment = pf_at(shape->principal_inertia, end);
    pf_mat sum = pf_diagonal(0);
    int ties = 0;
    for (int axis = 0; axis < 3; axis++) {
        if (fabs(pf_at(shape->principal_inertia, axis) - moment) > tie * moment) continue;
        sum = pf_add_outer(sum, axes[axis], axes[axis]);
        ties++;
    }
    sum = pf_mat_scale(1.0 / ties, sum);
    sum.x.x -= 1.0 / 3, sum.y.y -= 1.0 / 3, sum.z.z -= 1.0 / 3;
    return sum;
}

bool pf_tabulate_cuts(const pf_shape *shape, pf_shape_cuts *table, pf_error *error) {
    pf_vec *points = malloc(INNER_POINTS * sizeof *points);
    if (!points) return pf_fail_memory(error);
    const int count = fill_shape(shape, points);
    const double spacing = 2.0 / (PF_CUT_TILTS - 1);
    for (int axis = 0; axis < 3; axis++)
        for (int i = 0; i < PF_CUT_TILTS; i++)
            for (int j = 0; j < PF_CUT_TILTS; j++) {
                pf_vec normal =
                    pf_add_scaled(pf_axis(axis), i * spacing - 1, pf_axis((axis + 1) % 3));
                normal = pf_add_scaled(normal, j * spacing - 1, pf_axis((axis + 2) % 3));
                cut_across(points, count, pf_unit(normal), table->cuts[axis][i][j]);
            }
    table->long_axis = alignment_of(shape, 0);
    table->short_axis = alignment_of(shape, 2);
    free(points);
    return true;
}
