#include "host/run/forecast.h"

#include <string.h>

#include "host/output/vtk.h"
#include "host/util/clock.h"

/* Bytes: a row of particles.csv, the other rows of a time, a cell, and a triangle with its share of
   the vertices. */
enum { PARTICLE_ROW = 480, OTHER_ROWS = 800, SNAPSHOT_CELL = 17, SNAPSHOT_TRIANGLE = 32 };

static const double trial_seconds = 0.25;

/* Too large for a CPU's caches, and quick to fill. */
enum { MOST_TRIAL_CELLS = 160 * 160 * 160 };
static const char stand_in_case[] =
    "{\"domain\": {\"size\": [0.16, 0.16, 0.16], \"dx\": 0.001}, \"time\": {\"end\": 1e3},"
    " \"fluid\": {\"density\": 1000, \"kinematic_viscosity\": 1e-4}}";

static double count_times(const pf_sim *sim, double interval) {
    if (!(interval > 0)) return 0;
    return 1 + ceil((double)sim->model.steps / pf_max(interval / sim->model.units.time, 1) - 1e-3);
}

pf_disk_forecast pf_forecast_disk(const pf_sim *sim) {
    const pf_case_output *output = &sim->spec.output;
    const double cells = sim->model.world.lattice.cells, particles = sim->model.world.grains.count,
                 snapshots = count_times(sim, output->fields_every);
    const double checkpoints = pf_is_set(output->checkpoint_every)
                                   ? pf_clamp(count_times(sim, output->checkpoint_every) - 1, 0, 2)
                                   : 1;
    return (pf_disk_forecast){
        snapshots,
        snapshots *
            (SNAPSHOT_CELL * cells + SNAPSHOT_TRIANGLE * particles * pf_mesh_triangles(sim)),
        count_times(sim, output->particles_every) * (PARTICLE_ROW * particles + OTHER_ROWS),
        checkpoints * (cells * PF_Q * sizeof(float) + particles * sizeof(pf_particle))};
}

/* The first steps of each parity touch memory and record graphs, and are not counted. */
static bool time_steps(pf_sim *sim, double *step_seconds, pf_error *error) {
    if (!pf_sim_advance(sim, 2, error)) return false;
    const double start = pf_seconds();
    int64_t done = 0;
    do {
        const int64_t steps = done / 2 + 1;
        if (!pf_sim_advance(sim, steps, error)) return false;
        done += steps;
    } while (pf_seconds() - start < trial_seconds && 3 * sim->monitor.step < 2 * sim->model.steps);
    *step_seconds = (pf_seconds() - start) / (double)done;
    return true;
}

bool pf_forecast_time(pf_sim *sim, const pf_backend_options *backend, pf_time_forecast *forecast,
                      pf_error *error) {
    const double cells = sim->model.world.lattice.cells;
    forecast->stand_in = cells > MOST_TRIAL_CELLS && !sim->device.backend->wide_teams;
    if (!forecast->stand_in)
        return pf_sim_start(sim, error) && time_steps(sim, &forecast->step_seconds, error);
    pf_case spec;
    if (!pf_case_parse(&spec, stand_in_case, strlen(stand_in_case), NULL, error)) return false;
    spec.fluid.storage = sim->spec.fluid.storage;
    spec.fluid.collision = sim->spec.fluid.collision;
    pf_sim *stand_in = pf_sim_create(&spec, backend, NULL, error);
    const bool ok = stand_in && time_steps(stand_in, &forecast->step_seconds, error);
    if (ok) forecast->step_seconds *= cells / MOST_TRIAL_CELLS;
    pf_sim_destroy(stand_in);
    return ok;
}
