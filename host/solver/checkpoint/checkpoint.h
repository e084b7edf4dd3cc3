/* A simulation to and from an archive. */
#ifndef PF_SOLVER_CHECKPOINT_CHECKPOINT_H
#define PF_SOLVER_CHECKPOINT_CHECKPOINT_H

#include "host/formats/archive.h"
#include "host/solver/sim/state.h"

/* A release that reads only format 1 would pass over the values that have been set. */
PF_FN int32_t pf_checkpoint_format(const pf_sim *sim) {
    return sim->model.controls || sim->applied ? 2 : 1;
}

/* Adds the case and the state. A state that has diverged is refused. */
bool pf_checkpoint_save(pf_archive_writer *out, pf_sim *sim, pf_error *error);

/* The case that was running, with the steps that the solver chose for it. */
bool pf_checkpoint_case(const pf_archive *in, pf_case *spec, pf_error *error);

bool pf_checkpoint_step(const pf_archive *in, int64_t *step, pf_error *error);

/* Takes the place of pf_sim_start. The archive is verified, and the simulation is planned from a
   case that has the same physics as the archive's. */
bool pf_checkpoint_restore(const pf_archive *in, pf_sim *sim, pf_warnings *warnings,
                           pf_error *error);

#endif
