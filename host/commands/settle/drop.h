/* The box, grid and duration with which one grain is dropped through still fluid. */
#ifndef PF_COMMANDS_SETTLE_DROP_H
#define PF_COMMANDS_SETTLE_DROP_H

#include "host/case/case.h"
#include "host/commands/settle/grain.h"

#define PF_GRAVITY 9.81

typedef struct {
    const pf_grain *grain;
    double density, fluid_density, viscosity; /* the last is kinematic */
    int cells;                                /* across the grain; 0 lets pf_plan_drop choose */

    double sphere_speed; /* of the sphere of its volume, by the standard drag curve */
    double width;        /* of the box, m */
    double beat;         /* s: the time in which the flow round the grain renews itself */
} pf_drop;

/* Beats: the longest fall, and the rows of the tables in each. */
enum { PF_MOST_BEATS = 100, PF_ROWS_PER_BEAT = 4 };

/* Fills in the drop's second half, and makes its case. */
bool pf_plan_drop(pf_drop *drop, pf_case *spec, pf_warnings *warnings, pf_error *error);

PF_FN double pf_drop_reynolds(const pf_drop *drop, double speed) {
    return speed * drop->grain->diameter / drop->viscosity;
}

/* Gravity less buoyancy, N; above 0 for a grain that rises too. */
PF_FN double pf_drop_weight(const pf_drop *drop) {
    return fabs(drop->density - drop->fluid_density) * PF_GRAVITY * drop->grain->shape.volume;
}

/* With added mass. */
PF_FN double pf_drop_inertia(const pf_drop *drop) {
    return (drop->density + 0.5 * drop->fluid_density) * drop->grain->shape.volume;
}

#endif
