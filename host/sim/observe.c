/* The state on its way to and from the host, converted to SI. */
#include "host/sim/internal.h"
#include "kernels/coupling/window.h"
#include "kernels/fluid/totals.h"

bool pf_sim_fetch_particles(pf_sim *sim, pf_error *error) {
    const pf_grains *grains = &sim->device.world.grains;
    if (sim->fetched_step == sim->monitor.step) return true;
    if (!pf_download(&sim->device, sim->particles, grains->particles,
                     grains->count * sizeof *sim->particles, error))
        return false;
    sim->fetched_step = sim->monitor.step;
    return true;
}

static pf_screw load_in_si(pf_units units, pf_screw load) {
    return pf_screw_of(pf_scale(pf_unit_force(units), load.linear),
                       pf_scale(pf_unit_force(units) * units.length, load.angular));
}

pf_particle_state pf_sim_particle(const pf_sim *sim, int32_t id) {
    const pf_units units = sim->model.units;
    const pf_box *box = &sim->model.world.box;
    const pf_particle *particle = &sim->particles[id];
    const pf_vec position =
        pf_v(pf_wrapped(box, particle->position, 0), pf_wrapped(box, particle->position, 1),
             pf_wrapped(box, particle->position, 2));
    return (pf_particle_state){
        .position = pf_add_scaled(pf_sim_origin(sim), units.length, position),
        .orientation = particle->orientation,
        .velocity = pf_scale(pf_unit_speed(units), particle->velocity),
        .spin = pf_scale(1 / units.time, particle->spin),
        .hydrodynamic = load_in_si(units, particle->hydrodynamic),
        .contact = load_in_si(units, pf_screw_add(particle->contact, -1, particle->lubrication)),
        .diameter = 2 * units.length * sim->model.bodies[id].size};
}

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

static pf_float3 solid_velocity(const pf_sim *sim, int32_t cell, int32_t id) {
    const pf_world *world = &sim->model.world;
    const int32_t *size = world->lattice.size,
                  node[3] = {cell % size[0], cell / size[0] % size[1], cell / size[0] / size[1]};
    const pf_particle *particle = &sim->particles[id];
    double arm[3];
    for (int axis = 0; axis < 3; axis++) {
        arm[axis] = node[axis] + 0.5 - pf_at(particle->position, axis);
        if (pf_is_periodic(&world->box, axis)) arm[axis] = remainder(arm[axis], size[axis]);
    }
    return pf_narrow(pf_add(particle->velocity, pf_cross(particle->spin, pf_from(arm))));
}

bool pf_fetch_samples(pf_sim *sim, int32_t first, int32_t count, pf_cell_sample *samples,
                      pf_error *error) {
    pf_launch(&sim->device, pf_kernel_take_samples, count, first);
    return pf_download(&sim->device, samples, sim->device.world.lattice.samples,
                       count * sizeof *samples, error);
}

bool pf_sim_read_fields(pf_sim *sim, int32_t first, int32_t count, float *velocity, float *pressure,
                        uint8_t *solid, pf_error *error) {
    const float speed = (float)pf_unit_speed(sim->model.units),
                stiffness = (float)(pf_unit_pressure(sim->model.units) / 3);
    if (!pf_check_faults(sim, error) || !pf_sim_fetch_particles(sim, error)) return false;
    for (int64_t done = 0; done < count;) {
        const int32_t batch = pf_next_batch(count - done);
        pf_cell_sample *samples = sim->samples + (sim->frozen ? first + done : 0);
        if (!sim->frozen && !pf_fetch_samples(sim, (int32_t)(first + done), batch, samples, error))
            return false;
        for (const pf_cell_sample *sample = samples; sample < samples + batch; sample++, done++) {
            const bool fluid = sample->owner == PF_FLUID;
            const pf_float3 u = fluid ? sample->velocity
                                      : solid_velocity(sim, (int32_t)(first + done), sample->owner);
            if (velocity)
                velocity[3 * done] = speed * u.x, velocity[3 * done + 1] = speed * u.y,
                             velocity[3 * done + 2] = speed * u.z;
            if (pressure) pressure[done] = fluid ? stiffness * sample->density : 0;
            if (solid) solid[done] = !fluid;
        }
    }
    return true;
}

bool pf_sim_impose_flow(pf_sim *sim, const float *velocity, pf_error *error) {
    const pf_lattice *lattice = &sim->device.world.lattice;
    const double shrink = 1 / pf_unit_speed(sim->model.units);
    /* The jump in the flux is no wave. */
    sim->monitor.knows_outflow = false;
    sim->monitor.outlet_density = 0;
    pf_upload(&sim->device, sim->device.world.monitor, &sim->monitor, sizeof sim->monitor);
    pf_launch(&sim->device, pf_kernel_adjust_openings, 1, 0);
    for (int64_t done = 0; done < lattice->cells; done += PF_SAMPLE_CELLS) {
        const int32_t batch = pf_next_batch(lattice->cells - done);
        for (int32_t i = 0; i < batch; i++, velocity += 3)
            sim->samples[i] = (pf_cell_sample){
                .velocity =
                    pf_narrow(pf_scale(shrink, pf_v(velocity[0], velocity[1], velocity[2])))};
        pf_upload(&sim->device, lattice->samples, sim->samples, batch * sizeof *sim->samples);
        pf_launch(&sim->device, pf_kernel_impose_samples, batch, (int)done);
    }
    return pf_device_wait(&sim->device, error);
}
