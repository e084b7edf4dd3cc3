/* The limit of a value as the grid is refined. docs/convergence.md gives the method. */
#ifndef PF_COMMANDS_CONVERGE_ESTIMATE_H
#define PF_COMMANDS_CONVERGE_ESTIMATE_H

#include "host/commands/converge/reading.h"

/* That of the solver's errors, and the least that is taken for convergence. */
#define PF_FORMAL_ORDER 2.0
#define PF_LEAST_ORDER 0.5

enum { PF_FEWEST_LEVELS = 3, PF_MOST_LEVELS_USED = 4, PF_MOST_LEVELS = 12 };

/* The first four give a value. */
typedef enum {
    PF_MONOTONE,
    PF_ALTERNATING,
    PF_SCATTERED,
    PF_UNCHANGED,
    PF_OSCILLATING,
    PF_DIVERGING,
    PF_TOO_SLOW,
    PF_NOT_STEADY,
    PF_TOO_FEW_LEVELS,
    PF_UNFINISHED
} pf_verdict;

static inline bool pf_has_converged(pf_verdict verdict) {
    return verdict <= PF_UNCHANGED;
}

/* NAN for what the verdict does not give. */
typedef struct {
    pf_verdict verdict;
    int levels_used; /* the finest */
    double order, value;
    double grid_error, time_error; /* their sum is the error */
    double spread;                 /* the range of the values used */
} pf_estimate;

/* The widths fall. `body` is the least length, in their unit, of what has a surface that cuts the
   lattice; infinite if nothing does. */
pf_estimate pf_estimate_limit(const double *widths, const pf_value_found *found, int count,
                              double body);

pf_estimate pf_no_estimate(pf_verdict verdict);

#endif
