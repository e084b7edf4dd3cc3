/* Pushes randomly placed particles apart until none overlaps. */
#ifndef PF_SOLVER_MODEL_PACKING_H
#define PF_SOLVER_MODEL_PACKING_H

#include "host/solver/model/model.h"

/* Pushes the randomly placed particles apart. Sets `packed` if none overlaps in the end. */
bool pf_push_apart(pf_model *model, bool *packed, pf_error *error);

#endif
