/* Finds the checkpoint from which a run's folder goes on. */
#ifndef PF_COMMANDS_RUN_LAST_CHECKPOINT_H
#define PF_COMMANDS_RUN_LAST_CHECKPOINT_H

#include "host/formats/archive.h"

/* Opens and verifies the newest that is sound, and changes no file. `damage` starts as zeros, and
   is set if a newer one is not sound. `in` starts as zeros too, and must be closed in any case. */
bool pf_open_last_checkpoint(pf_archive *in, const char *folder, pf_error *damage, pf_error *error);

#endif
