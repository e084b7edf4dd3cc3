/* STRUCTURED_POINTS with a point at the centre of each selected cell. */
#ifndef PF_RESULTS_OUTPUT_VTK_GRID_H
#define PF_RESULTS_OUTPUT_VTK_GRID_H

#include "host/solver/sim/state.h"

enum { PF_MOST_GRID_ARRAYS = 4 };

/* Each starts with the velocity and the pressure, and has the other arrays in a FIELD. VTK's reader
   loads only the first SCALARS unless it is told otherwise, but every array of a FIELD. */
typedef struct {
    const char *title, *field;
    struct {
        const char *name; /* NULL ends them */
        int components;
        bool bytes; /* or else floats */
    } arrays[PF_MOST_GRID_ARRAYS + 1];
    /* Fills each array for `count` selected cells from number `first` on. */
    bool (*read)(pf_sim *sim, int64_t first, int32_t count, void *const *arrays, pf_error *error);
} pf_grid_file;

bool pf_write_vtk_grid(const char *path, pf_sim *sim, const pf_grid_file *layout, pf_error *error);

#endif
