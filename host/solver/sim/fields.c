#include "host/solver/sim/fields.h"

#include "host/solver/sim/faults.h"
#include "host/solver/sim/particles.h"
#include "kernels/coupling/window.h"

static pf_float3 solid_velocity(const pf_sim *sim, int32_t cell, int32_t id) {
    const pf_world *world = &sim->model.world;
    const int32_t *size = world->lattice.size,
                  node[3] = {cell % size[0], cell / size[0] % size[1], cell / size[0] / size[1]};
    if (pf_is_wall_owner(id)) {
        const pf_walls walls = pf_sim_walls(sim);
        const pf_vec x = pf_v(node[0] + 0.5, node[1] + 0.5, node[2] + 0.5);
        const int32_t index = pf_wall_of_owner(id);
        return pf_narrow(pf_velocity_of_wall(
            &walls, index, pf_arm_to_touch(&world->box, &walls, index, x, pf_zero())));
    }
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

static bool fetch_listed(pf_sim *sim, const int32_t *cells, int32_t count, pf_error *error) {
    pf_cell_sample *on_device = sim->device.world.lattice.samples;
    for (int32_t i = 0; i < count; i++) sim->samples[i] = (pf_cell_sample){.owner = cells[i]};
    pf_upload(&sim->device, on_device, sim->samples, count * sizeof *sim->samples);
    pf_launch(&sim->device, pf_kernel_take_listed_samples, count, 0);
    return pf_download(&sim->device, sim->samples, on_device, count * sizeof *sim->samples, error);
}

/* The cells of the list or, without one, those from `first` on. */
static bool read_cells(pf_sim *sim, const int32_t *listed, int32_t first, int32_t count,
                       float *velocity, float *pressure, uint8_t *solid, pf_error *error) {
    const float speed = (float)pf_unit_speed(sim->model.units), stiffness = pf_sim_stiffness(sim);
    if (!pf_check_faults(sim, error) || !pf_sim_fetch_particles(sim, error)) return false;
    for (int64_t done = 0; done < count;) {
        const int32_t batch =
            (int32_t)pf_min(pf_next_batch(count - done), sim->model.world.lattice.cells);
        pf_cell_sample *samples = sim->samples + (sim->frozen ? first + done : 0);
        if (listed ? !fetch_listed(sim, listed + done, batch, error)
                   : !sim->frozen &&
                         !pf_fetch_samples(sim, (int32_t)(first + done), batch, samples, error))
            return false;
        for (const pf_cell_sample *sample = samples; sample < samples + batch; sample++, done++) {
            const bool fluid = sample->owner == PF_FLUID;
            const pf_float3 u =
                fluid ? sample->velocity
                      : solid_velocity(sim, listed ? listed[done] : (int32_t)(first + done),
                                       sample->owner);
            if (velocity)
                velocity[3 * done] = speed * u.x, velocity[3 * done + 1] = speed * u.y,
                             velocity[3 * done + 2] = speed * u.z;
            if (pressure) pressure[done] = fluid ? stiffness * sample->density : 0;
            if (solid) solid[done] = !fluid;
        }
    }
    return true;
}

bool pf_sim_read_fields(pf_sim *sim, int32_t first, int32_t count, float *velocity, float *pressure,
                        uint8_t *solid, pf_error *error) {
    return read_cells(sim, NULL, first, count, velocity, pressure, solid, error);
}

bool pf_sim_read_listed(pf_sim *sim, const int32_t *cells, int32_t count, float *velocity,
                        float *pressure, uint8_t *solid, pf_error *error) {
    return read_cells(sim, cells, 0, count, velocity, pressure, solid, error);
}

bool pf_sim_impose_flow(pf_sim *sim, int32_t first, int32_t count, const float *velocity,
                        pf_error *error) {
    const pf_lattice *lattice = &sim->device.world.lattice;
    const double shrink = 1 / pf_unit_speed(sim->model.units);
    /* The jump in the flux is no wave. */
    sim->monitor.knows_outflow = false;
    sim->monitor.outlet_density = 0;
    pf_upload(&sim->device, sim->device.world.monitor, &sim->monitor, sizeof sim->monitor);
    pf_launch(&sim->device, pf_kernel_adjust_openings, 1, 0);
    for (int64_t done = 0; done < count; done += PF_SAMPLE_CELLS) {
        const int32_t batch = pf_next_batch(count - done);
        for (int32_t i = 0; i < batch; i++, velocity += 3)
            sim->samples[i] = (pf_cell_sample){
                .velocity =
                    pf_narrow(pf_scale(shrink, pf_v(velocity[0], velocity[1], velocity[2])))};
        pf_upload(&sim->device, lattice->samples, sim->samples, batch * sizeof *sim->samples);
        pf_launch(&sim->device, pf_kernel_impose_samples, batch, (int)(first + done));
    }
    return pf_device_wait(&sim->device, error);
}

/* From what pf_sim_read_fields gives, so that a value that is handed back changes nothing. */
static float change_to(float wanted, float present, float unit) {
    return (wanted - unit * present) / unit;
}

bool pf_sim_amend_flow(pf_sim *sim, int32_t first, int32_t count, const float *velocity,
                       const float *pressure, pf_error *error) {
    const float speed = (float)pf_unit_speed(sim->model.units), stiffness = pf_sim_stiffness(sim);
    if (!pf_check_faults(sim, error)) return false;
    for (int64_t done = 0; done < count;) {
        const int32_t batch = pf_next_batch(count - done), start = (int32_t)(first + done);
        if (!pf_fetch_samples(sim, start, batch, sim->samples, error)) return false;
        for (pf_cell_sample *sample = sim->samples; sample < sim->samples + batch;
             sample++, done++) {
            const pf_cell_sample now = *sample;
            *sample = (pf_cell_sample){0};
            if (now.owner != PF_FLUID) continue;
            if (pressure) sample->density = change_to(pressure[done], now.density, stiffness);
            if (velocity)
                sample->velocity =
                    (pf_float3){change_to(velocity[3 * done], now.velocity.x, speed),
                                change_to(velocity[3 * done + 1], now.velocity.y, speed),
                                change_to(velocity[3 * done + 2], now.velocity.z, speed)};
        }
        pf_upload(&sim->device, sim->device.world.lattice.samples, sim->samples,
                  batch * sizeof *sim->samples);
        pf_launch(&sim->device, pf_kernel_amend_cells, batch, start);
    }
    return pf_device_wait(&sim->device, error);
}
