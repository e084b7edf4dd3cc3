/* Making a fit convex. */
#ifndef PF_GEOMETRY_FIT_HOLLOWS_H
#define PF_GEOMETRY_FIT_HOLLOWS_H

#include "host/geometry/fit/scan.h"

enum { PF_FIT_MAX_SAMPLES = 2000 };

/* Moves the points until few hollows are left, while they keep close to the surface's samples. */
bool pf_fit_fill_hollows(const pf_scan *scan, const pf_vec *samples, int sample_count,
                         pf_control_point *points, int count, pf_error *error);

#endif
