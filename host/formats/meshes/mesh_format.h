/* Tells a mesh file's format from its content, and checks what the importer takes on trust. */
#ifndef PF_FORMATS_MESHES_MESH_FORMAT_H
#define PF_FORMATS_MESHES_MESH_FORMAT_H

#include "host/base/error.h"

/* `bytes` ends with a NUL beyond `size`. The content is rewritten in place for the importer, and
   may take up that byte. `format` becomes "stl", "obj", "ply" or "off". */
bool pf_mesh_prepare(char *bytes, size_t *size, const char **format, pf_error *error);

#endif
