/* A metaball and its geometric properties, in the length unit of its control points. */
#ifndef PF_GEOMETRY_SHAPE_SHAPE_H
#define PF_GEOMETRY_SHAPE_SHAPE_H

#include "host/base/error.h"
#include "host/formats/triangles.h"
#include "kernels/math/metaball.h"

/* The axes are those the points were given in; only the origin moves, to the centre of mass. */
typedef struct {
    int point_count;
    pf_control_point *points; /* about the centre of mass */
    pf_vec centre;            /* of mass, in the coordinates given */
    double volume, area;
    pf_mat inertia;           /* about the centre of mass, at unit density */
    pf_vec principal_inertia; /* ascending */
    pf_mat principal_axes;    /* a row each, right-handed */
    double bounding_radius; /* about the centre of mass; never too small, at most 0.1% too large */
    double inner_radius;    /* a ball this large about the centre of mass is inside; may be 0 */
    bool convex;
    double grid_spacing; /* of a grid that resolves the surface */
} pf_shape;

/* Copies the points. Weights must be positive, and the surface must be one piece. */
bool pf_shape_create(pf_shape *shape, const pf_control_point *points, int count, pf_error *error);
void pf_shape_destroy(pf_shape *shape);

/* Multiplies every length by `factor`. */
void pf_shape_rescale(pf_shape *shape, double factor);

/* The radius of the sphere of the same volume. */
double pf_shape_equivalent_radius(const pf_shape *shape);

/* The value of phi = M^(-1/2) whose level set, grown by `sphero_radius`, best matches the surface:
   the core of the sphero-metaball. 1 for a radius of 0. */
double pf_shape_core_level(const pf_shape *shape, double sphero_radius);

/* The caliper lengths along the rows of `axes`, which are unit vectors. */
bool pf_shape_extents(const pf_shape *shape, pf_mat axes, pf_vec *extents, pf_error *error);

/* A watertight mesh about the centre of mass with its vertices on the surface, of roughly
   `triangles` triangles. It serves any shape, convex or not. */
bool pf_shape_surface(const pf_shape *shape, int triangles, pf_mesh *mesh, pf_error *error);

#endif
