/* Levenberg-Marquardt for a few dozen unknowns of order one, with a difference Jacobian. */
#ifndef PF_GEOMETRY_SHAPE_LEAST_SQUARES_H
#define PF_GEOMETRY_SHAPE_LEAST_SQUARES_H

#include "host/base/error.h"

typedef struct {
    int unknown_count, residual_count;
    /* A residual of exactly 0 is a constraint at rest, and has no derivative. `nearby`, unless
       NULL, holds the residuals a difference step away; those that are 0 there need not be
       computed. */
    void (*evaluate)(const void *context, const double *unknowns, const double *nearby,
                     double *residuals);
    const void *context;
    double small_enough; /* a norm of the residuals at which to stop */
} pf_least_squares;

/* Improves `unknowns` until progress stops. Fails only for lack of memory. */
bool pf_least_squares_solve(const pf_least_squares *problem, int max_steps, double *unknowns,
                            pf_error *error);

#endif
