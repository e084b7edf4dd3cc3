/* Times a simulation against the yardstick. The two alternate, because a shared machine's memory
   speed wanders, and each round takes the best block of both. */
#ifndef PF_COMMANDS_BENCH_MEASURE_H
#define PF_COMMANDS_BENCH_MEASURE_H

#include "host/commands/bench/yardstick.h"
#include "host/solver/sim/state.h"

enum { PF_MOST_ROUNDS = 99 };

typedef enum {
    PF_STAGE_FLUID,
    PF_STAGE_LINKS,
    PF_STAGE_PARTICLES,
    PF_STAGE_FLAGS,
    PF_STAGE_OTHER,
    PF_STAGE_COUNT
} pf_stage;

typedef struct {
    double median, low, high;
} pf_spread;

typedef struct {
    double mlups, limit_mlups;            /* medians over the rounds */
    pf_spread share;                      /* of the memory limit */
    pf_spread cost;                       /* a step's time over that of the other simulation */
    double stage_seconds[PF_STAGE_COUNT]; /* in a step */
    double kernel_seconds[PF_KERNEL_COUNT];
} pf_measurement;

const char *pf_stage_name(pf_stage stage);

/* `other` may be NULL. */
bool pf_measure_speed(pf_sim *sim, pf_sim *other, pf_yardstick *yardstick, int rounds,
                      pf_measurement *result, pf_error *error);

#endif
