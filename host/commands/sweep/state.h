/* What a sweep has been asked for, and how far it has come. */
#ifndef PF_COMMANDS_SWEEP_STATE_H
#define PF_COMMANDS_SWEEP_STATE_H

#include "host/case/options.h"
#include "host/commands/sweep/ranks.h"
#include "host/results/sweep_folder/plan.h"
#include "host/results/sweep_folder/row.h"
#include "host/solver/device/choose.h"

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
    const char *case_text; /* if set, it stands in for that of the file */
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

#endif
