/* The processes that mpirun started for one sweep. With MPI they take runs from one queue. Without,
   each is on its own and takes a fixed part. Calls must not overlap, but may come from any thread.
 */
#ifndef PF_COMMANDS_SWEEP_RANKS_H
#define PF_COMMANDS_SWEEP_RANKS_H

#include "host/base/error.h"

typedef struct {
    int rank, count;             /* among those that share the queue */
    int part, parts;             /* among those that cannot talk to each other */
    int local_rank, local_count; /* on this machine */
    int next_ticket;
    bool connected;
} pf_ranks;

bool pf_ranks_start(pf_ranks *ranks, pf_error *error);
void pf_ranks_stop(const pf_ranks *ranks);

/* The next of 0, 1, 2, ... that no rank has had. Rank 0 must serve the others every so often. */
int pf_ranks_take_ticket(pf_ranks *ranks);
void pf_ranks_serve(pf_ranks *ranks);

/* Every rank must call these, and waits for the others. */

/* Whether all are `ok`. If not, all get the error of the first that is not. */
bool pf_ranks_agree(pf_ranks *ranks, bool ok, pf_error *error);
/* Bytes that are zero on all ranks but one get that rank's value everywhere. */
void pf_ranks_merge(pf_ranks *ranks, void *bytes, size_t size);

#endif
