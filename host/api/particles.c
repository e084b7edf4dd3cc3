/* Particles, to and from the caller's arrays. */
#include <stdlib.h>

#include "host/api/quantities.h"
#include "host/solver/sim/applied.h"
#include "host/solver/sim/steer.h"
#include "host/solver/sim/turnover.h"

typedef struct {
    pf_particle_state state;
    pf_screw applied;
    double mass;
    pf_mat inertia;
} particle;

#define AT(member) offsetof(particle, member)

static const pf_quantity_row quantities[] = {
    [PF_PARTICLE_POSITION] = {"position", 3, AT(state.position), true},
    [PF_PARTICLE_ORIENTATION] = {"orientation", 4, AT(state.orientation), true},
    [PF_PARTICLE_VELOCITY] = {"velocity", 3, AT(state.velocity), true},
    [PF_PARTICLE_ANGULAR_VELOCITY] = {"angular velocity", 3, AT(state.spin), true},
    [PF_PARTICLE_FORCE] = {"force", 3, AT(state.hydrodynamic.linear), false},
    [PF_PARTICLE_TORQUE] = {"torque", 3, AT(state.hydrodynamic.angular), false},
    [PF_PARTICLE_CONTACT_FORCE] = {"contact force", 3, AT(state.contact.linear), false},
    [PF_PARTICLE_DIAMETER] = {"diameter", 1, AT(state.diameter), false},
    [PF_PARTICLE_ID] = {"id", 1, AT(state.label), false},
    [PF_PARTICLE_MASS] = {"mass", 1, AT(mass), false},
    [PF_PARTICLE_INERTIA] = {"inertia", 9, AT(inertia), false},
    [PF_PARTICLE_APPLIED_FORCE] = {"applied force", 3, AT(applied.linear), true},
    [PF_PARTICLE_APPLIED_TORQUE] = {"applied torque", 3, AT(applied.angular), true}};

/* Number `n` of those that are present. Its inertia is worked out only if that is wanted. */
static particle particle_at(const pf_sim *sim, size_t n, pf_particle_quantity wanted) {
    const int32_t id = pf_sim_nth(sim, (int32_t)n);
    const pf_body *body = &sim->model.bodies[id];
    const double mass = pf_unit_mass(sim->model.units), length = sim->model.units.length;
    particle one = {pf_sim_particle(sim, id), pf_applied_load(sim, id), .mass = mass * body->mass};
    if (wanted == PF_PARTICLE_INERTIA)
        one.inertia = pf_turn_tensor(pf_rotation(one.state.orientation),
                                     pf_mat_scale(mass * length * length, body->inertia));
    return one;
}

static bool prepare(pf_simulation *simulation, pf_particle_quantity quantity, size_t first,
                    const double *values, size_t length, pf_error *error) {
    return PF_GIVEN(simulation, error) &&
           pf_check_quantity(quantity, sizeof quantities / sizeof *quantities, error) &&
           pf_check_range(values, first, length, quantities[quantity].width,
                          pf_sim_present(simulation->sim), "particles", error) &&
           pf_sim_fetch_particles(simulation->sim, error);
}

pf_status pf_simulation_get_particles(pf_simulation *simulation, pf_particle_quantity quantity,
                                      size_t first, double *values, size_t length,
                                      pf_error *error) {
    pf_error found;
    const bool ok = prepare(simulation, quantity, first, values, length, &found);
    for (size_t i = 0; ok && i < length / quantities[quantity].width; i++) {
        const particle one = particle_at(simulation->sim, first + i, quantity);
        values = pf_read_quantity(&quantities[quantity], &one, values);
    }
    return pf_hand_over(ok, &found, error);
}

static bool set_motion(pf_sim *sim, const pf_quantity_row *quantity, int32_t first, int32_t count,
                       const double *values, pf_error *error) {
    /* With those that have left out of the way, ranks are ids. */
    bool changed;
    if (!pf_turn_over(sim, false, &changed, error) || !pf_sim_fetch_particles(sim, error))
        return false;
    pf_particle_state *states = calloc((size_t)count + 1, sizeof *states);
    if (!states) return pf_fail_memory(error);
    for (int32_t i = 0; i < count; i++) {
        particle one = {.state = pf_sim_particle(sim, first + i)};
        values = pf_write_quantity(quantity, &one, values);
        states[i] = one.state;
    }
    const bool ok = pf_sim_set_particles(sim, first, count, states, error);
    free(states);
    return ok;
}

static bool set_loads(pf_simulation *simulation, const pf_quantity_row *quantity, int32_t first,
                      int32_t count, const double *values, pf_error *error) {
    pf_sim *sim = simulation->sim;
    pf_screw *loads = calloc((size_t)count + 1, sizeof *loads);
    if (!loads) return pf_fail_memory(error);
    for (int32_t i = 0; i < count; i++) {
        particle one = {.applied = pf_applied_load(sim, pf_sim_nth(sim, first + i))};
        values = pf_write_quantity(quantity, &one, values);
        loads[i] = one.applied;
    }
    const bool ok = pf_sim_apply_loads(sim, first, count, loads, &simulation->warnings, error);
    free(loads);
    return ok;
}

static bool set_particles(pf_simulation *simulation, pf_particle_quantity which, int32_t first,
                          const double *values, size_t length, pf_error *error) {
    const pf_quantity_row *quantity = &quantities[which];
    const int32_t count = (int32_t)(length / quantity->width);
    if (!quantity->settable)
        return pf_fail(error, PF_ERROR_INPUT, "a particle's %s cannot be set%s", quantity->name,
                       which == PF_PARTICLE_FORCE || which == PF_PARTICLE_TORQUE
                           ? ", as it is the fluid's. Set the applied one"
                           : "");
    for (size_t i = 0; i < length; i++)
        if (!isfinite(values[i]))
            return pf_fail(error, PF_ERROR_INPUT, "the %s of particle %zu is not finite",
                           quantity->name, first + i / quantity->width);
    if (which == PF_PARTICLE_APPLIED_FORCE || which == PF_PARTICLE_APPLIED_TORQUE)
        return set_loads(simulation, quantity, first, count, values, error);
    simulation->has_touches = false;
    const bool jumps = which == PF_PARTICLE_POSITION || which == PF_PARTICLE_ORIENTATION;
    return (!jumps || pf_keep_wall_loads(simulation, error)) &&
           set_motion(simulation->sim, quantity, first, count, values, error);
}

pf_status pf_simulation_set_particles(pf_simulation *simulation, pf_particle_quantity quantity,
                                      size_t first, const double *values, size_t length,
                                      pf_error *error) {
    pf_error found;
    const bool ok = prepare(simulation, quantity, first, values, length, &found) &&
                    set_particles(simulation, quantity, (int32_t)first, values, length, &found);
    return pf_hand_over(ok, &found, error);
}
