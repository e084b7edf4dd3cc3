/* The memory limit of a back end: how fast it can read and rewrite a lattice's worth of floats. */
#ifndef PF_COMMANDS_BENCH_YARDSTICK_H
#define PF_COMMANDS_BENCH_YARDSTICK_H

#include "host/solver/device/choose.h"
#include "host/solver/device/device.h"

enum { PF_YARDSTICK_CELLS = 16000000 };

typedef struct {
    pf_device device;
    int32_t cells;
} pf_yardstick;

/* Call pf_yardstick_close whether or not it succeeds. */
bool pf_yardstick_open(pf_yardstick *yardstick, const pf_backend_options *options, int32_t cells,
                       pf_error *error);

/* Million cells a second at 120 bytes each: the best of `sweeps` sweeps over the floats as 1, 3, 5
   and 15 arrays. */
bool pf_yardstick_measure(pf_yardstick *yardstick, int sweeps, double *mlups, pf_error *error);
void pf_yardstick_close(pf_yardstick *yardstick);

#endif
