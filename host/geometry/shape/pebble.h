/* Convex pebbles made from a few numbers, each with as few control points as keep it convex.
   Proportions out of reach fail with PF_ERROR_INPUT. */
#ifndef PF_GEOMETRY_SHAPE_PEBBLE_H
#define PF_GEOMETRY_SHAPE_PEBBLE_H

#include "host/geometry/shape/shape.h"

/* Close to an ellipsoid, with its three mirror planes. `lengths` are the full caliper lengths along
   x, y and z, in any order of size; they are met within 0.1%. */
bool pf_pebble_from_axes(pf_shape *shape, pf_vec lengths, pf_error *error);

typedef struct {
    double diameter;   /* of the sphere of the same volume */
    double elongation; /* the length along y over that along x, at most 1 */
    double flatness;   /* the length along z over that along y, at most 1 */
    uint32_t seed;     /* 0 for the symmetric pebble; any other picks an irregular one */
} pf_pebble_form;

bool pf_pebble_from_form(pf_shape *shape, const pf_pebble_form *form, pf_error *error);

#endif
