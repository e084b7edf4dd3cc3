#include "host/solver/sim/steer.h"

#include <stdlib.h>

#include "host/solver/device/neighbours.h"
#include "host/solver/model/bodies.h"
#include "host/solver/model/controls.h"
#include "host/solver/sim/faults.h"
#include "host/solver/sim/loading.h"
#include "host/solver/sim/seating.h"
#include "kernels/coupling/window.h"

static bool is_same_turn(pf_quat a, pf_quat b) {
    return a.w == b.w && pf_is_same(pf_v(a.x, a.y, a.z), pf_v(b.x, b.y, b.z));
}

static pf_vec in_box(const pf_sim *sim, pf_vec position) {
    return pf_scale(1 / sim->model.units.length, pf_sub(position, pf_sim_origin(sim)));
}

static bool check_place(const pf_sim *sim, int32_t id, pf_vec position, pf_error *error) {
    const bool prescribed = pf_group_of(&sim->model, id)->motion == PF_MOTION_PRESCRIBED;
    for (int axis = 0; axis < 3; axis++) {
        const double x = pf_at(position, axis), size = pf_at(sim->spec.domain.size, axis),
                     low = pf_at(pf_sim_origin(sim), axis);
        const double beyond =
            prescribed || pf_is_periodic(&sim->model.world.box, axis) ? 1000 * size : 0;
        if (x < low - beyond || x > low + size + beyond)
            return pf_fail(
                error, PF_ERROR_INPUT,
                "particle %d would lie outside the box: %c is %g m, and the box spans %g "
                "to %g m",
                pf_sim_label(sim, id), "xyz"[axis], x, low, low + size);
    }
    const pf_box *box = &sim->model.world.box;
    const pf_walls walls = pf_sim_walls(sim);
    const double least = 0.2 * sim->model.bodies[id].size;
    if (!prescribed && pf_room_at(box, &walls, in_box(sim, position), least) < least)
        return pf_fail(error, PF_ERROR_INPUT, "particle %d would lie in a wall",
                       pf_sim_label(sim, id));
    return !box->travel.stride ||
           !pf_is_left_behind(box, &sim->model.bodies[id], in_box(sim, position)) ||
           pf_fail(error, PF_ERROR_INPUT, "particle %d would lie at an end of the travelling box",
                   pf_sim_label(sim, id));
}

static bool check_speed(const pf_sim *sim, int32_t id, const pf_particle *particle,
                        pf_error *error) {
    const double limit = pf_fastest_set_speed(&sim->model), unit = pf_unit_speed(sim->model.units),
                 speed = pf_norm(particle->velocity) +
                         sim->model.bodies[id].radius * pf_norm(particle->spin);
    return speed <= limit ||
           pf_fail(error, PF_ERROR_INPUT,
                   "the surface of particle %d would move at %g m/s, and time.dt allows %g m/s",
                   pf_sim_label(sim, id), speed * unit, limit * unit);
}

/* Only what differs is converted, so that the rest keeps its last digits. */
static bool change_particle(const pf_sim *sim, int32_t id, const pf_particle_state *to,
                            pf_particle *particle, bool *jumps, pf_error *error) {
    const pf_units units = sim->model.units;
    const pf_particle_state from = pf_sim_particle(sim, id);
    const pf_quat q = to->orientation;
    const bool moves = !pf_is_same(from.position, to->position),
               turns = !is_same_turn(from.orientation, q),
               speeds = !pf_is_same(from.velocity, to->velocity),
               spins = !pf_is_same(from.spin, to->spin);
    *particle = sim->particles[id];
    *jumps = moves || turns;
    if (!*jumps && !speeds && !spins) return true;
    const pf_case_particles *group = pf_group_of(&sim->model, id);
    if ((speeds && group->velocity_course) || (spins && group->angular_velocity_course))
        return pf_fail(
            error, PF_ERROR_INPUT,
            "the %s of particle %d cannot be set, as the case says how it changes in time",
            speeds && group->velocity_course ? "velocity" : "angular velocity",
            pf_sim_label(sim, id));
    if (!isnormal(q.w * q.w + q.x * q.x + q.y * q.y + q.z * q.z))
        return pf_fail(error, PF_ERROR_INPUT, "the orientation of particle %d cannot be normalised",
                       pf_sim_label(sim, id));
    if (moves) particle->position = in_box(sim, to->position);
    if (*jumps) particle->contact = particle->lubrication = pf_no_screw();
    pf_set_motion(&sim->model.bodies[id], particle, turns ? pf_quat_unit(q) : q,
                  speeds ? pf_scale(1 / pf_unit_speed(units), to->velocity) : particle->velocity,
                  spins ? pf_scale(units.time, to->spin) : particle->spin);
    return (!moves || check_place(sim, id, to->position, error)) &&
           (!(speeds || spins) || check_speed(sim, id, particle, error));
}

/* A pair with an image that no other has is not carried over into the next list. */
static bool forget_contacts(pf_device *device, const bool *jumps, pf_error *error) {
    const size_t count = device->pair_count;
    pf_pair *pairs = calloc(count + 1, sizeof *pairs),
            *listed = device->world.grains.neighbours.pairs;
    if (!pairs) return pf_fail_memory(error);
    const bool ok = pf_download(device, pairs, listed, count * sizeof *pairs, error);
    for (pf_pair *pair = pairs; ok && pair < pairs + count; pair++)
        if (jumps[pair->first] || (pair->second >= 0 && jumps[pair->second]))
            pair->image[0] = INT32_MAX;
    if (ok) pf_upload(device, listed, pairs, count * sizeof *pairs);
    free(pairs);
    return ok;
}

static bool update_wall_speeds(pf_sim *sim, int32_t first, int32_t count,
                               const pf_particle *particles, pf_error *error) {
    pf_placement *placements = calloc((size_t)count + 1, sizeof *placements),
                 *placed = sim->device.world.coupling.placements[pf_sim_parity(sim)] + first;
    if (!placements) return pf_fail_memory(error);
    const bool ok = pf_download(&sim->device, placements, placed, count * sizeof *placed, error);
    for (int32_t i = 0; i < count; i++) {
        placements[i].velocity = pf_narrow(particles[i].velocity);
        placements[i].spin = pf_narrow(particles[i].spin);
    }
    if (ok) pf_upload(&sim->device, placed, placements, count * sizeof *placed);
    free(placements);
    return ok;
}

static bool apply(pf_sim *sim, int32_t first, int32_t count, const pf_particle *particles,
                  const bool *jumps, pf_error *error) {
    pf_device *device = &sim->device;
    bool any_jump = false, any_change = false, outruns = false;
    for (int32_t i = 0; i < count; i++) {
        const pf_particle *before = &sim->particles[first + i];
        any_jump |= jumps[first + i];
        any_change |= jumps[first + i] || !pf_is_same(particles[i].velocity, before->velocity) ||
                      !pf_is_same(particles[i].spin, before->spin);
        /* The list was renewed in time for the speeds that the last step ended with. */
        outruns |= pf_norm(pf_sub(particles[i].position, particles[i].listed_at)) +
                       particles[i].surface_speed >
                   0.45 * device->world.grains.neighbours.skin;
    }
    if (!any_change) return true;
    pf_upload(device, device->world.grains.particles + first, particles, count * sizeof *particles);
    sim->fetched_step = -1;
    if ((any_jump && !forget_contacts(device, jumps, error)) ||
        ((any_jump || outruns) && !pf_list_neighbours(device, error)) ||
        !pf_sim_load_grains(sim, PF_AFRESH, error))
        return false;
    return !sim->spec.fluid.present ||
           (any_jump ? pf_seat_afresh(sim, error)
                     : update_wall_speeds(sim, first, count, particles, error));
}

bool pf_sim_set_particles(pf_sim *sim, int32_t first, int32_t count,
                          const pf_particle_state *states, pf_error *error) {
    if (!pf_check_faults(sim, error) || !pf_sim_fetch_particles(sim, error)) return false;
    if (count == 0) return true;
    pf_particle *particles = calloc(count, sizeof *particles);
    bool *jumps = calloc(sim->model.world.grains.count, sizeof *jumps);
    bool ok = (particles && jumps) || pf_fail_memory(error);
    for (int32_t i = 0; ok && i < count; i++)
        ok = change_particle(sim, first + i, &states[i], &particles[i], &jumps[first + i], error);
    ok = ok && apply(sim, first, count, particles, jumps, error) &&
         pf_device_wait(&sim->device, error);
    free(particles);
    free(jumps);
    return ok;
}
