/* The `shapes` of a case, and shape files, which hold one shape written in the same way. */
#ifndef PF_CASE_SHAPES_H
#define PF_CASE_SHAPES_H

#include "host/case/case.h"
#include "host/case/options.h"
#include "host/formats/document.h"

bool pf_read_shapes(const pf_document *document, const pf_case_options *options, pf_case *spec);

/* The shape's name is the path. After a failure there is nothing to destroy. */
bool pf_shape_file_load(pf_case_shape *out, const char *path, pf_error *error);

/* For a shape from pf_shape_file_load; pf_case_destroy sees to those of a case. */
void pf_case_shape_destroy(pf_case_shape *shape);

#endif
