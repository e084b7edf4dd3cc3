/* What a sweep runs on, and how many runs share it. */
#include <omp.h>
#include <string.h>
#include <unistd.h>

#include "host/base/numbers.h"
#include "host/commands/sweep/stages.h"

/* Small runs are bound by launches, and leave a card idle. About this many cells fill one. */
static const double cells_to_fill_a_card = 4e6, most_jobs_on_a_card = 8;
static const double usable_memory = 0.8;

/* Up to as many as there are ranks to use them. */
static int count_cards(int ranks) {
    int cards = ranks;
    for (pf_error ignored; cards > 1; cards--) {
        pf_backend *card = pf_cuda_backend_create(cards - 1, &ignored);
        if (!card) continue;
        card->destroy(card);
        break;
    }
    return cards;
}

bool pf_choose_device(pf_sweep *sweep, double *room, pf_error *error) {
    pf_backend_options *wish = &sweep->options.backend;
    const pf_ranks *ranks = sweep->ranks;
    if (wish->threads == 0)
        wish->threads = (int)pf_clamp((double)sysconf(_SC_NPROCESSORS_ONLN) / ranks->local_count, 1,
                                      omp_get_max_threads());
    /* Ranks go round the cards, unless all were given one. */
    const bool goes_round = wish->wish != PF_WANT_CPU && wish->device == 0;
    const int cards = goes_round ? count_cards(ranks->local_count) : 1;
    if (goes_round) wish->device = ranks->local_rank % cards;
    sweep->place = ranks->local_rank / cards;
    sweep->sharers = (ranks->local_count - ranks->local_rank % cards + cards - 1) / cards;
    pf_backend *backend = pf_choose_backend(wish, error);
    if (!backend) return false;
    /* Settled for all runs, so that a card that fails does not move the rest to the CPU. */
    wish->wish = strcmp(backend->name, "cpu") == 0 ? PF_WANT_CPU : PF_WANT_CUDA;
    *room = (double)backend->free_bytes(backend);
    pf_format(sweep->device, sizeof sweep->device, "%s: %s", backend->name, backend->description);
    const bool ok = backend->wait(backend, error);
    backend->destroy(backend);
    return ok;
}

bool pf_choose_jobs(pf_sweep *sweep, double room, pf_error *error) {
    double most_bytes = 1, most_cells = 1;
    for (int i = 0; i < sweep->queue_count; i++) {
        const int run = sweep->queue[i];
        const pf_run_size *size = &sweep->sizes[run];
        if (size->bytes > room)
            return pf_fail(error, PF_ERROR_MEMORY,
                           "%s (%s) needs %.0f MiB of memory, and %.0f MiB are free. Raise "
                           "domain.dx, or shrink the box",
                           pf_run_name(run).text, pf_run_values(&sweep->plan, run).text,
                           size->bytes / (1 << 20), room / (1 << 20));
        most_bytes = pf_max(most_bytes, size->bytes);
        most_cells = pf_max(most_cells, size->cells);
    }
    pf_sweep_options *options = &sweep->options;
    const bool on_cpu = options->backend.wish == PF_WANT_CPU;
    double jobs = options->jobs ? options->jobs
                  : on_cpu      ? options->backend.threads
                                : pf_min(cells_to_fill_a_card / most_cells, most_jobs_on_a_card);
    const double side_by_side = pf_max(floor(usable_memory * room / most_bytes), 1);
    jobs = pf_min(jobs, side_by_side / sweep->sharers);
    jobs = pf_min(jobs, ceil((double)sweep->queue_count / sweep->ranks->count));
    options->jobs = (int)pf_max(jobs, 1);
    /* Where not even one run for each fits, the later ranks leave the queue to the first. */
    sweep->stands_by = sweep->place >= side_by_side;
    return !sweep->stands_by || sweep->ranks->parts == 1 ||
           pf_fail(
               error, PF_ERROR_MEMORY,
               "%d ranks share %.0f MiB of free memory, and a run needs %.0f MiB. Start fewer, or "
               "build with MPI so that they take turns",
               sweep->sharers, room / (1 << 20), most_bytes / (1 << 20));
}
