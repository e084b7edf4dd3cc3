/* Ranks in a build without MPI: all that is known of them is what mpirun puts in the environment.
 */
#include <stdlib.h>

#include "host/commands/sweep/ranks.h"

/* Open MPI's variable, or MPICH's. */
static int launcher_number(const char *name, const char *other_name, int fallback) {
    const char *text = getenv(name);
    if (!text) text = getenv(other_name);
    return text ? (int)strtol(text, NULL, 10) : fallback;
}

bool pf_ranks_start(pf_ranks *ranks, pf_error *error) {
    *ranks = (pf_ranks){
        .count = 1,
        .part = launcher_number("OMPI_COMM_WORLD_RANK", "PMI_RANK", 0),
        .parts = launcher_number("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", 1),
        .local_rank = launcher_number("OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID", 0),
        .local_count = launcher_number("OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", 1)};
    return (ranks->part >= 0 && ranks->part < ranks->parts && ranks->local_rank >= 0 &&
            ranks->local_count > 0) ||
           pf_fail(error, PF_ERROR_INPUT, "the environment names rank %d of %d", ranks->part,
                   ranks->parts);
}

void pf_ranks_stop(const pf_ranks *ranks) {
    (void)ranks;
}

int pf_ranks_take_ticket(pf_ranks *ranks) {
    return ranks->next_ticket++;
}

void pf_ranks_serve(pf_ranks *ranks) {
    (void)ranks;
}

bool pf_ranks_agree(pf_ranks *ranks, bool ok, pf_error *error) {
    (void)ranks, (void)error;
    return ok;
}

void pf_ranks_merge(pf_ranks *ranks, void *bytes, size_t size) {
    (void)ranks, (void)bytes, (void)size;
}
