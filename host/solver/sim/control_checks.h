/* Which values gravity, the driving and the motion of faces and walls may be given. */
#ifndef PF_SOLVER_SIM_CONTROL_CHECKS_H
#define PF_SOLVER_SIM_CONTROL_CHECKS_H

#include "host/solver/model/controls.h"
#include "host/solver/sim/state.h"

/* Of one that has just got its value among all of them. pf_remodel sees to the speed of walls. */
bool pf_check_control(const pf_sim *sim, const pf_control *controls, int number, pf_error *error);

/* Warns if the model's present values are too much for its contacts. */
void pf_review_controls(const pf_sim *sim, pf_warnings *warnings);

#endif
