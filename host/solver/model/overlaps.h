/* Refuses particles placed by hand that overlap each other or a face. */
#ifndef PF_SOLVER_MODEL_OVERLAPS_H
#define PF_SOLVER_MODEL_OVERLAPS_H

#include "host/solver/model/model.h"

/* Refuses particles placed by hand that overlap each other or a face. */
bool pf_check_overlaps(const pf_model *model, pf_warnings *warnings, pf_error *error);

#endif
