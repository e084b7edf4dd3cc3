/* Fitting a metaball to a closed mesh. */
#ifndef PF_GEOMETRY_FIT_FIT_H
#define PF_GEOMETRY_FIT_FIT_H

#include "host/geometry/fit/cloud.h"

enum { PF_FIT_USUAL_POINTS = 40 };
#define PF_FIT_USUAL_OVERLAP 0.99
#define PF_FIT_POOR_OVERLAP 0.85

/* m. A mesh that is larger is more likely not in metres. */
#define PF_BOULDER_DIAMETER 0.5

typedef struct {
    int points;
    double enough_overlap; /* if above 0, fewer points are used where they reach it */
    bool convex;
} pf_fit_options;

/* The errors are the shape's value over the scan's, less 1. */
typedef struct {
    double overlap;    /* intersection over union */
    double last_gain;  /* how much of that the second half of the points brought */
    int useful_points; /* beyond these, none improved it */
    double volume_error, area_error;
    pf_vec inertia_error; /* of the principal moments, ascending */
} pf_fit_quality;

/* The shape has the volume of the scan. It is in the unit of the mesh, and its `centre` places it
   in the mesh's coordinates. */
bool pf_fit(const pf_scan *scan, const pf_fit_options *options, pf_shape *shape,
            pf_fit_quality *quality, pf_error *error);

#endif
