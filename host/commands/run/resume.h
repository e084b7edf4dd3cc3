/* Taking up the run that a folder holds. */
#ifndef PF_COMMANDS_RUN_RESUME_H
#define PF_COMMANDS_RUN_RESUME_H

#include "host/commands/run/recorder.h"

typedef enum {
    PF_FROM_START,      /* there is no checkpoint; the simulation is still only planned */
    PF_FROM_CHECKPOINT, /* the simulation, the recorder and the files are at its time */
    PF_ALREADY_COMPLETE
} pf_resumption;

/* Takes a planned simulation and an empty recorder. A refusal leaves every file as it was. */
bool pf_resume(pf_sim *sim, pf_recorder *recorder, pf_resumption *outcome, pf_warnings *warnings,
               pf_error *error);

#endif
