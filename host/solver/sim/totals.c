#include "host/solver/sim/totals.h"

#include "host/solver/sim/faults.h"
#include "host/solver/sim/particles.h"
#include "kernels/fluid/totals.h"

void pf_queue_mail(pf_device *device, pf_kernel kernel) {
    const pf_lattice *lattice = &device->world.lattice;
    const int32_t each = pf_cells_per_item(lattice);
    for (int face = 0; face < PF_FACES; face++)
        pf_launch(device, kernel, (pf_face_cells(lattice, face) + each - 1) / each, face);
}

static void queue_totals(pf_device *device, bool faces) {
    pf_queue_mail(device, pf_kernel_deliver_mail);
    pf_launch(device, pf_kernel_sum_cells, pf_cell_chunks(&device->world), 0);
    if (faces)
        pf_launch(device, pf_kernel_sum_faces, (int64_t)PF_FACES * pf_face_chunks(&device->world),
                  0);
    pf_launch(device, pf_kernel_merge_totals, faces ? 1 + PF_FACES : 1, 0);
}

void pf_queue_flow_totals(pf_device *device) {
    queue_totals(device, false);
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

static bool measure(pf_sim *sim, bool faces, pf_row_totals *measures, pf_error *error) {
    pf_device *device = &sim->device;
    pf_totals totals[1 + PF_FACES];
    if (!pf_check_faults(sim, error)) return false;
    queue_totals(device, faces);
    /* The particles come in the same wait. */
    device->backend->download(device->backend, totals, device->world.lattice.totals, sizeof totals);
    if (!pf_sim_fetch_particles(sim, error) || !pf_device_wait(device, error)) return false;
    *measures = (pf_row_totals){0};
    if (device->world.lattice.cells) {
        sim->monitor.faults[PF_FAULT_FLOW] = pf_blown_up_cell(totals, &sim->monitor);
        measures->flow = flow_of(sim, totals);
    }
    /* Before the first step nothing has been exchanged. */
    const double unit = sim->monitor.step ? pf_unit_force(sim->model.units) : 0;
    for (int face = 0; faces && face < PF_FACES; face++) {
        const double *sums = totals[1 + face].sum;
        measures->fluid_forces[face] = pf_add_scaled(pf_zero(), unit, pf_from(sums));
        measures->contact_forces[face] =
            pf_add_scaled(pf_zero(), unit, pf_from(sums + PF_TOTAL_CONTACT_FORCE));
    }
    return pf_check_faults(sim, error);
}

bool pf_sim_measure(pf_sim *sim, pf_row_totals *measures, pf_error *error) {
    return measure(sim, true, measures, error);
}

bool pf_sim_measure_flow(pf_sim *sim, pf_flow_state *flow, pf_error *error) {
    pf_row_totals measures;
    if (!measure(sim, false, &measures, error)) return false;
    *flow = measures.flow;
    return true;
}
