/* Whether a metaball is one body. */
#ifndef PF_SHAPE_PIECES_H
#define PF_SHAPE_PIECES_H

#include "host/shape/field.h"
#include "host/util/error.h"

/* Fails with PF_ERROR_INPUT, naming a control point that is cut off. */
bool pf_field_check_joined(pf_field field, pf_error *error);

#endif
