/* What the commands that run a sweep print of it. */
#ifndef PF_CLI_SWEEP_PROGRESS_H
#define PF_CLI_SWEEP_PROGRESS_H

#include "host/commands/sweep/sweep.h"

/* Prints warnings, progress and each run that ends, and stops the sweep at a signal. */
pf_sweep_observer pf_cli_sweep_observer(void);

void pf_cli_print_plan(const pf_sweep *sweep);
void pf_cli_print_queue(const pf_sweep *sweep);

/* How many runs have each status. */
void pf_cli_print_counts(const pf_sweep *sweep);

/* Nothing, unless giving the command again would take it further. */
void pf_cli_print_way_on(const pf_sweep *sweep);

#endif
