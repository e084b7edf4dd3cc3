/* A sweep: one case run for many values of its keys, each in a folder of its own. */
#ifndef PF_SWEEP_SWEEP_H
#define PF_SWEEP_SWEEP_H

#include "host/device/choose.h"
#include "host/sweep/plan.h"
#include "host/sweep/ranks.h"
#include "host/sweep/row.h"

typedef struct pf_sweep pf_sweep;

/* Calls come from any thread. Only those of `must_stop` may overlap others. */
typedef struct {
    bool (*must_stop)(void);
    void (*warn)(const pf_sweep *sweep, int run, const char *text);
    void (*ended)(const pf_sweep *sweep, int run, double seconds);
    void (*progress)(const pf_sweep *sweep, double share, double seconds);
} pf_sweep_observer;

typedef struct {
    const char *case_path, *folder;
    const char *const *varied, *const *settings;
    int varied_count, setting_count;
    bool zip, overwrite;
    int shard, shards; /* shards is at least 1, and above shard */
    int jobs;          /* runs side by side; 0 to choose */
    pf_backend_options backend;
    pf_sweep_observer observer;
} pf_sweep_options;

/* What checking a run has shown. Plain data, since ranks send it to each other. */
typedef struct {
    uint64_t fingerprint;
    double cells, bytes;
    double work; /* roughly in proportion to its time */
} pf_run_size;

struct pf_sweep {
    pf_sweep_options options; /* with the back end and the jobs as chosen */
    pf_ranks *ranks;
    char *case_text;
    size_t case_size;
    pf_shape_cache *shapes;
    pf_plan plan;
    pf_run_size *sizes; /* for each run of the plan, like the rows */
    pf_row *rows;
    int *share, share_count; /* the runs that fall to this command, the longest first */
    int *queue, queue_count; /* those of them that are not finished */
    int ended_count;         /* here */
    int sharers, place; /* the ranks that use the same memory, and this one's number among them */
    bool stands_by;     /* there is no room for a run of its own */
    char device[400];
};

/* Checks every run, and changes nothing on disk. Destroy the sweep whether or not it succeeds. */
bool pf_sweep_prepare(pf_sweep *sweep, const pf_sweep_options *options, pf_ranks *ranks,
                      pf_error *error);

/* Runs the queue and writes sweep.csv. A run that fails is no error: its row says so. */
bool pf_sweep_run(pf_sweep *sweep, pf_error *error);
void pf_sweep_destroy(pf_sweep *sweep);

#endif
