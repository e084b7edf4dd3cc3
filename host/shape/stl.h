/* Writing meshes for 3D printing. */
#ifndef PF_SHAPE_STL_H
#define PF_SHAPE_STL_H

#include "host/shape/surface.h"

/* Binary STL. */
bool pf_mesh_write_stl(const pf_mesh *mesh, const char *path, pf_error *error);

#endif
