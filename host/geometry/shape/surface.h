/* The mesh of a metaball's surface. */
#ifndef PF_GEOMETRY_SHAPE_SURFACE_H
#define PF_GEOMETRY_SHAPE_SURFACE_H

#include "host/base/error.h"
#include "host/formats/triangles.h"
#include "host/geometry/shape/field.h"

/* Of roughly `triangles` triangles, for a metaball of this area and volume. */
bool pf_mesh_of_field(pf_field field, double area, double volume, int triangles, pf_mesh *mesh,
                      pf_error *error);

#endif
