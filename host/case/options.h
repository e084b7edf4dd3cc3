/* How a case is to be read. */
#ifndef PF_CASE_OPTIONS_H
#define PF_CASE_OPTIONS_H

#include "host/base/error.h"

typedef struct pf_shape_cache pf_shape_cache;

typedef struct {
    const char *const *settings; /* "PATH=VALUE", applied in order before the case is checked */
    int setting_count;
    const pf_particle_arrays *particles; /* they follow the case's own; may be NULL */
    const char *folder;     /* pf_case_parse looks for named files here; NULL for "." */
    pf_warnings *warnings;  /* may be NULL */
    bool refuse_files;      /* a case that names another file is an error */
    const char *name;       /* what pf_case_parse calls the text in messages; NULL for "case" */
    pf_shape_cache *shapes; /* may be NULL */
    bool rough_shapes; /* a pebble given by its diameter is built as a sphere, which is quick */
} pf_case_options;

#endif
