/* A value over time, taken as straight between its points. */
#ifndef PF_COMMANDS_CONVERGE_SERIES_H
#define PF_COMMANDS_CONVERGE_SERIES_H

#include "host/base/error.h"

typedef struct {
    double time, value;
    double size; /* of the vector that the value is part of */
} pf_point;

/* Starts as all zeros. */
typedef struct {
    pf_point *points; /* at rising times */
    int count, capacity;
} pf_series;

bool pf_series_add(pf_series *series, pf_point point, pf_error *error);
void pf_series_destroy(pf_series *series);

/* Between two times within the series; if they are one, its value then. */
pf_point pf_series_mean(const pf_series *series, double from, double to);

/* How far the steady value may lie from `value`, which stands for the series between two times. */
typedef struct {
    double drift;   /* what is still to come of a trend */
    double scatter; /* without one, the uncertainty of a mean that fluctuates */
} pf_unrest;

pf_unrest pf_unrest_of(const pf_series *series, double from, double to, double value);

#endif
