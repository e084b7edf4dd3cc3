/* A whole run: steps a simulation to its end and fills its output folder. */
#ifndef PF_RUN_RUN_H
#define PF_RUN_RUN_H

#include "host/sim/simulation.h"

typedef struct {
    const char *folder;
    bool overwrite;
    /* Called several times a second with the seconds spent so far. False stops the run. May be
     * NULL. */
    bool (*watch)(void *context, const pf_sim *sim, double seconds);
    void *context;
} pf_run_options;

typedef struct {
    bool interrupted;
    double wall_seconds;
} pf_run_result;

/* Takes a simulation that is planned but not started. Warnings go into the summary, and the run may
   add to them. True if it completed or was interrupted. */
bool pf_run(pf_sim *sim, const pf_run_options *options, pf_warnings *warnings,
            pf_run_result *result, pf_error *error);

#endif
