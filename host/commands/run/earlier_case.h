/* The case of the run that a folder holds, against the case that is to continue it. */
#ifndef PF_COMMANDS_RUN_EARLIER_CASE_H
#define PF_COMMANDS_RUN_EARLIER_CASE_H

#include "host/case/case.h"

/* From the first checkpoint whose copy is sound, or else from case.json. */
bool pf_read_earlier_case(const char *folder, pf_case *earlier, pf_error *error);

/* Gives the case the earlier run's values for the steps and the collision that it leaves to the
   solver, whose choice depends on time.end. Call it before planning a run that will be resumed. */
void pf_inherit_steps(pf_case *spec, const char *folder);

/* Refuses any change but of time.end, `output` and `description`, and names the key. */
bool pf_check_same_physics(const pf_case *earlier, const pf_case *spec, pf_error *error);

#endif
