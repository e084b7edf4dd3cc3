/* A case's walls, moved step by step as its run moved them. */
#ifndef PF_RESULTS_REPORT_WALL_MOTION_H
#define PF_RESULTS_REPORT_WALL_MOTION_H

#include "host/solver/model/model.h"

typedef struct {
    pf_model model; /* only its apparatus and its schedule */
    int64_t step;
} pf_wall_motion;

/* The meshes are read from the folder into `spec`. If it fails it warns, and leaves nothing to
   close. */
bool pf_wall_motion_open(pf_wall_motion *motion, const char *folder, pf_case *spec,
                         pf_warnings *warnings);
void pf_wall_motion_close(pf_wall_motion *motion);

/* Brings the apparatus's states on to a time, in seconds. They never go back. */
void pf_wall_motion_advance(pf_wall_motion *motion, double time);

/* Whether it moves or vanishes. */
bool pf_wall_changes(const pf_wall_motion *motion, int32_t index);

#endif
