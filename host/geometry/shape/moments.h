/* The mass properties of a solid of unit density, from integrals over its surface. */
#ifndef PF_GEOMETRY_SHAPE_MOMENTS_H
#define PF_GEOMETRY_SHAPE_MOMENTS_H

#include "kernels/math/math3.h"

typedef struct {
    double area, volume;
    pf_vec first;  /* the integral of x over the solid */
    pf_mat second; /* the integral of x x^T */
} pf_moments;

/* Adds a node of a surface quadrature. `area` is its weight times the outward normal. */
void pf_moments_add(pf_moments *moments, pf_vec position, pf_vec area);

pf_vec pf_moments_centre(const pf_moments *moments);

/* About the centre of mass. */
pf_mat pf_moments_inertia(const pf_moments *moments);

/* The eigenvalues of a symmetric tensor, ascending, and its axes: a row each, right-handed. */
void pf_principal_axes(pf_mat tensor, pf_vec *values, pf_mat *axes);

#endif
