/* Tells a user who gave one kind of file in place of another where that file goes. */
#ifndef PF_FORMATS_FILE_KIND_H
#define PF_FORMATS_FILE_KIND_H

#include "host/base/error.h"

typedef enum { PF_FILE_CASE, PF_FILE_SHAPE, PF_FILE_PARTICLES, PF_FILE_MESH } pf_file_kind;

/* After reading `path` has failed: replaces the message if the file is plainly of another kind. */
void pf_name_wrong_kind(const char *path, pf_file_kind wanted, pf_error *error);

#endif
