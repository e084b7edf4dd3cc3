/* The stages of a sweep. */
#ifndef PF_COMMANDS_SWEEP_STAGES_H
#define PF_COMMANDS_SWEEP_STAGES_H

#include "host/commands/sweep/state.h"
#include "host/solver/sim/state.h"

bool pf_run_folder(const pf_sweep *sweep, int run, pf_path *folder, pf_error *error);

/* The run's case on a back end, not started. NULL on failure. */
pf_sim *pf_plan_run(const pf_sweep *sweep, int run, const pf_backend_options *backend,
                    pf_warnings *warnings, pf_error *error);

/* Fills in the sizes and the rows. The ranks share the work. */
bool pf_check_runs(pf_sweep *sweep, pf_error *error);

/* Settles the back end and the threads, and gives the bytes that this process may take. */
bool pf_choose_device(pf_sweep *sweep, double *room, pf_error *error);

/* Settles how many runs go side by side. Fails if one of the queue does not fit alone. */
bool pf_choose_jobs(pf_sweep *sweep, double room, pf_error *error);

/* Takes a run as far as it goes, and saves its row. `share` follows how much of it is done. */
pf_row pf_execute_run(const pf_sweep *sweep, int run, int threads, _Atomic double *share);

/* Works through the queue with the other ranks. Afterwards each has the rows of all. */
bool pf_work_through_queue(pf_sweep *sweep, pf_error *error);

/* Keeps other processes from the sweep's own files until the descriptor is closed. Where the file
   system has no locks it does nothing. */
int pf_lock_sweep(const pf_sweep *sweep);

/* Takes in the rows that other processes have finished, and writes the tables. */
bool pf_update_table(pf_sweep *sweep, pf_error *error);

#endif
