/* Weighted points in and around a scan, each known to lie inside or outside it. Lengths are in its
   equivalent radii. */
#ifndef PF_GEOMETRY_FIT_CLOUD_H
#define PF_GEOMETRY_FIT_CLOUD_H

#include "host/geometry/fit/scan.h"

enum { PF_FIT_MAX_POINTS = 100 };

typedef struct {
    int count;
    float *x, *y, *z;
    float *share;  /* of the scan's volume that each stands for */
    float *inside; /* 1 or 0 */
    float *field;  /* see pf_cloud_evaluate */
    float *spare;
} pf_cloud;

/* An even one, and a small one that is densest at the surface. Both are safe to destroy, even after
   a failure. */
bool pf_clouds_create(const pf_scan *scan, pf_cloud *even, pf_cloud *near, pf_error *error);
void pf_cloud_destroy(pf_cloud *cloud);

/* Added to each squared distance, so that a point of the cloud on a control point is finite. */
#define PF_CLOUD_SOFTENING 1e-6F

/* Sets `field` to the metaball's M. */
void pf_cloud_evaluate(const pf_cloud *cloud, const pf_control_point *points, int count);

/* Intersection over union once the metaball is scaled to the scan's volume, to about 0.001. */
double pf_cloud_overlap(const pf_cloud *even, const pf_control_point *points, int count);

/* The middle of the largest part of the scan that the metaball leaves out. */
pf_vec pf_cloud_widest_gap(const pf_cloud *near, const pf_control_point *points, int count);

#endif
