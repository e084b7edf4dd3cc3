/* A shape file holds one shape, written as in a case's `shapes`. */
#ifndef PF_CASE_SHAPE_FILE_H
#define PF_CASE_SHAPE_FILE_H

#include "host/case/case.h"

/* The shape's name is the path. After a failure there is nothing to destroy. */
bool pf_shape_file_load(pf_case_shape *out, const char *path, pf_error *error);

/* For a shape from pf_shape_file_load; pf_case_destroy sees to those of a case. */
void pf_case_shape_destroy(pf_case_shape *shape);

#endif
