/* Extreme values over the surface of a metaball: local searches from its best samples. */
#ifndef PF_GEOMETRY_SHAPE_EXTREMES_H
#define PF_GEOMETRY_SHAPE_EXTREMES_H

#include "host/geometry/shape/samples.h"

typedef enum {
    PF_SCORE_FAR,    /* the distance from the reference point */
    PF_SCORE_NEAR,   /* minus that distance */
    PF_SCORE_ALONG,  /* the height along the reference direction */
    PF_SCORE_CONCAVE /* minus the least curvature */
} pf_surface_score;

/* The highest score on the surface. */
bool pf_surface_maximum(pf_field field, const pf_surface_samples *samples, pf_surface_score score,
                        pf_vec reference, double *maximum, pf_error *error);

#endif
