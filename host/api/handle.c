#include "host/api/handle.h"

#include "host/solver/sim/totals.h"

bool pf_keep_wall_loads(pf_simulation *simulation, pf_error *error) {
    if (simulation->has_loads || simulation->sim->lacks_wall_loads) return true;
    simulation->has_loads = pf_sim_measure_loads(simulation->sim, error);
    return simulation->has_loads;
}
