/* Finding the surface of a metaball from points near it. */
#ifndef PF_GEOMETRY_SHAPE_FIELD_H
#define PF_GEOMETRY_SHAPE_FIELD_H

#include "kernels/math/metaball.h"

typedef struct {
    const pf_control_point *points;
    int count;
} pf_field;

static inline double pf_field_value(pf_field field, pf_vec x) {
    return pf_metaball_value(field.points, field.count, x);
}

/* phi and its gradient: pf_level without the cost of the Hessian. */
typedef struct {
    double value;
    pf_vec gradient;
} pf_slope;

pf_slope pf_field_slope(pf_field field, pf_vec x);

/* The length over which the field changes at x: the distance to the nearest control point, or
   that point's own radius if this is larger. */
double pf_field_feature_size(pf_field field, pf_vec x);

/* The point of the surface between a point inside and a point outside. */
pf_vec pf_field_crossing(pf_field field, pf_vec inside, pf_vec outside);

/* Where a ray from a point inside first leaves the body. `direction` is a unit vector. */
pf_vec pf_field_exit(pf_field field, pf_vec inside, pf_vec direction);

/* Moves x along the gradient onto the surface. False if that is not within about `reach`. */
bool pf_field_project(pf_field field, pf_vec *x, double reach);

/* The principal curvatures of the level set through x; both are positive on a ball. */
typedef struct {
    double least, greatest;
} pf_curvatures;

pf_curvatures pf_field_curvatures(pf_field field, pf_vec x);

/* The least curvature of the surface where one Newton step from `probe` finds it. */
double pf_field_curvature_beneath(pf_field field, pf_vec probe);

#endif
