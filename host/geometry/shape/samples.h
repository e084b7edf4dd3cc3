/* A quadrature rule for the surface of a metaball of any topology.

   Its nodes are the points where the lines of a cubic grid cross the surface. Each family of lines
   integrates the part of the surface that faces it, through a smooth partition of unity on the
   normal, so the error falls with a high power of the spacing. */
#ifndef PF_GEOMETRY_SHAPE_SAMPLES_H
#define PF_GEOMETRY_SHAPE_SAMPLES_H

#include "host/base/error.h"
#include "host/geometry/shape/field.h"

typedef struct {
    pf_vec position, normal;
    double area; /* the weight of the node */
} pf_surface_sample;

typedef struct {
    int count, capacity;
    pf_surface_sample *items;
} pf_surface_samples;

/* Returns false to stop. */
typedef bool pf_sample_visitor(const pf_surface_sample *sample, void *context);
bool pf_samples_visit(pf_field field, double spacing, pf_sample_visitor *visit, void *context);

/* Replaces the content of `samples`, which starts zeroed. Nodes of no weight are added around each
   control point, so that a search finds bumps smaller than the spacing. */
bool pf_samples_collect(pf_field field, double spacing, pf_surface_samples *samples,
                        pf_error *error);
void pf_samples_destroy(pf_surface_samples *samples);

#endif
