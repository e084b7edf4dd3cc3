#include "host/solver/sim/applied.h"

#include <stdlib.h>

#include "host/solver/model/controls.h"
#include "host/solver/sim/faults.h"
#include "host/solver/sim/softness.h"

static bool is_same_load(pf_screw a, pf_screw b) {
    return pf_is_same(a.linear, b.linear) && pf_is_same(a.angular, b.angular);
}

static pf_screw in_lattice_units(pf_units units, pf_screw load) {
    return pf_screw_of(pf_scale(1 / pf_unit_force(units), load.linear),
                       pf_scale(1 / (pf_unit_force(units) * units.length), load.angular));
}

/* Those of the ids from `first` up to `end`. */
static bool upload_loads(pf_sim *sim, int32_t first, int32_t end, pf_error *error) {
    const size_t count = end - first;
    pf_screw *loads = calloc(count + 1, sizeof *loads);
    if (!loads) return pf_fail_memory(error);
    for (size_t i = 0; i < count; i++)
        loads[i] = in_lattice_units(sim->model.units, sim->applied[first + i]);
    pf_upload(&sim->device, sim->device.world.grains.applied + first, loads, count * sizeof *loads);
    free(loads);
    return true;
}

bool pf_adopt_applied_loads(pf_sim *sim, pf_screw *loads, pf_error *error) {
    pf_device *device = &sim->device;
    pf_grains *grains = &device->world.grains;
    free(sim->applied);
    sim->applied = loads;
    device->backend->forget(device->backend);
    pf_device_free(device, grains->applied);
    PF_NEW_ARRAY(device, grains->applied, grains->count, NULL);
    return pf_device_wait(device, error) && upload_loads(sim, 0, grains->count, error);
}

static pf_screw *no_loads(const pf_sim *sim) {
    return calloc((size_t)sim->model.world.grains.count + 1, sizeof(pf_screw));
}

bool pf_carry_applied_loads(pf_sim *sim, const int32_t *old_ids, pf_error *error) {
    if (!sim->applied) return true;
    pf_screw *loads = no_loads(sim);
    if (!loads) return pf_fail_memory(error);
    for (int32_t id = 0; id < sim->model.world.grains.count; id++)
        if (old_ids[id] >= 0) loads[id] = sim->applied[old_ids[id]];
    return pf_adopt_applied_loads(sim, loads, error);
}

/* The fluid that a particle must take along counts, in turning as it does in moving. */
static bool check_load(const pf_sim *sim, int32_t id, pf_screw given, pf_error *error) {
    const pf_body *body = &sim->model.bodies[id];
    if (!pf_is_free(body))
        return pf_fail(error, PF_ERROR_INPUT,
                       "particle %d has \"motion\": \"prescribed\", so no force or torque moves "
                       "it. Give it 0, or make it \"free\" in the case",
                       pf_sim_label(sim, id));
    const pf_screw load = in_lattice_units(sim->model.units, given);
    const double turning = pf_norm(pf_apply(sim->particles[id].inverse_inertia, load.angular)),
                 push = body->inverse_spring_mass *
                        (pf_norm(load.linear) + body->mass * body->radius * turning),
                 limit = pf_hardest_set_push(&sim->model),
                 unit = pf_unit_acceleration(sim->model.units);
    return push <= limit ||
           pf_fail(error, PF_ERROR_INPUT,
                   "the applied load would speed up the surface of particle %d by %g m/s2, and "
                   "time.dt allows %g m/s2",
                   pf_sim_label(sim, id), push * unit, limit * unit);
}

/* In m/s2. A stiffness from the collision time goes with each particle's mass; any other is judged
   by the lightest. */
static double squeeze_of(const pf_sim *sim, int32_t id, pf_vec force) {
    return pf_norm(force) *
           (pf_is_set(sim->spec.contact.collision_time)
                ? sim->model.bodies[id].inverse_spring_mass / pf_unit_mass(sim->model.units)
                : sim->model.scales.lightest_share / sim->model.scales.lightest_mass);
}

bool pf_sim_apply_loads(pf_sim *sim, int32_t first, int32_t count, const pf_screw *loads,
                        pf_warnings *warnings, pf_error *error) {
    if (!pf_check_faults(sim, error) || !pf_sim_fetch_particles(sim, error)) return false;
    int32_t lowest = -1, highest = -1;
    double squeeze = 0;
    for (int32_t i = 0; i < count; i++) {
        const int32_t id = pf_sim_nth(sim, first + i);
        if (is_same_load(loads[i], pf_applied_load(sim, id))) continue;
        if (!check_load(sim, id, loads[i], error)) return false;
        squeeze = pf_max(squeeze, squeeze_of(sim, id, loads[i].linear));
        if (lowest < 0) lowest = id;
        highest = id;
    }
    if (lowest < 0) return true;
    if (!sim->applied) {
        pf_screw *none = no_loads(sim);
        if (!none) return pf_fail_memory(error);
        if (!pf_adopt_applied_loads(sim, none, error)) return false;
    }
    for (int32_t i = 0; i < count; i++) sim->applied[pf_sim_nth(sim, first + i)] = loads[i];
    pf_warn_if_overloaded(sim, squeeze, 0, warnings);
    return upload_loads(sim, lowest, highest + 1, error) && pf_device_wait(&sim->device, error);
}
