/* Reads back the VTK files that a run writes. */
#ifndef PF_RESULTS_REPORT_SNAPSHOT_H
#define PF_RESULTS_REPORT_SNAPSHOT_H

#include "host/geometry/shape/shape.h"
#include "host/results/slice/slice.h"

/* The points of a fluid snapshot, which may be a part of the box, and only every nth cell. */
typedef struct {
    pf_vec first;   /* m */
    double spacing; /* likewise */
    int counts[3];
} pf_cover;

/* The file must have as many points as `home`, and the plane is among those. `travel` gets how far
   its points lie from them. Destroy the slice and the mesh whether or not these succeed. */
bool pf_read_vtk_slice(pf_slice *slice, pf_vec *travel, const char *path, const pf_cover *home,
                       pf_plane plane, pf_error *error);
bool pf_read_vtk_surfaces(pf_mesh *mesh, const char *path, pf_error *error);

/* Where the plane cuts the surfaces, as the data of an SVG path in whole `unit`s of length from the
   origin. The caller frees it; NULL when memory runs out. */
char *pf_trace_outlines(const pf_mesh *mesh, const pf_case_domain *domain, pf_plane plane,
                        double unit);

#endif
