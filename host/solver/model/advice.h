/* Grids and steps to suggest in messages. Each is accepted as printed and fits the machine. */
#ifndef PF_SOLVER_MODEL_ADVICE_H
#define PF_SOLVER_MODEL_ADVICE_H

#include "host/solver/model/model.h"

typedef struct {
    char text[200];
} pf_remedy;

/* "Try domain.dx = ... with time.dt = ...", for the widest cell of at most `widest` that fills the
   box and at most the step `longest`. If no such grid fits, it says that instead. */
pf_remedy pf_advise_grid(const pf_model *model, double widest, double longest);

/* The finest grid coarser than the case's that fits; unset if none both fits and sees the grains.
 */
double pf_coarser_dx(const pf_model *model, double least_factor);

/* The largest cube that tiles the box. Every dx that fills the box divides it. */
double pf_tile_side(const pf_case_domain *domain);

/* The widest cell with which the case's own collision can be trusted. */
double pf_safe_dx(const pf_model *model);

#endif
