/* The rules that limit the fluid's time step. */
#ifndef PF_SOLVER_MODEL_TIME_STEP_H
#define PF_SOLVER_MODEL_TIME_STEP_H

#include "host/solver/model/model.h"

#define PF_LOWEST_SAFE_TAU 0.51

double pf_step_for_tau(const pf_case *spec, double dx, double tau);

/* Pressure is density, at a third of (dx / dt)^2. */
double pf_density_change(const pf_model *model, double dx, double dt);

/* The flux falls short of the inlet's while the box fills up to its pressure drop. That dies away
   over 4 / pi^2 of the time that the inlet takes to bring in the change of density. */
double pf_step_for_filling(const pf_model *model, double dx);

/* The next lower of ten values a decade whose multiples fall on round times. */
double pf_round_step_down(double step);

/* The step that the case would take with cells of this width. */
double pf_best_step(const pf_model *model, double dx);

/* With which TRT or BGK can keep both tau and the speed safe. */
double pf_widest_cell_for_tau(const pf_case *spec, const pf_scales *scales);

enum { PF_STEPS_IN_A_RADIAN = 10 };

/* The longest that follows the values that change in time; infinite if none does. */
double pf_step_for_changes(const pf_case *spec, const pf_scales *scales, double dx);

#endif
