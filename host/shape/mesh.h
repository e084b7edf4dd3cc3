/* Measures of a closed triangle mesh. */
#ifndef PF_SHAPE_MESH_H
#define PF_SHAPE_MESH_H

#include "host/shape/moments.h"
#include "host/shape/surface.h"

/* The area of a triangle times its normal. */
pf_vec pf_mesh_triangle_area(const pf_mesh *mesh, int triangle);

/* Exact, about the origin. */
pf_moments pf_mesh_moments(const pf_mesh *mesh);

/* Counts the connected parts that face outwards (solids) and inwards (cavities). */
bool pf_mesh_count_shells(const pf_mesh *mesh, int *solids, int *cavities, pf_error *error);

#endif
