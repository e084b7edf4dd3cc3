/* The time means of the selected cells, in SI. */
#ifndef PF_SOLVER_SIM_MEANS_H
#define PF_SOLVER_SIM_MEANS_H

#include "host/solver/sim/state.h"

/* Arrays by cell. All but `solid_fraction` are over the times at which the cell was fluid, or 0. */
typedef struct {
    float *velocity, *pressure, *solid_fraction;
    float *reynolds; /* the velocity's covariance: xx, yy, zz, xy, yz, xz */
} pf_mean_fields;

/* Of `count` selected cells from number `first` on, x fastest. There must have been a sample. */
bool pf_sim_read_means(pf_sim *sim, int64_t first, int32_t count, pf_mean_fields out,
                       pf_error *error);

#endif
