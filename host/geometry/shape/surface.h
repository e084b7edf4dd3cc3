/* The mesh of a metaball's surface. */
#ifndef PF_GEOMETRY_SHAPE_SURFACE_H
#define PF_GEOMETRY_SHAPE_SURFACE_H

#include "host/formats/triangles.h"
#include "host/geometry/shape/shape.h"

/* A watertight mesh about the centre of mass with its vertices on the surface, of roughly
   `triangles` triangles. It serves any shape, convex or not. */
bool pf_shape_surface(const pf_shape *shape, int triangles, pf_mesh *mesh, pf_error *error);

#endif
