/* Triangle meshes, and the mesh of a metaball's surface. */
#ifndef PF_SHAPE_SURFACE_H
#define PF_SHAPE_SURFACE_H

#include "host/shape/shape.h"

typedef struct {
    int vertex_count, triangle_count;
    pf_vec *vertices;
    int (*triangles)[3]; /* anticlockwise seen from outside */
} pf_mesh;

/* A watertight mesh about the centre of mass with its vertices on the surface, of roughly
   `triangles` triangles. It serves any shape, convex or not. */
bool pf_shape_surface(const pf_shape *shape, int triangles, pf_mesh *mesh, pf_error *error);
void pf_mesh_destroy(pf_mesh *mesh);

#endif
