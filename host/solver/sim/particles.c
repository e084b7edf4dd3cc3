#include "host/solver/sim/particles.h"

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
