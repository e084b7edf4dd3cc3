/* Measures of a closed triangle mesh. */
#ifndef PF_GEOMETRY_SHAPE_MESH_H
#define PF_GEOMETRY_SHAPE_MESH_H

#include "host/base/error.h"
#include "host/formats/triangles.h"
#include "host/geometry/shape/moments.h"

/* Exact, about the origin. */
pf_moments pf_mesh_moments(const pf_mesh *mesh);

/* Counts the connected parts that face outwards (solids) and inwards (cavities). */
bool pf_mesh_count_shells(const pf_mesh *mesh, int *solids, int *cavities, pf_error *error);

#endif
