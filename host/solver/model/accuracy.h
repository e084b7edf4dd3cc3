/* What the validation leads one to expect of a grid. */
#ifndef PF_SOLVER_MODEL_ACCURACY_H
#define PF_SOLVER_MODEL_ACCURACY_H

#include <stdbool.h>

typedef struct {
    double speed, drag; /* relative errors of a settling speed and of a drag */
    bool validated;     /* if not, those are extrapolated */
    int better_cells;   /* a resolution that is worth advising; 0 for none */
} pf_accuracy;

/* For a particle so many cells across, in the default scheme. */
pf_accuracy pf_expected_accuracy(double reynolds, double cells);

#endif
