/* The CSV files against a ledger: sealing them for a checkpoint, and cutting them back to it. */
#ifndef PF_RESULTS_OUTPUT_TABLE_MARKS_H
#define PF_RESULTS_OUTPUT_TABLE_MARKS_H

#include "host/base/error.h"
#include "host/solver/checkpoint/ledger.h"
#include "host/solver/sim/state.h"

/* Waits until the files are on the disk, and fills in the seals. */
bool pf_seal_tables(const char *folder, pf_ledger *ledger, pf_error *error);

/* Refuses a file that is no longer what the run wrote. One that is gone will be started anew. It
   changes no file. */
bool pf_check_tables(const char *folder, pf_ledger *ledger, pf_warnings *warnings, pf_error *error);

bool pf_cut_tables_back(const char *folder, const pf_sim *sim, const pf_ledger *ledger,
                        pf_error *error);

#endif
