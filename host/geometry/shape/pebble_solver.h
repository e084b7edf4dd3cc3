/* Adjusts control points until they form a convex body that fills a box.
   The box has half-lengths x >= y >= z = 1. */
#ifndef PF_GEOMETRY_SHAPE_PEBBLE_SOLVER_H
#define PF_GEOMETRY_SHAPE_PEBBLE_SOLVER_H

#include "host/geometry/shape/shape.h"

enum { PF_PEBBLE_MAX_POINTS = 48, PF_PEBBLE_LOBES = 6 };

/* The form to approach: the ellipsoid in the box, its radius changed by sum (lobe . u)^3 in the
   direction u. An odd function leaves widths as they are, to first order. */
typedef struct {
    pf_vec half_lengths;
    pf_vec lobes[PF_PEBBLE_LOBES];
} pf_pebble_target;

typedef struct {
    /* The points lie in z = 0, and each stands for its images in x = 0 and y = 0 too. */
    bool mirrored;
    int count;
    pf_control_point points[PF_PEBBLE_MAX_POINTS];
} pf_pebble_points;

/* The same body with every image listed. */
pf_pebble_points pf_pebble_unfold(const pf_pebble_points *points);

/* `solved` tells whether the body fills the box and was convex wherever it was sampled. */
bool pf_pebble_solve(const pf_pebble_target *target, pf_pebble_points *points, bool *solved,
                     pf_error *error);

#endif
