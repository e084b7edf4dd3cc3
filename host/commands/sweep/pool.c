/* Runs side by side. They are threads, not processes: on one card, processes take turns, while the
   streams of one process overlap. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/clock.h"
#include "host/commands/sweep/stages.h"

static const double serving_seconds = 0.002, idle_seconds = 0.2, table_seconds = 2;

typedef struct {
    pf_sweep *sweep;
    pthread_mutex_t lock; /* over what follows, the sweep's rows, its ranks and its observer */
    pthread_cond_t changed;
    int free_threads, least_threads, busy_workers;
    bool device_failed;     /* its context is lost, so every further run here would fail too */
    double work, done_work; /* the first is this rank's fair part */
    pf_row *fresh_rows;     /* of the runs that ended here; zeros elsewhere */
} pool;

typedef struct {
    pool *pool;
    pthread_t thread;
    double work; /* of its present run */
    _Atomic double share;
} worker;

/* In proportion to its work, so that the finest grid of a study is not left on one core. */
static int threads_for(const pool *p, int run) {
    const double fair = p->sweep->options.backend.threads * p->sweep->sizes[run].work / p->work;
    return (int)pf_clamp(fair, p->least_threads, p->free_threads);
}

static void *work_on_runs(void *context) {
    worker *self = context;
    pool *p = self->pool;
    pf_sweep *sweep = p->sweep;
    pthread_mutex_lock(&p->lock);
    for (;;) {
        while (p->free_threads < p->least_threads) pthread_cond_wait(&p->changed, &p->lock);
        if (p->device_failed || sweep->options.observer.must_stop()) break;
        const int ticket = pf_ranks_take_ticket(sweep->ranks);
        if (ticket >= sweep->queue_count) break;
        const int run = sweep->queue[ticket], threads = threads_for(p, run);
        p->free_threads -= threads;
        self->work = sweep->sizes[run].work;
        pthread_mutex_unlock(&p->lock);
        const double start = pf_seconds();
        const pf_row row = pf_execute_run(sweep, run, threads, &self->share);
        pthread_mutex_lock(&p->lock);
        sweep->rows[run] = p->fresh_rows[run] = row;
        sweep->ended_count++;
        p->device_failed |= row.device_failed;
        sweep->options.observer.ended(sweep, run, pf_seconds() - start);
        p->free_threads += threads;
        p->done_work += self->work;
        self->share = 0;
        pthread_cond_broadcast(&p->changed);
    }
    p->busy_workers--;
    pthread_cond_broadcast(&p->changed);
    pthread_mutex_unlock(&p->lock);
    return NULL;
}

static void wait_for_change(pool *p, double seconds) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += (long)(seconds * 1e9);
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;
    pthread_cond_timedwait(&p->changed, &p->lock, &until);
}

/* Holds the lock, except while it waits. */
static void oversee(pool *p, const worker *workers, int count) {
    pf_sweep *sweep = p->sweep;
    const bool leads = sweep->ranks->rank == 0;
    const double start = pf_seconds();
    double table_due = start + table_seconds;
    for (int tabled = 0; p->busy_workers > 0;) {
        wait_for_change(p, leads && sweep->ranks->count > 1 ? serving_seconds : idle_seconds);
        pf_ranks_serve(sweep->ranks);
        double done = p->done_work;
        for (int i = 0; i < count; i++) done += workers[i].work * workers[i].share;
        const double now = pf_seconds();
        sweep->options.observer.progress(sweep, pf_min(done / p->work, 1), now - start);
        if (!leads || tabled == sweep->ended_count || now < table_due) continue;
        /* If this fails, so will the last update, which is the one to report. */
        pf_error ignored;
        pf_update_table(sweep, &ignored);
        tabled = sweep->ended_count;
        table_due = now + pf_max(table_seconds, 100 * (pf_seconds() - now));
    }
}

static bool run_workers(pool *p, worker *workers, pf_error *error) {
    int count = 0, code = 0;
    pthread_mutex_lock(&p->lock);
    while (code == 0 && count < p->sweep->options.jobs) {
        workers[count].pool = p;
        code = pthread_create(&workers[count].thread, NULL, work_on_runs, &workers[count]);
        if (code == 0) count++;
    }
    p->busy_workers = count;
    oversee(p, workers, count);
    pthread_mutex_unlock(&p->lock);
    for (int i = 0; i < count; i++) pthread_join(workers[i].thread, NULL);
    return count > 0 ||
           pf_fail(error, PF_ERROR_MEMORY, "cannot start a thread: %s", strerror(code));
}

bool pf_work_through_queue(pf_sweep *sweep, pf_error *error) {
    const int jobs = sweep->options.jobs, threads = sweep->options.backend.threads,
              count = sweep->plan.run_count;
    pool p = {.sweep = sweep,
              .lock = PTHREAD_MUTEX_INITIALIZER,
              .changed = PTHREAD_COND_INITIALIZER,
              .free_threads = threads > jobs ? threads : jobs,
              .least_threads = threads > jobs ? threads / jobs : 1,
              .fresh_rows = calloc(count, sizeof(pf_row))};
    for (int i = 0; i < sweep->queue_count; i++)
        p.work += sweep->sizes[sweep->queue[i]].work / sweep->ranks->count;
    worker *workers = calloc(jobs, sizeof *workers);
    const bool ok = workers && p.fresh_rows ? sweep->queue_count == 0 || sweep->stands_by ||
                                                  run_workers(&p, workers, error)
                                            : pf_fail_memory(error);
    const bool all_ok = pf_ranks_agree(sweep->ranks, ok, error) && ok;
    /* Sent, not read from the folders: a shared file system may show them late. */
    if (all_ok) pf_ranks_merge(sweep->ranks, p.fresh_rows, count * sizeof(pf_row));
    for (int run = 0; all_ok && run < count; run++)
        if (p.fresh_rows[run].status != PF_ROW_PENDING) sweep->rows[run] = p.fresh_rows[run];
    free(workers);
    free(p.fresh_rows);
    return all_ok;
}
