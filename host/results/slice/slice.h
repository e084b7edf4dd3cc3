/* The flow in a plane, a value for each cell that it cuts. */
#ifndef PF_RESULTS_SLICE_SLICE_H
#define PF_RESULTS_SLICE_SLICE_H

#include "host/results/slice/plane.h"

typedef struct {
    int width, height;
    float *fields[PF_SLICE_FIELDS]; /* SI; rows from the bottom up */
    float largest[PF_SLICE_FIELDS]; /* magnitude, in the fluid */
} pf_slice;

/* Where the fields come from: see pf_sim_read_fields. */
typedef struct {
    bool (*read)(void *context, int32_t first, int32_t count, float *velocity, float *pressure,
                 uint8_t *solid, pf_error *error);
    void *context;
} pf_field_source;

/* Interpolates between the two layers of cells beside the plane. Vorticity is that about the
   normal, positive anticlockwise in the picture. Destroy the slice whether or not it succeeds. */
bool pf_slice_take(pf_slice *slice, const pf_case_domain *domain, pf_plane plane,
                   pf_field_source source, pf_error *error);
void pf_slice_destroy(pf_slice *slice);

/* Bilinear, at a place in cells from the lower left corner. */
float pf_slice_value(const pf_slice *slice, pf_slice_field field, double x, double y);

typedef struct {
    const char *name, *unit;
    bool has_sign;
} pf_field_label;

pf_field_label pf_label_of(pf_slice_field field);

#endif
