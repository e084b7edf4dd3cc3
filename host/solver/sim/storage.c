#include "host/solver/sim/storage.h"

#include <stdlib.h>

#include "host/solver/device/neighbours.h"
#include "host/solver/device/working_set.h"
#include "host/solver/model/controls.h"
#include "host/solver/sim/sampling.h"
#include "host/solver/sim/walls.h"
#include "kernels/dem/surface_loads.h"
#include "kernels/fluid/totals.h"

enum { LINKS_PER_THREAD = 8, THREADS_TO_FILL_A_CARD = 1 << 15 };

/* With more particles than this, one block would be slower than the launches that it saves. */
enum { FEW_PARTICLES = 32 };

/* Threads for each segment on a GPU: a few links each, and fewer while the card has threads idle.
 */
static int32_t link_team(const pf_model *model) {
    const int64_t segments = (int64_t)model->world.grains.count * PF_LINK_DIRECTIONS,
                  links = segments ? model->link_count / segments : 0;
    int32_t team = PF_WARP / 4;
    while (team < PF_WIDEST_TEAM && (links > team * LINKS_PER_THREAD ||
                                     (links > team && segments * team < THREADS_TO_FILL_A_CARD)))
        team *= 2;
    return team;
}

static void allocate_lattice(pf_device *device, const pf_model *model) {
    pf_lattice *lattice = &device->world.lattice;
    PF_NEW_ARRAY(device, lattice->populations, model->population_count, NULL);
    PF_NEW_ARRAY(device, lattice->routing, 1, model->routing);
    PF_NEW_ARRAY(device, lattice->samples,
                 lattice->cells < PF_SAMPLE_CELLS ? lattice->cells : PF_SAMPLE_CELLS, NULL);
    if (!model->scales.particles && !device->world.walls.count) return;
    PF_NEW_ARRAY(device, lattice->owner, (size_t)lattice->cells + PF_MAX_LANES, NULL);
    const size_t words = (size_t)lattice->cells / 32 + 1 + PF_SOLID_MARGIN;
    int32_t *bits = pf_device_array(device, PF_SOLID_MARGIN + 3 * words, sizeof *bits, NULL);
    for (int axis = 0; bits && axis < 3; axis++)
        lattice->solid_bits[axis] = bits + PF_SOLID_MARGIN + axis * words;
}

static void allocate_coupling(pf_device *device, const pf_model *model) {
    pf_coupling *coupling = &device->world.coupling;
    const size_t count = device->world.grains.count, segments = count * PF_LINK_DIRECTIONS;
    PF_NEW_ARRAY(device, coupling->windows, count, model->windows);
    for (int parity = 0; parity < 2; parity++) {
        PF_NEW_ARRAY(device, coupling->placements[parity], count, NULL);
        PF_NEW_ARRAY(device, coupling->masks[parity], model->word_count, NULL);
    }
    PF_NEW_ARRAY(device, coupling->flips, model->word_count, NULL);
    PF_NEW_ARRAY(device, coupling->points, model->turned_point_count, NULL);
    PF_NEW_ARRAY(device, coupling->corrections, count, NULL);
    if (device->world.lattice.collision.regularised)
        PF_NEW_ARRAY(device, coupling->swept, count, NULL);
    PF_NEW_ARRAY(device, coupling->link_counts, segments, NULL);
    PF_NEW_ARRAY(device, coupling->link_sums, segments * PF_LINK_SUMS, NULL);
    PF_NEW_ARRAY(device, coupling->link_nodes, model->link_count, NULL);
    PF_NEW_ARRAY(device, coupling->link_fractions, model->link_count, NULL);
    PF_NEW_ARRAY(device, coupling->link_values, model->link_count, NULL);
    PF_NEW_ARRAY(device, coupling->link_frictions, model->link_count, NULL);
}

static void free_coupling(pf_device *device) {
    const pf_coupling *coupling = &device->world.coupling;
    PF_FREE_ARRAYS(device, coupling->windows, coupling->placements[0], coupling->placements[1],
                   coupling->masks[0], coupling->masks[1], coupling->flips, coupling->points,
                   coupling->corrections, coupling->swept, coupling->link_counts,
                   coupling->link_sums, coupling->link_nodes, coupling->link_fractions,
                   coupling->link_values, coupling->link_frictions);
}

static void allocate_shapes(pf_device *device, const pf_model *model) {
    pf_grains *grains = &device->world.grains;
    PF_NEW_ARRAY(device, grains->points, model->point_count, model->points);
    if (model->patch_count) {
        PF_NEW_ARRAY(device, grains->patches, model->patch_count, model->patches);
        PF_NEW_ARRAY(device, grains->probes, model->probe_count, model->probes);
    }
    PF_NEW_ARRAY(device, grains->pairings,
                 (size_t)grains->law.materials * (grains->law.materials - 1), model->pairings);
}

static void allocate_steering(pf_device *device, const pf_model *model) {
    const int32_t count = model->world.grains.count;
    pf_steering *steering = calloc((size_t)count + 1, sizeof *steering);
    device->out_of_memory |= !steering;
    for (int32_t id = 0; steering && id < count; id++)
        steering[id] = model->steering[model->group_of[id]];
    PF_NEW_ARRAY(device, device->world.schedule.steering, count, steering);
    free(steering);
}

/* All whose size goes with the particles that are present. */
static void allocate_roster(pf_device *device, const pf_model *model) {
    pf_world *world = &device->world;
    pf_grains *grains = &world->grains;
    const bool wide = world->lattice.on_card, wet = world->lattice.cells > 0;
    grains->count = model->world.grains.count;
    device->moves_few = wide && grains->count <= FEW_PARTICLES && !world->walls.count;
    world->coupling.team = wide && wet ? link_team(model) : 1;
    PF_NEW_ARRAY(device, world->chunk_loads,
                 ((size_t)PF_FACES + world->walls.count) * pf_surface_chunks(world), NULL);
    if (!model->scales.particles) return;
    PF_NEW_ARRAY(device, grains->bodies, grains->count, model->bodies);
    PF_NEW_ARRAY(device, grains->particles, grains->count, model->particles);
    if (world->box.exits) {
        PF_NEW_ARRAY(device, grains->exits, grains->count, NULL);
        PF_NEW_ARRAY(device, grains->last_states, grains->count, NULL);
    }
    if (world->schedule.steers_particles) allocate_steering(device, model);
    pf_allocate_neighbours(device);
    pf_allocate_working_set(device);
    if (wet) allocate_coupling(device, model);
}

void pf_reallocate_roster(pf_device *device, const pf_model *model) {
    const pf_world *world = &device->world;
    const pf_grains *grains = &world->grains;
    device->backend->forget(device->backend);
    PF_FREE_ARRAYS(device, world->chunk_loads, grains->bodies, grains->particles, grains->exits,
                   grains->last_states, world->schedule.steering);
    pf_free_neighbours(device);
    pf_free_working_set(device);
    free_coupling(device);
    allocate_roster(device, model);
}

static void allocate_schedule(pf_device *device, const pf_model *model) {
    pf_schedule *schedule = &device->world.schedule;
    PF_NEW_ARRAY(device, schedule->courses, schedule->count, model->courses);
    PF_NEW_ARRAY(device, schedule->rows, (size_t)model->course_row_count + 1, model->course_rows);
    PF_NEW_ARRAY(device, schedule->values, schedule->count, NULL);
    if (pf_may_change(model, PF_DRIVING_COURSE))
        PF_NEW_ARRAY(device, device->world.lattice.driving, 1, NULL);
}

void pf_reallocate_schedule(pf_device *device, const pf_model *model) {
    const pf_schedule before = device->world.schedule;
    device->backend->forget(device->backend);
    PF_FREE_ARRAYS(device, before.courses, before.rows, before.values,
                   device->world.lattice.driving);
    device->world.schedule = model->world.schedule;
    device->world.schedule.steering = before.steering;
    allocate_schedule(device, model);
}

void pf_allocate_state(pf_device *device, const pf_model *model, bool wide) {
    pf_world *world = &device->world;
    *world = model->world;
    world->lattice.on_card = wide;
    const pf_monitor monitor = pf_fresh_monitor();
    PF_NEW_ARRAY(device, world->monitor, 1, &monitor);
    PF_NEW_ARRAY(device, world->lattice.chunk_totals, pf_cell_chunks(world), NULL);
    PF_NEW_ARRAY(device, world->lattice.totals, 1, NULL);
    PF_NEW_ARRAY(device, world->loads, (size_t)PF_FACES + world->walls.count, NULL);
    if (world->box.travel.stride) PF_NEW_ARRAY(device, world->coupling.end_density, 1, NULL);
    if (world->schedule.count) allocate_schedule(device, model);
    if (world->lattice.cells) allocate_lattice(device, model);
    if (world->walls.count) pf_allocate_walls(device, model);
    if (world->averages.plan.interval) pf_allocate_averages(device, model);
    if (model->scales.particles) allocate_shapes(device, model);
    allocate_roster(device, model);
}
