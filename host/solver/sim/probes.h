/* The flow at the case's probes, in SI. */
#ifndef PF_SOLVER_SIM_PROBES_H
#define PF_SOLVER_SIM_PROBES_H

#include "host/solver/sim/state.h"

/* All are NaN where a travelling box is not. */
typedef struct {
    pf_vec velocity;
    double pressure; /* from the fluid cells around it; 0 if there are none */
    double solid;    /* the weight of the other cells */
} pf_probe_reading;

/* One for each probe. */
bool pf_sim_read_probes(pf_sim *sim, pf_probe_reading *readings, pf_error *error);

#endif
