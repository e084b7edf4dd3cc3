/* What the library's caller has set, to and from an archive. */
#ifndef PF_SOLVER_CHECKPOINT_SET_VALUES_H
#define PF_SOLVER_CHECKPOINT_SET_VALUES_H

#include "host/formats/archive.h"
#include "host/solver/sim/state.h"

void pf_save_set_values(pf_archive_writer *out, const pf_sim *sim);

/* Before the state is allocated, as the model changes with them, and with a step past
   time.end. */
bool pf_restore_controls(const pf_archive *in, pf_sim *sim, int64_t step, pf_warnings *warnings,
                         pf_error *error);

/* After it. */
bool pf_restore_applied_loads(const pf_archive *in, pf_sim *sim, pf_error *error);

#endif
