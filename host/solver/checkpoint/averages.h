/* The sums of the time means in a checkpoint. */
#ifndef PF_SOLVER_CHECKPOINT_AVERAGES_H
#define PF_SOLVER_CHECKPOINT_AVERAGES_H

#include "host/formats/archive.h"
#include "host/solver/sim/state.h"

bool pf_save_averages(pf_archive_writer *out, pf_sim *sim, pf_error *error);

/* After the step. Fails if the case asks for samples from before it that the file does not have. */
bool pf_restore_averages(const pf_archive *in, pf_sim *sim, pf_error *error);

#endif
