/* The importer allocates what a PLY header announces, and reads past the end of a short file. */
#ifndef PF_FORMATS_MESHES_PLY_CHECK_H
#define PF_FORMATS_MESHES_PLY_CHECK_H

#include "host/base/error.h"

/* Fails unless the body holds what the header says. `bytes` ends with a NUL beyond `size`. */
bool pf_ply_check(const char *bytes, size_t size, pf_error *error);

#endif
