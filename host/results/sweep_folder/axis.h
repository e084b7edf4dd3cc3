/* One --vary: a key and its values. */
#ifndef PF_RESULTS_SWEEP_FOLDER_AXIS_H
#define PF_RESULTS_SWEEP_FOLDER_AXIS_H

#include "host/base/error.h"

enum { PF_MAX_RUNS = 100000 };

typedef struct {
    char *path;
    int count;
    char **values; /* as --set takes them */
} pf_sweep_axis;

/* Reads "PATH=V1,V2,...", where a value may be a range. Destroy the axis whether or not it
   succeeds. */
bool pf_axis_parse(pf_sweep_axis *axis, const char *text, pf_error *error);
void pf_axis_destroy(pf_sweep_axis *axis);

#endif
