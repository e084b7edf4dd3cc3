/* A sweep: one case run for many values of its keys, each in a folder of its own. */
#ifndef PF_COMMANDS_SWEEP_SWEEP_H
#define PF_COMMANDS_SWEEP_SWEEP_H

#include "host/commands/sweep/state.h"

/* Checks every run, and changes nothing on disk. Destroy the sweep whether or not it succeeds. */
bool pf_sweep_prepare(pf_sweep *sweep, const pf_sweep_options *options, pf_ranks *ranks,
                      pf_error *error);

/* Runs the queue and writes sweep.csv. A run that fails is no error: its row says so. */
bool pf_sweep_run(pf_sweep *sweep, pf_error *error);
void pf_sweep_destroy(pf_sweep *sweep);

int pf_count_runs(const pf_sweep *sweep, pf_row_status status);

#endif
