/* The kind of path on which a grain falls. */
#ifndef PF_COMMANDS_SETTLE_PATH_H
#define PF_COMMANDS_SETTLE_PATH_H

#include "kernels/math/math3.h"

/* vertical, oblique, zigzag, spiral or chaotic, from velocities at even intervals of a fall along
   z. */
const char *pf_kind_of_path(const pf_vec *velocities, int count);

#endif
