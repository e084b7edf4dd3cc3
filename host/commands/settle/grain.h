/* The grain that is dropped: from a shape file, a mesh, or the word "sphere". */
#ifndef PF_COMMANDS_SETTLE_GRAIN_H
#define PF_COMMANDS_SETTLE_GRAIN_H

#include "host/geometry/shape/shape.h"

typedef struct {
    pf_shape shape;  /* m */
    double diameter; /* of the sphere of its volume */
    pf_vec extents;  /* along its principal axes, longest first */
    pf_vec thinnest; /* the axis of the last */
    double overlap;  /* of the fit with the mesh; 1 if there was none */
} pf_grain;

/* `diameter` may be NAN for the file's own size. After a failure there is nothing to destroy. */
bool pf_grain_load(pf_grain *grain, const char *source, double diameter, pf_warnings *warnings,
                   pf_error *error);

/* Corey's shape factor. */
PF_FN double pf_shape_factor(const pf_grain *grain) {
    return grain->extents.z / sqrt(grain->extents.x * grain->extents.y);
}

/* Of the circle that it shows when it falls broadside. */
PF_FN double pf_broadside_diameter(const pf_grain *grain) {
    return sqrt(grain->extents.x * grain->extents.y);
}

#endif
