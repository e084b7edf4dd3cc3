/* Whether a metaball is one body. */
#ifndef PF_GEOMETRY_SHAPE_PIECES_H
#define PF_GEOMETRY_SHAPE_PIECES_H

#include "host/base/error.h"
#include "host/geometry/shape/field.h"

/* Fails with PF_ERROR_INPUT, naming a control point that is cut off. */
bool pf_field_check_joined(pf_field field, pf_error *error);

#endif
