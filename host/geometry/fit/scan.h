/* A closed mesh as the fit sees it: about its centre of mass, with the volume of a unit ball. */
#ifndef PF_GEOMETRY_FIT_SCAN_H
#define PF_GEOMETRY_FIT_SCAN_H

#include "host/geometry/shape/shape.h"

typedef struct {
    pf_vec centre; /* of mass, in the file's coordinates */
    double radius; /* of the sphere of the same volume, in the file's unit */
    pf_mesh mesh;
    double volume, area;
    pf_vec principal_inertia;
    pf_mat principal_axes;
    pf_vec corner, extents; /* of its box along the principal axes */
    bool *filled;           /* by node of a grid in that box */
    int interior_count;
    pf_vec *interior; /* points that fill the body evenly */
} pf_scan;

bool pf_scan_create(pf_scan *scan, const pf_mesh *closed, pf_error *error);

/* From a mesh file, which is repaired first. */
bool pf_scan_load(pf_scan *scan, const char *path, pf_warnings *warnings, pf_error *error);
void pf_scan_destroy(pf_scan *scan);

/* Whether the node nearest to x, given along the principal axes, is inside. Moves x to that node,
   in the scan's own axes. */
bool pf_scan_nearest_node(const pf_scan *scan, pf_vec *x);

/* Picks points from a pool, each as far as can be from those before it. */
bool pf_pick_spread(const pf_vec *pool, int pool_count, pf_vec *picked, int count, pf_error *error);

/* Points on the surface, at equal steps of area through the list of triangles. */
void pf_scan_scatter(const pf_scan *scan, int count, pf_vec *points);

/* Points that cover the surface evenly, whatever the order of the triangles. */
bool pf_scan_sample_surface(const pf_scan *scan, int count, pf_vec *samples, pf_error *error);

/* Intersection over union with a shape that stands at shape->centre. */
double pf_scan_overlap(const pf_scan *scan, const pf_shape *shape);

#endif
