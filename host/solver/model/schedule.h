/* The values that change in time, in lattice units. */
#ifndef PF_SOLVER_MODEL_SCHEDULE_H
#define PF_SOLVER_MODEL_SCHEDULE_H

#include "host/solver/model/model.h"

bool pf_build_schedule(pf_model *model, pf_error *error);
void pf_destroy_schedule(pf_model *model);

/* A value that has been set is a table with a jump: two rows of one time. */
enum { PF_CONTROL_ROWS = 2 };
void pf_fill_control_rows(const pf_model *model, int number, pf_course_row rows[PF_CONTROL_ROWS]);
int32_t pf_course_of_control(const pf_model *model, int number);

#endif
