/* A whole run: steps a simulation to its end and fills its output folder. */
#ifndef PF_COMMANDS_RUN_RUN_H
#define PF_COMMANDS_RUN_RUN_H

#include "host/solver/sim/state.h"

typedef struct {
    const char *folder;
    bool overwrite;
    bool resume; /* go on with the folder's run, if there is one; see pf_inherit_steps */
    bool no_last_checkpoint; /* write none at the end, unless output.checkpoint_every asks for it */
    bool write_aside;        /* write VTK files from a thread even on the CPU, as on a GPU */
    /* Called before the first step, and then several times a second, with the seconds spent so
       far. False stops the run after a checkpoint. May be NULL. */
    bool (*watch)(void *context, const pf_sim *sim, double seconds);
    /* Called at the time of each row of the tables. It may set `enough`, and the run then ends
       there, as if that had been its time.end. False is a failure. May be NULL. */
    bool (*review)(void *context, pf_sim *sim, bool *enough, pf_error *error);
    void *context;
} pf_run_options;

typedef struct {
    bool interrupted;
    bool already_complete; /* nothing was run or written */
    int64_t first_step;    /* 0, unless it went on from a checkpoint */
    double wall_seconds;
} pf_run_result;

/* Takes a simulation that is planned but not started. Warnings go into the summary, and the run may
   add to them. True if it completed or was interrupted. */
bool pf_run(pf_sim *sim, const pf_run_options *options, pf_warnings *warnings,
            pf_run_result *result, pf_error *error);

#endif
