/* A bar that redraws itself on a terminal, and plain lines in a log. */
#ifndef PF_CLI_PROGRESS_H
#define PF_CLI_PROGRESS_H

#include "host/solver/sim/state.h"

typedef struct {
    bool terminal, drawn;
    double shown_seconds;
    int shown_tenth;
    int64_t first_step;
} pf_progress;

pf_progress pf_progress_start(const pf_sim *sim);
void pf_progress_show(pf_progress *progress, const pf_sim *sim, double seconds);
void pf_progress_end(pf_progress *progress);

#endif
