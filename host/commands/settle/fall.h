/* The record of a fall, and the terminal speed in the box that follows from it. */
#ifndef PF_COMMANDS_SETTLE_FALL_H
#define PF_COMMANDS_SETTLE_FALL_H

#include "host/commands/settle/drop.h"

enum { PF_MOST_ROWS = PF_MOST_BEATS * PF_ROWS_PER_BEAT + 8 };

typedef struct {
    int count;
    double time[PF_MOST_ROWS], depth[PF_MOST_ROWS]; /* s; m along the way that it sinks or rises */
    pf_vec velocity[PF_MOST_ROWS];
} pf_fall;

typedef struct {
    int first;    /* the mean is taken from this row on */
    double speed; /* m/s */
    double error; /* of the mean, relative; about two standard errors */
    bool settled; /* the fall has gone on long enough */
} pf_mean_fall;

pf_mean_fall pf_average_fall(const pf_fall *fall, const pf_drop *drop);

#endif
