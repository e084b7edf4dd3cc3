/* What a drop has found: settle.json. */
#ifndef PF_COMMANDS_SETTLE_RESULT_H
#define PF_COMMANDS_SETTLE_RESULT_H

#include "host/commands/settle/fall.h"

typedef struct {
    pf_mean_fall mean; /* in the box */
    double speed, speed_error, reynolds, drag_coefficient;
    double grid_error, width_error, mean_error, fit_error; /* the parts of speed_error, m/s */
    bool validated;
    const char *path;
} pf_settling;

pf_settling pf_settling_of(const pf_fall *fall, const pf_drop *drop);

bool pf_write_settling(const char *folder, const pf_settling *found, const pf_fall *fall,
                       const pf_drop *drop, pf_error *error);

#endif
