/* The plane that a picture of a run shows. */
#ifndef PF_RESULTS_SLICE_PLANE_H
#define PF_RESULTS_SLICE_PLANE_H

#include "host/case/case.h"

typedef struct {
    int normal, right, up; /* axes */
    double position;       /* along the normal, m */
} pf_plane;

/* As `output.slice` says; what it leaves open follows from the box and what moves in it. */
pf_plane pf_plane_of(const pf_case *spec);

#endif
