/* Each part of the state is first made as at the start of a run, and then overwritten by what the
   file has. So a file of another release gives all that it can, and the rest is worked out. */
#include <stdlib.h>
#include <string.h>

#include "host/case/limits.h"
#include "host/case/load.h"
#include "host/solver/checkpoint/averages.h"
#include "host/solver/checkpoint/checkpoint.h"
#include "host/solver/checkpoint/saved_state.h"
#include "host/solver/checkpoint/set_values.h"
#include "host/solver/device/neighbours.h"
#include "host/solver/model/bodies.h"
#include "host/solver/model/roster.h"
#include "host/solver/sim/loading.h"
#include "host/solver/sim/seating.h"
#include "host/solver/sim/simulation.h"
#include "host/solver/sim/step.h"
#include "host/solver/sim/walls.h"
#include "kernels/fluid/transfer.h"

typedef struct {
    const pf_archive *in;
    pf_sim *sim;
    bool exact; /* this release wrote the file, and nothing has been missing so far */
    pf_error *error;
} restoration;

static bool read_mesh(const pf_archive *in, pf_case_wall *wall, pf_error *error) {
    const pf_block *block = pf_archive_find(in, wall->mesh, "f4", 9);
    if (!block || block->header.rows > PF_MAX_WALL_TRIANGLES)
        return pf_archive_lacks(in, wall->mesh, error);
    const int count = (int)block->header.rows;
    pf_mesh *mesh = &wall->triangles;
    *mesh = (pf_mesh){3 * count, count, calloc(3 * (size_t)count + 1, sizeof *mesh->vertices),
                      calloc((size_t)count + 1, sizeof *mesh->triangles)};
    pf_float3 *corners = calloc(3 * (size_t)count + 1, sizeof *corners);
    bool ok = ((mesh->vertices && mesh->triangles && corners) || pf_fail_memory(error)) &&
              pf_archive_read(in, block, 0, corners, 3 * (size_t)count * sizeof *corners, error);
    for (int i = 0; ok && i < 3 * count; i++) {
        mesh->vertices[i] = pf_v(corners[i].x, corners[i].y, corners[i].z);
        mesh->triangles[i / 3][i % 3] = i;
        ok = isfinite(pf_norm(mesh->vertices[i])) || pf_archive_lacks(in, wall->mesh, error);
    }
    free(corners);
    return ok;
}

bool pf_checkpoint_case(const pf_archive *in, pf_case *spec, pf_error *error) {
    char *text = pf_archive_text(in, "case", error);
    if (!text) return false;
    const pf_case_options options = {.refuse_files = true};
    const bool parsed = pf_case_parse(spec, text, strlen(text), &options, error);
    free(text);
    if (!parsed) {
        pf_error_prefix(error, "%s", in->path.text);
        return false;
    }
    pf_assume_trt(spec);
    for (pf_case_wall *wall = spec->walls; wall < spec->walls + spec->wall_count; wall++) {
        if (!wall->mesh || read_mesh(in, wall, error)) continue;
        pf_case_destroy(spec);
        return false;
    }
    return true;
}

bool pf_checkpoint_step(const pf_archive *in, int64_t *step, pf_error *error) {
    pf_monitor monitor = {0};
    bool whole;
    if (!pf_read_records(in, &pf_monitor_record, &monitor, 1, &whole, error)) return false;
    *step = monitor.step;
    return monitor.step >= 0 || pf_archive_lacks(in, "step", error);
}

static bool is_of_case(const pf_sim *sim, const pf_identity *identities, int32_t count) {
    for (int32_t id = 0; id < count; id++)
        if (identities[id].label <= (id ? identities[id - 1].label : -1) ||
            identities[id].label >= sim->model.scales.particles || !(identities[id].scale > 0))
            return false;
    for (int i = 0; i < sim->spec.group_count; i++)
        if (sim->feeds[i].placed < 0 || sim->feeds[i].placed > sim->spec.groups[i].count)
            return false;
    return true;
}

/* Before the state is allocated, as that goes by who is present. */
static bool restore_roster(restoration *r) {
    pf_sim *sim = r->sim;
    int32_t count;
    if (!pf_count_records(r->in, &pf_identity_record, &count, r->error)) return false;
    pf_identity *identities = calloc((size_t)count + 1, sizeof *identities);
    if (!identities) return pf_fail_memory(r->error);
    const bool ok =
        pf_read_records(r->in, &pf_identity_record, identities, count, &r->exact, r->error) &&
        pf_read_records(r->in, &pf_feed_record, sim->feeds, sim->spec.group_count, &r->exact,
                        r->error) &&
        (is_of_case(sim, identities, count) || pf_archive_lacks(r->in, "particle.id", r->error)) &&
        pf_take_roster(&sim->model, identities, count, r->error);
    free(identities);
    return ok;
}

static bool restore_exits(restoration *r) {
    pf_sim *sim = r->sim;
    const int32_t count = sim->model.world.grains.count;
    pf_exit *exits = calloc((size_t)count + 1, sizeof *exits);
    if (!exits) return pf_fail_memory(r->error);
    const bool ok = pf_read_records(r->in, &pf_exit_record, exits, count, &r->exact, r->error);
    int32_t departed = 0;
    for (int32_t id = 0; id < count; id++) departed += exits[id].step != 0;
    pf_upload(&sim->device, sim->device.world.grains.exits, exits, count * sizeof *exits);
    free(exits);
    return ok && (departed == sim->monitor.departed ||
                  pf_archive_lacks(r->in, "particle.exit_step", r->error));
}

static bool restore_monitor(restoration *r) {
    pf_sim *sim = r->sim;
    if (!pf_read_records(r->in, &pf_monitor_record, &sim->monitor, 1, &r->exact, r->error))
        return false;
    sim->listed_step = sim->departures.step = sim->monitor.step;
    pf_upload(&sim->device, sim->device.world.monitor, &sim->monitor, sizeof sim->monitor);
    pf_queue_present_values(&sim->device);
    return true;
}

static bool restore_populations(const restoration *r, int k) {
    pf_sim *sim = r->sim;
    const pf_lattice *lattice = &sim->device.world.lattice;
    const pf_block *block = pf_archive_find(r->in, pf_population_block(k).text, "f4", 1);
    if (!block || block->header.rows != (uint64_t)lattice->cells)
        return pf_archive_lacks(r->in, pf_population_block(k).text, r->error);
    for (int64_t first = 0; first < lattice->cells; first += PF_SAMPLE_CELLS) {
        const size_t count = pf_next_batch(lattice->cells - first);
        if (!pf_archive_read(r->in, block, first * (int64_t)sizeof(float), sim->samples,
                             count * sizeof(float), r->error))
            return false;
        pf_upload(&sim->device, lattice->samples, sim->samples, count * sizeof(float));
        pf_launch(&sim->device, pf_kernel_put_populations, (int64_t)count,
                  pf_transfer_argument((int32_t)first, k));
    }
    return true;
}

/* One that the file lacks, or has of another length, stays as it is. */
static bool restore_if_saved(const restoration *r, pf_device_block block) {
    return !pf_has_block(r->in, block) || pf_restore_block(r->in, &r->sim->device, block, r->error);
}

static bool restore_walls(restoration *r) {
    pf_sim *sim = r->sim;
    const pf_walls *walls = &sim->device.world.walls;
    if (!pf_read_records(r->in, &pf_wall_state_record, sim->walls, walls->count, &r->exact,
                         r->error))
        return false;
    pf_upload(&sim->device, walls->states, sim->walls, walls->count * sizeof *sim->walls);
    return pf_start_walls(sim, r->error) &&
           (!r->exact || restore_if_saved(r, pf_returned_block(walls))) &&
           restore_if_saved(r, pf_wall_swept_block(walls));
}

static void upload_particles(pf_sim *sim) {
    const pf_grains *grains = &sim->device.world.grains;
    pf_upload(&sim->device, grains->particles, sim->particles,
              grains->count * sizeof *sim->particles);
}

static bool read_particles(restoration *r) {
    pf_sim *sim = r->sim;
    const int32_t count = sim->model.world.grains.count;
    memcpy(sim->particles, sim->model.particles, count * sizeof *sim->particles);
    if (!pf_read_records(r->in, &pf_particle_record, sim->particles, count, &r->exact, r->error))
        return false;
    for (int32_t id = 0; id < count && !r->exact; id++) {
        pf_particle *particle = &sim->particles[id];
        pf_set_motion(&sim->model.bodies[id], particle, particle->orientation, particle->velocity,
                      particle->spin);
    }
    return true;
}

static bool check_pairs(const restoration *r, const pf_pair *pairs, int32_t count) {
    const int32_t particles = r->sim->model.world.grains.count;
    for (int32_t p = 0; p < count; p++)
        if (pairs[p].first < (p ? pairs[p - 1].first : 0) || pairs[p].first >= particles ||
            pairs[p].second < PF_ALL_WALLS + !r->sim->spec.wall_count || pairs[p].near.wall < 0 ||
            pairs[p].near.wall > pf_max(r->sim->spec.wall_count - 1, 0) ||
            pairs[p].second >= particles || pairs[p].slots < 0 || pairs[p].slots > count - p ||
            pairs[p].slots > PF_MOST_SLOTS)
            return pf_archive_lacks(r->in, "pair", r->error);
    return true;
}

/* The order of the pairs is that of the sums over them, so the list is kept and not made anew. */
static bool restore_pairs(restoration *r) {
    int32_t count;
    if (!pf_count_records(r->in, &pf_pair_record, &count, r->error)) return false;
    pf_pair *pairs = calloc((size_t)count + 1, sizeof *pairs);
    if (!pairs) return pf_fail_memory(r->error);
    bool whole = true;
    const bool ok = pf_read_records(r->in, &pf_pair_record, pairs, count, &whole, r->error) &&
                    check_pairs(r, pairs, count);
    /* A pair that is asleep with no slack is measured before it is used. */
    for (int32_t p = 0; p < count && !whole; p++) pairs[p].awake = 0, pairs[p].slack = 0;
    r->exact &= whole;
    const bool adopted = ok && pf_adopt_pairs(&r->sim->device, pairs, count, r->error);
    free(pairs);
    return adopted;
}

/* A fresh seat for each particle stands if the file has no exact one. */
static bool restore_seats(restoration *r, const pf_seats *seats, pf_placement *saved) {
    pf_sim *sim = r->sim;
    const pf_coupling *coupling = &sim->device.world.coupling;
    const size_t count = sim->model.world.grains.count, point_count = sim->model.turned_point_count;
    pf_turned_point *points = calloc(point_count, sizeof *points);
    if (!points) return pf_fail_memory(r->error);
    const bool ok =
        pf_read_records(r->in, &pf_placement_record, saved, count, &r->exact, r->error) &&
        pf_read_records(r->in, &pf_turned_point_record, points, point_count, &r->exact, r->error) &&
        (!coupling->swept ||
         pf_read_records(r->in, &pf_swept_record, seats->swept, count, &r->exact, r->error));
    if (r->exact) memcpy(seats->placements, saved, count * sizeof *saved);
    if (r->exact) memcpy(seats->points, points, point_count * sizeof *points);
    free(points);
    if (!ok) return false;
    pf_take_seats(sim, seats);
    if (r->exact)
        pf_upload(&sim->device, coupling->placements[pf_sim_parity(sim)], saved,
                  count * sizeof *saved);
    return true;
}

static bool restore_coupling(restoration *r) {
    pf_sim *sim = r->sim;
    const int32_t count = sim->model.world.grains.count;
    pf_placement *saved = calloc(count, sizeof *saved);
    pf_seats seats;
    pf_launch(&sim->device, pf_kernel_start_windows, count, pf_sim_parity(sim));
    const bool ok = pf_fetch_seats(sim, &seats, r->error) && (saved || pf_fail_memory(r->error)) &&
                    restore_seats(r, &seats, saved);
    pf_seats_destroy(&seats);
    free(saved);
    return ok;
}

static bool restore_particles(restoration *r) {
    pf_sim *sim = r->sim;
    const pf_block *block = pf_archive_find(r->in, PF_SKIN_BLOCK, "f8", 1);
    double skin = 0;
    if (block && !pf_archive_read(r->in, block, 0, &skin, sizeof skin, r->error)) return false;
    r->exact &= skin == sim->model.world.grains.neighbours.skin;
    if (!read_particles(r)) return false;
    upload_particles(sim);
    if (!restore_pairs(r) || (sim->spec.fluid.present && !restore_coupling(r)) ||
        (sim->device.world.grains.exits && !restore_exits(r)))
        return false;
    /* Seating has left its marks on the particles. */
    upload_particles(sim);
    return (r->exact || pf_list_neighbours(&sim->device, r->error)) &&
           pf_sim_load_grains(sim, r->exact ? PF_AS_WOKEN : PF_AFRESH, r->error);
}

bool pf_checkpoint_restore(const pf_archive *in, pf_sim *sim, pf_warnings *warnings,
                           pf_error *error) {
    char *version = pf_archive_text(in, "version", error);
    if (!version) return false;
    restoration r = {in, sim, strcmp(version, PF_VERSION) == 0, error};
    int64_t step;
    bool ok = pf_checkpoint_step(in, &step, error) &&
              pf_restore_controls(in, sim, step, warnings, error) &&
              (!sim->feeds || restore_roster(&r)) && pf_sim_allocate(sim, error) &&
              pf_restore_applied_loads(in, sim, error) && restore_monitor(&r) &&
              pf_restore_averages(in, sim, error) && (!sim->spec.wall_count || restore_walls(&r));
    for (int k = 0; ok && sim->spec.fluid.present && k < PF_Q; k++) ok = restore_populations(&r, k);
    ok = ok && (!sim->model.world.grains.count || restore_particles(&r));
    if (ok && !r.exact)
        pf_warn(warnings,
                "the checkpoint is from another build of pebbleflow (version %.32s), so the run "
                "goes on from its state, but not bit for bit as that build would",
                version);
    free(version);
    return ok && pf_device_wait(&sim->device, error);
}
