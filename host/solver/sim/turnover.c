#include "host/solver/sim/turnover.h"

#include <stdlib.h>
#include <string.h>

#include "host/solver/device/neighbours.h"
#include "host/solver/model/roster.h"
#include "host/solver/sim/applied.h"
#include "host/solver/sim/feed.h"
#include "host/solver/sim/loading.h"
#include "host/solver/sim/particles.h"
#include "host/solver/sim/seating.h"
#include "host/solver/sim/storage.h"
#include "host/solver/sim/walls.h"

bool pf_prepare_turnover(pf_sim *sim, pf_error *error) {
    const int groups = sim->spec.group_count;
    if (!pf_has_turnover(&sim->spec)) return true;
    sim->feeds = calloc(groups, sizeof *sim->feeds);
    sim->fed_groups = calloc(groups, sizeof *sim->fed_groups);
    if (!sim->feeds || !sim->fed_groups) return pf_fail_memory(error);
    for (int i = 0; i < groups; i++)
        if (pf_is_fed(&sim->spec.groups[i])) sim->fed_groups[sim->fed_count++] = i;
    return true;
}

int64_t pf_inserted_particles(const pf_sim *sim) {
    int64_t count = sim->model.scales.first_particles;
    for (int i = 0; i < sim->fed_count; i++) count += sim->feeds[sim->fed_groups[i]].placed;
    return count;
}

typedef struct {
    pf_sim *sim;
    pf_newcomer *newcomers;
    int32_t newcomer_count, old_count, count;
    int32_t *new_ids;     /* by old id; -1 for one that goes */
    int32_t *old_ids;     /* by new id; -1 for a newcomer */
    int32_t *pair_starts; /* by old id */
    pf_identity *identities;
    pf_particle *particles;
    pf_window *old_windows;
    pf_seats old_seats;
} change;

static void merge_by_label(change *c) {
    const pf_sim *sim = c->sim;
    for (int32_t old = 0; old < c->old_count; old++) c->new_ids[old] = -1;
    for (int32_t id = 0, stayed = 0, come = 0; id < c->count; id++) {
        const int32_t old = stayed < pf_sim_present(sim) ? pf_sim_nth(sim, stayed) : -1;
        if (old < 0 || (come < c->newcomer_count &&
                        c->newcomers[come].identity.label < pf_sim_label(sim, old))) {
            c->old_ids[id] = -1;
            c->identities[id] = c->newcomers[come].identity;
            c->particles[id] = c->newcomers[come++].particle;
            continue;
        }
        c->old_ids[id] = old, c->new_ids[old] = id;
        c->identities[id] = sim->model.identities[old];
        c->particles[id] = sim->particles[old];
        stayed++;
    }
}

/* A newcomer starts where the next particle does, and so has no old pair. */
static void carry_pair_starts(const change *c, int32_t *starts) {
    starts[c->count] = c->pair_starts[c->old_count];
    for (int32_t id = c->count - 1; id >= 0; id--)
        starts[id] = c->old_ids[id] < 0 ? starts[id + 1] : c->pair_starts[c->old_ids[id]];
    /* Later lists only fill in the ends. */
    starts[0] = 0;
}

static bool leave_lattice(change *c, pf_error *error) {
    pf_sim *sim = c->sim;
    pf_device *device = &sim->device;
    const int32_t cells = device->world.lattice.cells;
    c->old_windows = sim->model.windows;
    sim->model.windows = NULL;
    if (sim->monitor.departed)
        pf_launch(device, pf_kernel_refill_departed, cells, pf_sim_parity(sim));
    pf_launch(device, pf_kernel_free_cells, cells, 0);
    pf_seat_walls(device, pf_sim_parity(sim));
    return pf_fetch_seats(sim, &c->old_seats, error);
}

/* A resting particle's seat lags it by a little. A fresh one could leave a node without refill. */
static bool return_to_lattice(const change *c, pf_error *error) {
    pf_sim *sim = c->sim;
    pf_seats seats;
    pf_sort_particles(&sim->device, false);
    pf_launch(&sim->device, pf_kernel_start_windows, c->count, pf_sim_parity(sim));
    const bool ok = pf_fetch_seats(sim, &seats, error);
    for (int32_t id = 0; ok && id < c->count; id++) {
        const int32_t old = c->old_ids[id];
        if (old < 0) continue;
        seats.placements[id] = c->old_seats.placements[old];
        seats.swept[id] = c->old_seats.swept[old];
        memcpy(seats.points + sim->model.windows[id].first_point,
               c->old_seats.points + c->old_windows[old].first_point,
               c->old_windows[old].point_count * sizeof *seats.points);
    }
    if (ok) pf_take_seats(sim, &seats);
    pf_upload(&sim->device, sim->device.world.grains.particles, sim->model.particles,
              c->count * sizeof *sim->particles);
    pf_seats_destroy(&seats);
    return ok;
}

static bool apply(change *c, pf_error *error) {
    pf_sim *sim = c->sim;
    pf_device *device = &sim->device;
    const bool wet = sim->spec.fluid.present;
    merge_by_label(c);
    if (!pf_set_pairs_aside(device, c->new_ids, c->pair_starts, error) ||
        (wet && !leave_lattice(c, error)) ||
        !pf_take_roster(&sim->model, c->identities, c->count, error))
        return false;
    memcpy(sim->model.particles, c->particles, c->count * sizeof *c->particles);
    pf_particle *before = sim->particles;
    sim->particles = c->particles, c->particles = before;
    sim->fetched_step = -1;
    sim->monitor.departed = sim->monitor.contacts = 0;
    pf_upload(device, device->world.monitor, &sim->monitor, sizeof sim->monitor);
    pf_reallocate_roster(device, &sim->model);
    if (!pf_carry_applied_loads(sim, c->old_ids, error) || !pf_device_wait(device, error))
        return false;
    device->pair_count = 0;
    if (!c->count) return true;
    carry_pair_starts(c, c->new_ids);
    pf_upload(device, device->world.grains.neighbours.old_pair_starts, c->new_ids,
              ((size_t)c->count + 1) * sizeof *c->new_ids);
    pf_launch(device, pf_kernel_follow_courses, device->world.schedule.count, 0);
    return (!wet || return_to_lattice(c, error)) && pf_list_beside_old_pairs(device, error) &&
           pf_sim_load_grains(sim, PF_AFRESH, error);
}

bool pf_turn_over(pf_sim *sim, bool feeds, bool *changed, pf_error *error) {
    change c = {.sim = sim, .old_count = sim->model.world.grains.count};
    *changed = false;
    if (!feeds && !sim->monitor.departed) return true;
    bool ok = pf_sim_fetch_particles(sim, error) &&
              (!feeds || pf_feed_particles(sim, &c.newcomers, &c.newcomer_count, error));
    *changed = c.newcomer_count || sim->monitor.departed;
    if (ok && *changed) {
        c.count = pf_sim_present(sim) + c.newcomer_count;
        const size_t room = (size_t)c.old_count + c.newcomer_count + 1;
        c.new_ids = calloc(3 * room, sizeof *c.new_ids);
        c.identities = calloc(room, sizeof *c.identities);
        c.particles = calloc(room, sizeof *c.particles);
        ok = (c.new_ids && c.identities && c.particles) || pf_fail_memory(error);
        if (ok) c.old_ids = c.new_ids + room, c.pair_starts = c.old_ids + room;
        ok = ok && apply(&c, error);
    }
    free(c.newcomers);
    free(c.new_ids);
    free(c.identities);
    free(c.particles);
    free(c.old_windows);
    pf_seats_destroy(&c.old_seats);
    return ok;
}
