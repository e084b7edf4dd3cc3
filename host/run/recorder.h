/* What a run writes as it goes, and when. */
#ifndef PF_RUN_RECORDER_H
#define PF_RUN_RECORDER_H

#include "host/output/tables.h"
#include "host/output/vtk.h"

typedef struct {
    const char *folder;
    pf_tables tables;
    pf_mesh *meshes;
    int snapshot_count;
    double *snapshot_times;
} pf_recorder;

/* The first step from `step` on that is the nearest to a multiple of the interval, in seconds, or
   is the last of the run. INT64_MAX for an interval of 0. */
int64_t pf_next_due_step(const pf_sim *sim, double interval, int64_t step);

/* Call pf_recorder_close whether or not it succeeds. */
bool pf_recorder_open(pf_recorder *recorder, const char *folder, const pf_sim *sim,
                      pf_error *error);

/* The next step after the present one at which something is written. */
int64_t pf_recorder_next_step(const pf_sim *sim);

/* Writes whatever is due at the present step. */
bool pf_recorder_write(pf_recorder *recorder, pf_sim *sim, pf_error *error);
void pf_recorder_close(pf_recorder *recorder, const pf_sim *sim);

#endif
