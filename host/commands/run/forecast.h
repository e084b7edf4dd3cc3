/* What a run will take, before it is started. */
#ifndef PF_COMMANDS_RUN_FORECAST_H
#define PF_COMMANDS_RUN_FORECAST_H

#include "host/solver/device/choose.h"
#include "host/solver/sim/state.h"

typedef struct {
    double snapshots;
    double snapshot_bytes, table_bytes, checkpoint_bytes; /* of all such files */
} pf_disk_forecast;

pf_disk_forecast pf_forecast_disk(const pf_sim *sim);

typedef struct {
    double step_seconds;
    double output_seconds, bed_seconds; /* in all; the second for contacts that form later */
    bool stand_in; /* the lattice is too large to try at once, so fluid alone was timed */
} pf_time_forecast;

/* Times steps for a fraction of a second. It may start the planned simulation and step it. */
bool pf_forecast_time(pf_sim *sim, const pf_backend_options *backend, pf_time_forecast *forecast,
                      pf_error *error);

#endif
