/* The first guess of a fit. */
#ifndef PF_GEOMETRY_FIT_START_H
#define PF_GEOMETRY_FIT_START_H

#include "host/geometry/fit/scan.h"

/* The k-means centres of the interior, with equal weights that put M near 1 at the samples. */
bool pf_fit_start(const pf_scan *scan, const pf_vec *samples, int sample_count,
                  pf_control_point *points, int count, pf_error *error);

#endif
