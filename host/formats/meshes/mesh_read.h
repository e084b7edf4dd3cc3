/* Reading STL, OBJ, PLY and OFF files. */
#ifndef PF_FORMATS_MESHES_MESH_READ_H
#define PF_FORMATS_MESHES_MESH_READ_H

#include "host/base/error.h"
#include "host/formats/triangles.h"

/* The triangles as the file has them, with finite vertices; see pf_mesh_repair. */
bool pf_mesh_read(const char *path, pf_mesh *mesh, pf_error *error);

/* The same from memory. `bytes` ends with a NUL beyond `size`, and is overwritten. */
bool pf_mesh_parse(char *bytes, size_t size, pf_mesh *mesh, pf_error *error);

#endif
