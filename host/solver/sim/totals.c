#include "host/solver/sim/totals.h"

#include "host/solver/sim/faults.h"
#include "host/solver/sim/particles.h"
#include "kernels/dem/surface_loads.h"
#include "kernels/fluid/totals.h"

void pf_queue_mail(pf_device *device, pf_kernel kernel) {
    const pf_lattice *lattice = &device->world.lattice;
    const int32_t each = pf_cells_per_item(lattice);
    for (int face = 0; face < PF_FACES; face++)
        pf_launch(device, kernel, (pf_face_cells(lattice, face) + each - 1) / each, face);
}

void pf_queue_flow_totals(pf_device *device) {
    pf_queue_mail(device, pf_kernel_deliver_mail);
    pf_launch(device, pf_kernel_sum_cells, pf_cell_chunks(&device->world), 0);
    pf_launch(device, pf_kernel_merge_totals, 1, 0);
}

static void queue_loads(pf_device *device) {
    const pf_walls *walls = &device->world.walls;
    const int64_t surfaces = PF_FACES + walls->count;
    pf_launch(device, pf_kernel_weigh_rows, walls->row_count, 0);
    pf_launch(device, pf_kernel_weigh_sites, walls->site_capacity, 0);
    pf_launch(device, pf_kernel_sum_surfaces, surfaces * pf_surface_chunks(&device->world), 0);
    pf_launch(device, pf_kernel_merge_surfaces, surfaces, 0);
}

/* Cells that a surface cuts carry flow too, though their nodes are solid. */
static pf_flow_state flow_of(const pf_sim *sim, const pf_totals *totals) {
    const pf_world *world = &sim->device.world;
    const double speed = pf_unit_speed(sim->model.units), cells = world->lattice.cells,
                 fluid_cells = totals->sum[PF_TOTAL_CELLS];
    pf_vec flux = pf_from(totals->sum);
    for (int32_t id = 0; world->coupling.seals_particles && id < world->grains.count; id++)
        flux = pf_add(flux, sim->particles[id].skin_flux);
    return (pf_flow_state){.mean_velocity = pf_scale(speed / cells, flux),
                           .max_speed = speed * sqrt((double)totals->top_speed_squared),
                           .mass_drift = totals->sum[PF_TOTAL_DENSITY] / pf_max(fluid_cells, 1),
                           .fluid_fraction = fluid_cells / cells};
}

/* Before the first step nothing has been exchanged. */
static void convert_loads(pf_sim *sim, int surfaces) {
    for (pf_surface_load *load = sim->loads; load < sim->loads + surfaces; load++)
        *load = sim->monitor.step
                    ? (pf_surface_load){pf_load_in_si(sim->model.units, load->fluid),
                                        pf_load_in_si(sim->model.units, load->contact)}
                    : (pf_surface_load){pf_no_screw(), pf_no_screw()};
}

bool pf_sim_measure_loads(pf_sim *sim, pf_error *error) {
    const int surfaces = PF_FACES + sim->spec.wall_count;
    if (!pf_check_faults(sim, error)) return false;
    queue_loads(&sim->device);
    if (!pf_download(&sim->device, sim->loads, sim->device.world.loads,
                     surfaces * sizeof *sim->loads, error))
        return false;
    convert_loads(sim, surfaces);
    return true;
}

static bool measure(pf_sim *sim, int surfaces, pf_flow_state *flow, pf_error *error) {
    pf_device *device = &sim->device;
    pf_backend *backend = device->backend;
    pf_totals totals;
    if (!pf_check_faults(sim, error)) return false;
    if (surfaces) queue_loads(device);
    pf_queue_flow_totals(device);
    /* The particles come in the same wait. */
    backend->download(backend, &totals, device->world.lattice.totals, sizeof totals);
    if (surfaces)
        backend->download(backend, sim->loads, device->world.loads, surfaces * sizeof *sim->loads);
    if (!pf_sim_fetch_particles(sim, error) || !pf_device_wait(device, error)) return false;
    *flow = (pf_flow_state){0};
    if (device->world.lattice.cells) {
        sim->monitor.faults[PF_FAULT_FLOW] = pf_blown_up_cell(&totals, &sim->monitor);
        *flow = flow_of(sim, &totals);
    }
    convert_loads(sim, surfaces);
    return pf_check_faults(sim, error);
}

bool pf_sim_measure(pf_sim *sim, pf_flow_state *flow, pf_error *error) {
    return measure(sim, PF_FACES + sim->spec.wall_count, flow, error);
}

bool pf_sim_measure_flow(pf_sim *sim, pf_flow_state *flow, pf_error *error) {
    return measure(sim, 0, flow, error);
}
