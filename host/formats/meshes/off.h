/* Geomview's OFF meshes. The importer trusts their counts, so they are rewritten as OBJ. */
#ifndef PF_FORMATS_MESHES_OFF_H
#define PF_FORMATS_MESHES_OFF_H

#include "host/base/error.h"

/* Both take text in lower case, with single spaces and no empty lines. */
bool pf_is_off(const char *text);

/* The caller frees the result. NULL on failure. */
char *pf_off_to_obj(const char *text, pf_error *error);

#endif
