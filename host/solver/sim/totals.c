#include "host/solver/sim/totals.h"

#include "host/solver/sim/faults.h"
#include "host/solver/sim/particles.h"
#include "host/solver/sim/storage.h"
#include "kernels/fluid/totals.h"

static void queue_merge(pf_device *device, int32_t count) {
    for (int32_t left = count, level = 0; left > 1; level++) {
        left = (left + PF_MERGE_FAN - 1) / PF_MERGE_FAN;
        pf_launch(device, pf_kernel_merge_totals, left, pf_merge_argument(count, level));
    }
}

void pf_queue_mail(pf_device *device, pf_kernel kernel) {
    const pf_lattice *lattice = &device->world.lattice;
    const int32_t each = pf_cells_per_item(lattice);
    for (int face = 0; face < PF_FACES; face++)
        pf_launch(device, kernel, (pf_face_cells(lattice, face) + each - 1) / each, face);
}

void pf_queue_flow_totals(pf_device *device) {
    pf_queue_mail(device, pf_kernel_deliver_mail);
    pf_launch(device, pf_kernel_sum_cells, pf_cell_sum_count(&device->world), 0);
    queue_merge(device, pf_cell_sum_count(&device->world));
}

/* Cells that a surface cuts carry flow too, though their nodes are solid. */
static bool add_skin_fluxes(pf_sim *sim, pf_vec *flux, pf_error *error) {
    const pf_world *world = &sim->device.world;
    if (!world->coupling.seals_particles) return true;
    if (!pf_sim_fetch_particles(sim, error)) return false;
    for (int32_t id = 0; id < world->grains.count; id++)
        *flux = pf_add(*flux, sim->particles[id].skin_flux);
    return true;
}

bool pf_sim_measure_flow(pf_sim *sim, pf_flow_state *flow, pf_error *error) {
    const pf_lattice *lattice = &sim->device.world.lattice;
    pf_totals totals;
    if (!pf_check_faults(sim, error)) return false;
    pf_queue_flow_totals(&sim->device);
    if (!pf_download(&sim->device, &totals, lattice->totals, sizeof totals, error)) return false;
    sim->monitor.faults[PF_FAULT_FLOW] = pf_blown_up_cell(&totals, &sim->monitor);
    const double speed = pf_unit_speed(sim->model.units), fluid_cells = totals.sum[PF_TOTAL_CELLS];
    pf_vec flux = pf_from(totals.sum);
    if (!add_skin_fluxes(sim, &flux, error)) return false;
    *flow = (pf_flow_state){.mean_velocity = pf_scale(speed / lattice->cells, flux),
                            .max_speed = speed * sqrt((double)totals.top_speed_squared),
                            .mass_drift = totals.sum[PF_TOTAL_DENSITY] / pf_max(fluid_cells, 1),
                            .fluid_fraction = fluid_cells / lattice->cells};
    return pf_check_faults(sim, error);
}

bool pf_sim_measure_face(pf_sim *sim, int face, pf_vec *fluid, pf_vec *contact, pf_error *error) {
    pf_device *device = &sim->device;
    const int32_t count = pf_face_sum_count(&device->world, face);
    pf_totals totals;
    pf_launch(device, pf_kernel_sum_face, count, face);
    queue_merge(device, count);
    if (!pf_download(device, &totals, device->world.lattice.totals, sizeof totals, error))
        return false;
    /* Before the first step nothing has been exchanged. */
    const double unit = sim->monitor.step ? pf_unit_force(sim->model.units) : 0;
    *fluid = pf_add_scaled(pf_zero(), unit, pf_from(totals.sum));
    *contact = pf_add_scaled(pf_zero(), unit, pf_from(totals.sum + PF_TOTAL_CONTACT_FORCE));
    return true;
}
