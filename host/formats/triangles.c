#include "host/formats/triangles.h"

#include <stdlib.h>

void pf_mesh_destroy(pf_mesh *mesh) {
    free(mesh->vertices);
    free(mesh->triangles);
    *mesh = (pf_mesh){0};
}

pf_vec pf_mesh_triangle_area(const pf_mesh *mesh, int triangle) {
    const pf_vec a = pf_mesh_corner(mesh, triangle, 0);
    return pf_scale(0.5, pf_cross(pf_sub(pf_mesh_corner(mesh, triangle, 1), a),
                                  pf_sub(pf_mesh_corner(mesh, triangle, 2), a)));
}
