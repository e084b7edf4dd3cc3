/* The numbered VTK files of a run, and their index. */
#ifndef PF_RESULTS_OUTPUT_SNAPSHOTS_H
#define PF_RESULTS_OUTPUT_SNAPSHOTS_H

#include <pthread.h>

#include "host/results/output/vtk.h"

/* Starts as all zeros but for the first two. */
typedef struct {
    const char *folder;
    bool of_contacts; /* or else of all the other parts */
    pf_snapshot *list;
    int count, synced_count;
    pf_mesh *meshes;

    pf_sim *frozen; /* if set, a thread writes from this copy while the steps go on */
    pthread_t thread;
    bool busy;
    pf_error failure; /* of that thread; it is kept, since that snapshot cannot be had again */
} pf_snapshots;

/* `aside` asks for the thread, which costs host memory; without enough, files are written in turn.
 */
bool pf_snapshots_prepare(pf_snapshots *snapshots, const pf_sim *sim, bool aside, pf_error *error);
bool pf_snapshots_add(pf_snapshots *snapshots, pf_sim *sim, pf_error *error);
bool pf_snapshots_add_contacts(pf_snapshots *snapshots, const pf_sim *sim, const pf_touch *touches,
                               int32_t count, pf_error *error);

/* Waits until every snapshot is written or, with sync, on the disk. */
bool pf_snapshots_wait(pf_snapshots *snapshots, pf_error *error);
bool pf_snapshots_sync(pf_snapshots *snapshots, pf_error *error);

/* Makes the folder agree with the list: later files go, and deleted ones leave the index. */
bool pf_snapshots_cut_back(pf_snapshots *snapshots, pf_error *error);

void pf_snapshots_close(pf_snapshots *snapshots, const pf_sim *sim);

#endif
