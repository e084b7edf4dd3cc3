/* Nonlinear least squares for control points, in units of the body's equivalent radius. */
#ifndef PF_GEOMETRY_FIT_REFINE_H
#define PF_GEOMETRY_FIT_REFINE_H

#include "host/base/error.h"
#include "kernels/math/metaball.h"

typedef struct {
    const pf_vec *samples; /* the surface should pass through these */
    int sample_count;
    const pf_vec *probes; /* and be convex beneath these */
    int probe_count;
    double convexity_weight;
    /* Ties each point to where it starts. It settles directions that the samples leave free, and
       keeps points from shrinking into pimples or leaving the body. */
    double tether;
    int max_evaluations;
} pf_refinement;

/* The least curvature that a convex fit aims for; it leaves room for error between probes. */
#define PF_FIT_CURVATURE_MARGIN 0.04

bool pf_fit_refine(const pf_refinement *task, pf_control_point *points, int count, pf_error *error);

#endif
