#include "host/commands/run/forecast.h"

#include <string.h>

#include "host/base/clock.h"
#include "host/case/load.h"
#include "host/case/output.h"
#include "host/results/output/vtk.h"
#include "host/solver/sim/particles.h"
#include "host/solver/sim/simulation.h"
#include "host/solver/sim/step.h"

/* Bytes: a row of particles.csv, in which a dry run has many zeros; the other rows of a time; a
   number in them; a cell; and a triangle with its share of the vertices. */
enum {
    WET_ROW = 460,
    DRY_ROW = 300,
    OTHER_ROWS = 500,
    NUMBER = 21,
    SNAPSHOT_CELL = 17,
    SNAPSHOT_TRIANGLE = 32,
    WALL_ROW = 280,
    WALL_TRIANGLE = 92,
    COPIED_TRIANGLE = 50,
    SAVED_TRIANGLE = 36
};

/* Of snapshots and checkpoints, from the state to a local disk. */
static const double bytes_a_second = 2.5e8;

/* A sub-step of a grain in a bed, in steps of a lone sphere. */
static const double bedded_sphere = 8, bedded_pebble = 40;

static const double trial_seconds = 0.25;

/* Too large for a CPU's caches, and quick to fill. */
enum { MOST_TRIAL_CELLS = 160 * 160 * 160 };
enum { FEWEST_IN_A_BED = 20, LONE_SPHERES = 2000 };
static const char stand_in_case[] =
    "{\"domain\": {\"size\": [0.16, 0.16, 0.16], \"dx\": 0.001}, \"time\": {\"end\": 1e3},"
    " \"fluid\": {\"density\": 1000, \"kinematic_viscosity\": 1e-4}}";

static const char lone_spheres_case[] =
    "{\"domain\": {\"size\": [1, 1, 1]}, \"time\": {\"end\": 1e-4, \"dt\": 1e-6},"
    " \"shapes\": {\"s\": {\"diameter\": 1e-3}},"
    " \"particles\": [{\"shape\": \"s\", \"density\": 1000, \"count\": 2000}]}";

static double count_times(const pf_sim *sim, double interval) {
    if (!(interval > 0)) return 0;
    return 1 + ceil((double)sim->model.steps / pf_max(interval / sim->model.units.time, 1) - 1e-3);
}

/* A coarse mesh falls well short of the number asked for, so the first particle's is made. */
static double triangles_of_a_particle(const pf_sim *sim) {
    pf_mesh mesh = {0};
    pf_error reported_by_the_run;
    if (!sim->model.scales.particles || !(sim->spec.output.fields_every > 0)) return 0;
    const pf_case_particles *first = sim->spec.groups;
    while (first->count == 0) first++;
    pf_shape_surface(&sim->spec.shapes[first->shape].shape, pf_mesh_triangles(sim), &mesh,
                     &reported_by_the_run);
    const int count = mesh.triangle_count;
    pf_mesh_destroy(&mesh);
    return count;
}

/* How many of a group are there, in the mean over the run. None is taken to leave, up to a full
   box. */
static double mean_count(const pf_sim *sim, const pf_case_particles *group) {
    if (!pf_is_fed(group)) return group->count;
    const pf_case *spec = &sim->spec;
    const double span = pf_max(spec->time.end - group->start, 0),
                 room = 0.6 * sim->model.scales.passage.open_share * pf_box_volume(&spec->domain) /
                        (spec->shapes[group->shape].shape.volume * pow(group->scale[1], 3)),
                 most = pf_min(pf_min(group->count, room), group->rate * span);
    return most * (span - 0.5 * most / group->rate) / spec->time.end;
}

static double mean_particles(const pf_sim *sim) {
    double count = 0;
    for (int i = 0; i < sim->spec.group_count; i++) count += mean_count(sim, &sim->spec.groups[i]);
    return count;
}

/* The contacts are those of a bed. */
static void add_analysis(const pf_sim *sim, double selected, double checkpoints,
                         pf_disk_forecast *disk) {
    enum {
        PROBE_ROW = 140,
        CONTACT_ROW = 230,
        CONTACT_LINE = 72,
        CONTACTS_A_GRAIN = 3,
        MEAN_CELL = 44
    };
    const pf_case_output *output = &sim->spec.output;
    const pf_averages *averages = &sim->model.world.averages;
    const double contacts =
        count_times(sim, output->contacts_every) * CONTACTS_A_GRAIN * mean_particles(sim);
    disk->table_bytes +=
        count_times(sim, output->particles_every) * PROBE_ROW * output->probes.count +
        CONTACT_ROW * contacts;
    disk->snapshot_bytes +=
        CONTACT_LINE * contacts + (averages->plan.interval ? MEAN_CELL * selected : 0);
    disk->checkpoint_bytes +=
        checkpoints * (double)pf_mean_row_count(averages) * sizeof(pf_mean_row);
}

pf_disk_forecast pf_forecast_disk(const pf_sim *sim) {
    const pf_case_output *output = &sim->spec.output;
    const double cells = sim->model.world.lattice.cells, particles = mean_particles(sim),
                 snapshots = count_times(sim, output->fields_every);
    const pf_cell_selection selection = pf_selected_cells(&sim->spec);
    const double selected = (double)pf_selected_count(&selection);
    const double checkpoints = pf_is_set(output->checkpoint_every)
                                   ? pf_clamp(count_times(sim, output->checkpoint_every) - 1, 0, 2)
                                   : 1;
    pf_disk_forecast disk = {
        snapshots,
        snapshots * (SNAPSHOT_CELL * selected +
                     SNAPSHOT_TRIANGLE * particles * triangles_of_a_particle(sim)),
        count_times(sim, output->particles_every) * ((cells > 0 ? WET_ROW : DRY_ROW) * particles +
                                                     OTHER_ROWS + WALL_ROW * sim->spec.wall_count),
        checkpoints * (cells * PF_Q * sizeof(float) +
                       particles * (sizeof(pf_particle) + 2 * sizeof(pf_pair)))};
    add_analysis(sim, selected, checkpoints, &disk);
    for (int32_t i = 0; i < sim->spec.wall_count; i++) {
        const double triangles = sim->spec.walls[i].triangles.triangle_count,
                     times = pf_looks_still(sim, i) ? pf_min(snapshots, 1) : snapshots;
        disk.snapshot_bytes += triangles * WALL_TRIANGLE * times;
        disk.checkpoint_bytes += triangles * (COPIED_TRIANGLE + SAVED_TRIANGLE * checkpoints);
    }
    return disk;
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

static bool time_stand_in(const pf_sim *sim, const char *text, const pf_backend_options *backend,
                          double *step_seconds, pf_error *error) {
    pf_case spec;
    if (!pf_case_parse(&spec, text, strlen(text), NULL, error)) return false;
    spec.fluid.storage = sim->spec.fluid.storage;
    spec.fluid.collision = sim->spec.fluid.collision;
    pf_sim *stand_in = pf_sim_create(&spec, backend, NULL, error);
    const bool ok = stand_in && time_steps(stand_in, step_seconds, error);
    pf_sim_destroy(stand_in);
    return ok;
}

static double output_seconds(const pf_sim *sim) {
    enum { TRIALS = 5000 };
    const pf_disk_forecast disk = pf_forecast_disk(sim);
    const double start = pf_seconds();
    char text[32];
    for (int i = 1; i <= TRIALS; i++) snprintf(text, sizeof text, ",%.17g", 0.1 / i);
    return (pf_seconds() - start) / TRIALS * disk.table_bytes / NUMBER +
           (disk.snapshot_bytes + disk.checkpoint_bytes) / bytes_a_second;
}

/* Neighbours that are only close cost far less than those that press. */
static bool is_bedded(const pf_particle *particle) {
    return particle->awake_contacts > 1 && pf_norm(particle->contact.linear) > 0;
}

/* The steps of a lone sphere that the bed is worth which the particles will settle into, less what
   the first steps have shown of it. */
static bool count_bed_work(pf_sim *sim, bool started, double *work, pf_error *error) {
    const pf_model *model = &sim->model;
    const double share = pf_max(1 - model->scales.settling_time / sim->spec.time.end, 0);
    if (started && !pf_sim_fetch_particles(sim, error)) return false;
    *work = 0;
    for (int32_t id = 0; id < model->world.grains.count; id++) {
        const pf_body *body = &model->bodies[id];
        if (body->inverse_mass > 0 && !(started && is_bedded(&sim->particles[id])))
            *work += share * (double)model->steps * model->world.grains.substeps *
                     (body->point_count > 1 ? bedded_pebble : bedded_sphere);
    }
    for (const int *index = sim->fed_groups; index < sim->fed_groups + sim->fed_count; index++) {
        const pf_case_particles *group = &sim->spec.groups[*index];
        *work +=
            mean_count(sim, group) * (double)model->steps * model->world.grains.substeps *
            (sim->spec.shapes[group->shape].shape.point_count > 1 ? bedded_pebble : bedded_sphere);
    }
    return true;
}

bool pf_forecast_time(pf_sim *sim, const pf_backend_options *backend, pf_time_forecast *forecast,
                      pf_error *error) {
    const double cells = sim->model.world.lattice.cells;
    *forecast = (pf_time_forecast){.output_seconds = output_seconds(sim),
                                   .stand_in = cells > MOST_TRIAL_CELLS &&
                                               !sim->device.backend->wide_teams};
    if (forecast->stand_in
            ? !time_stand_in(sim, stand_in_case, backend, &forecast->step_seconds, error)
            : !pf_sim_start(sim, error) || !time_steps(sim, &forecast->step_seconds, error))
        return false;
    if (forecast->stand_in) forecast->step_seconds *= cells / MOST_TRIAL_CELLS;
    double work, lone_seconds;
    if (!count_bed_work(sim, !forecast->stand_in, &work, error)) return false;
    if (work == 0 || mean_particles(sim) < FEWEST_IN_A_BED) return true;
    if (!time_stand_in(sim, lone_spheres_case, backend, &lone_seconds, error)) return false;
    forecast->bed_seconds = work * lone_seconds / LONE_SPHERES;
    return true;
}
