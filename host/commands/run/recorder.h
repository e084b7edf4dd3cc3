/* What a run writes as it goes, and when. */
#ifndef PF_COMMANDS_RUN_RECORDER_H
#define PF_COMMANDS_RUN_RECORDER_H

#include "host/results/output/snapshots.h"
#include "host/results/output/tables.h"

typedef struct {
    const char *folder;
    pf_tables tables;
    pf_snapshots snapshots, contacts;
    /* It leaves out what was written only because the run ended, so that a run that is extended
       has the same files as one that was that long from the start. */
    pf_ledger ledger;
    int64_t checkpoint_step; /* of the newest; -1 for none */
    int64_t profile_step;    /* likewise */
    pf_vec transport_rate;   /* of that profile */
} pf_recorder;

/* The first step from `step` on that is the nearest to a multiple of the interval, in seconds, or
   is the last of the run. INT64_MAX for an interval that is 0 or unset. */
int64_t pf_next_due_step(const pf_sim *sim, double interval, int64_t step);

/* One that has written nothing. It must be closed, and must not be moved once it is open. */
pf_recorder pf_empty_recorder(const char *folder);

/* See pf_snapshots_prepare for `aside`. */
bool pf_recorder_open(pf_recorder *recorder, pf_sim *sim, bool aside, pf_error *error);

/* The next step after the present one at which something is written. */
int64_t pf_recorder_next_step(const pf_sim *sim);

/* Writes whatever is due at the present step and has not been written, but for a checkpoint. */
bool pf_recorder_write(pf_recorder *recorder, pf_sim *sim, pf_error *error);

/* The means so far, of a state that is known to be sound. The last step writes them unasked. */
bool pf_recorder_write_means(pf_recorder *recorder, pf_sim *sim, pf_error *error);

/* Writes a checkpoint, unless the newest is of the present step, and keeps the one before. */
bool pf_recorder_checkpoint(pf_recorder *recorder, pf_sim *sim, pf_error *error);

void pf_recorder_close(pf_recorder *recorder, const pf_sim *sim);

#endif
