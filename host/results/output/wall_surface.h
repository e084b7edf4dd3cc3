/* The surface of a wall as triangles, for drawing it. */
#ifndef PF_RESULTS_OUTPUT_WALL_SURFACE_H
#define PF_RESULTS_OUTPUT_WALL_SURFACE_H

#include "host/solver/walls/apparatus.h"
#include "kernels/walls/pose.h"

typedef struct {
    void (*take)(void *context, pf_vec a, pf_vec b, pf_vec c);
    void *context;
} pf_triangle_sink;

/* Those that may come into the box, in the wall's own frame and in lattice lengths. */
void pf_list_wall_triangles(const pf_apparatus *apparatus, int32_t index, pf_triangle_sink sink);

/* Of the periodic image that is nearest to the middle of the box. */
pf_wall_pose pf_pose_in_box(const pf_box *box, const pf_walls *walls, int32_t index);

#endif
