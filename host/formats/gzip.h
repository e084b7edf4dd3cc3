/* Files packed with gzip. */
#ifndef PF_FORMATS_GZIP_H
#define PF_FORMATS_GZIP_H

#include "host/base/error.h"

/* If the bytes are packed, replaces them with at most `limit` unpacked ones. They stay the caller's
   to free. `name` is for messages. */
bool pf_unpack_gzip(const char *name, size_t limit, char **bytes, size_t *size, pf_error *error);

#endif
