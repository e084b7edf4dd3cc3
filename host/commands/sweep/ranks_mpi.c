/* Ranks over MPI. MPI's own waits spin, which would take a core from a run, so these sleep. */
#include <mpi.h>
#include <stdlib.h>
#include <time.h>

#include "host/commands/sweep/ranks.h"

enum { TICKET_TAG = 1 };

static bool was_launched(void) {
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_SIZE");
}

bool pf_ranks_start(pf_ranks *ranks, pf_error *error) {
    *ranks = (pf_ranks){.count = 1, .parts = 1, .local_count = 1};
    /* Alone, MPI would start a daemon for nothing. */
    if (!was_launched()) return true;
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided);
    ranks->connected = true;
    MPI_Comm_rank(MPI_COMM_WORLD, &ranks->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks->count);
    MPI_Comm machine;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_rank(machine, &ranks->local_rank);
    MPI_Comm_size(machine, &ranks->local_count);
    MPI_Comm_free(&machine);
    return provided >= MPI_THREAD_SERIALIZED ||
           pf_fail(error, PF_ERROR_DEVICE, "this MPI library has no support for threads");
}

void pf_ranks_stop(const pf_ranks *ranks) {
    if (ranks->connected) MPI_Finalize();
}

void pf_ranks_serve(pf_ranks *ranks) {
    if (ranks->count == 1 || ranks->rank != 0) return;
    for (;;) {
        int asked;
        MPI_Status from;
        MPI_Iprobe(MPI_ANY_SOURCE, TICKET_TAG, MPI_COMM_WORLD, &asked, &from);
        if (!asked) return;
        const int ticket = ranks->next_ticket++;
        MPI_Recv(NULL, 0, MPI_INT, from.MPI_SOURCE, TICKET_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        MPI_Send(&ticket, 1, MPI_INT, from.MPI_SOURCE, TICKET_TAG, MPI_COMM_WORLD);
    }
}

static void wait_for(pf_ranks *ranks, MPI_Request *request) {
    const struct timespec pause = {.tv_nsec = 500000};
    for (int done = 0; MPI_Test(request, &done, MPI_STATUS_IGNORE), !done;) {
        pf_ranks_serve(ranks);
        nanosleep(&pause, NULL);
    }
}

int pf_ranks_take_ticket(pf_ranks *ranks) {
    if (ranks->rank == 0) return ranks->next_ticket++;
    int ticket = 0;
    MPI_Request answer;
    MPI_Irecv(&ticket, 1, MPI_INT, 0, TICKET_TAG, MPI_COMM_WORLD, &answer);
    MPI_Send(NULL, 0, MPI_INT, 0, TICKET_TAG, MPI_COMM_WORLD);
    wait_for(ranks, &answer);
    return ticket; /* NOLINT(clang-analyzer-optin.mpi.MPI-Checker): MPI_Test ends the request */
}

static void meet(pf_ranks *ranks) {
    MPI_Request all_here;
    MPI_Ibarrier(MPI_COMM_WORLD, &all_here);
    wait_for(ranks, &all_here);
}

bool pf_ranks_agree(pf_ranks *ranks, bool ok, pf_error *error) {
    if (ranks->count == 1) return ok;
    meet(ranks);
    int first = ok ? ranks->count : ranks->rank;
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    if (first == ranks->count) return true;
    MPI_Bcast(error, sizeof *error, MPI_BYTE, first, MPI_COMM_WORLD);
    return false;
}

void pf_ranks_merge(pf_ranks *ranks, void *bytes, size_t size) {
    if (ranks->count == 1) return;
    meet(ranks);
    MPI_Allreduce(MPI_IN_PLACE, bytes, (int)size, MPI_BYTE, MPI_BOR, MPI_COMM_WORLD);
}
