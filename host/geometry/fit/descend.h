/* Raises the overlap of a metaball with a scan directly. Unlike the distance from the surface, that
   is not misled by sharp corners and thin edges. */
#ifndef PF_GEOMETRY_FIT_DESCEND_H
#define PF_GEOMETRY_FIT_DESCEND_H

#include "host/geometry/fit/cloud.h"

/* The metaball's edge is blurred over a change of 1 / sharpness in ln M. */
bool pf_fit_descend(const pf_cloud *near, double sharpness, int steps, pf_control_point *points,
                    int count, pf_error *error);

#endif
