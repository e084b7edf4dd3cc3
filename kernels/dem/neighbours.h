/* The broad phase: a hashed cell list with a skin. The back end sorts and scans between these. */
#ifndef PF_KERNELS_DEM_NEIGHBOURS_H
#define PF_KERNELS_DEM_NEIGHBOURS_H

#include <string.h>

#include "kernels/dem/slots.h"

/* A particle's cell along an axis, and how many box lengths from the box it has travelled. */
typedef struct {
    int32_t cell, laps;
} pf_grid_place;

PF_FN pf_grid_place pf_grid_place_of(const pf_world *world, pf_vec position, int axis) {
    const double size = pf_at(world->box.size, axis), x = pf_wrapped(&world->box, position, axis);
    const int32_t cells = world->grains.neighbours.grid[axis];
    const pf_grid_place place = {(int32_t)pf_clamp(x / size * cells, 0, cells - 1),
                                 (int32_t)floor((pf_at(position, axis) - x) / size + 0.5)};
    return place;
}

/* Row by row, so that sorted particles are also near each other in the lattice's memory. */
PF_FN int32_t pf_bucket_of(const pf_neighbours *list, const int32_t cell[3]) {
    return (int32_t)((cell[0] + list->grid[0] * (cell[1] + (int64_t)list->grid[1] * cell[2])) %
                     list->buckets);
}

/* An item a particle. */
PF_FN void pf_key_particles(const pf_world *world, int64_t item, int argument) {
    (void)argument;
    const pf_neighbours *list = &world->grains.neighbours;
    pf_particle *particle = &world->grains.particles[item];
    int32_t cell[3];
    for (int axis = 0; axis < 3; axis++)
        cell[axis] = pf_grid_place_of(world, particle->position, axis).cell;
    list->keys[item] = pf_bucket_of(list, cell);
    list->order[item] = (int32_t)item;
    particle->listed_at = particle->position;
}

PF_FN int32_t pf_first_not_below(const int32_t *sorted, int32_t count, int64_t key) {
    int32_t low = 0;
    while (low < count) {
        const int32_t middle = low + (count - low) / 2;
        if (sorted[middle] < key)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

/* An item a bucket, and one more. */
PF_FN void pf_index_buckets(const pf_world *world, int64_t item, int argument) {
    (void)argument;
    const pf_neighbours *list = &world->grains.neighbours;
    list->bucket_starts[item] = pf_first_not_below(list->keys, world->grains.count, item);
}

/* An item a particle: copies its pairs aside, so that their history outlives the new list. */
PF_FN void pf_keep_pairs(const pf_world *world, int64_t item, int argument) {
    (void)argument;
    const pf_neighbours *list = &world->grains.neighbours;
    list->old_pair_starts[item + 1] = list->pair_starts[item + 1];
    for (int32_t p = list->pair_starts[item]; p < list->pair_starts[item + 1]; p++)
        list->old_pairs[p] = list->pairs[p];
}

/* The first entry of the same two in the old list, or NULL. */
PF_FN const pf_pair *pf_old_pair(const pf_neighbours *list, const pf_pair *fresh) {
    for (int32_t p = list->old_pair_starts[fresh->first];
         p < list->old_pair_starts[fresh->first + 1]; p++) {
        const pf_pair *old = &list->old_pairs[p];
        if (old->second == fresh->second && old->image[0] == fresh->image[0] &&
            old->image[1] == fresh->image[1] && old->image[2] == fresh->image[2])
            return old;
    }
    return NULL;
}

PF_FN int32_t pf_slots_for(const pf_grains *grains, const pf_pair *fresh) {
    if (pf_is_convex_pair(grains, fresh)) return 1;
    const pf_pair *old = pf_old_pair(&grains->neighbours, fresh);
    return !old ? PF_FEWEST_SLOTS : old->crowded ? 2 * old->slots : old->slots;
}

PF_FN void pf_write_pair(const pf_neighbours *list, int32_t place, const pf_pair *fresh,
                         int32_t slots) {
    const pf_pair *old = pf_old_pair(list, fresh);
    for (int32_t slot = 0; slot < slots; slot++)
        list->pairs[place + slot] = old && slot < old->slots ? old[slot] : *fresh;
    list->pairs[place].slots = slots;
    list->pairs[place].crowded = 0;
}

/* One particle's search. It counts its pairs, and writes them too if `write` is set. */
typedef struct {
    pf_pair candidate;
    int32_t found;
    bool write;
} pf_search;

PF_FN void pf_consider_pair(const pf_world *world, pf_search *search) {
    const pf_grains *grains = &world->grains;
    const pf_neighbours *list = &grains->neighbours;
    const pf_pair *pair = &search->candidate;
    if (pf_bounding_gap(world, pair) >= grains->law.lubrication_range + list->skin) return;
    const int32_t slots = pf_slots_for(grains, pair);
    if (search->write)
        pf_write_pair(list, list->pair_starts[pair->first] + search->found, pair, slots);
    search->found += slots;
}

/* A pair is listed by the lower id, unless one is too large for the grid: then by the larger, as
   only that one looks far enough. */
PF_FN bool pf_lists_pair(const pf_grains *grains, int32_t id, int32_t other) {
    const double own = pf_max(grains->bodies[id].radius, grains->neighbours.grid_radius),
                 its = pf_max(grains->bodies[other].radius, grains->neighbours.grid_radius);
    return own > its || (own == its && id < other);
}

/* Cells to search each way: 1, unless the particle is large or the box is narrower than a cell. */
PF_FN int32_t pf_cells_in_reach(const pf_world *world, int32_t id, int axis) {
    const pf_grains *grains = &world->grains;
    const pf_neighbours *list = &grains->neighbours;
    const double range = 2 * pf_max(grains->bodies[id].radius, list->grid_radius) +
                         grains->law.lubrication_range + list->skin;
    const double cells = ceil(range * list->grid[axis] / pf_at(world->box.size, axis) - 1e-9);
    return (int32_t)(pf_is_periodic(&world->box, axis) ? cells : pf_min(cells, list->grid[axis]));
}

/* `wanted` is a cell of the grid continued beyond the box. */
PF_FN void pf_search_cell(const pf_world *world, pf_search *search, const int32_t wanted[3],
                          const pf_grid_place home[3]) {
    const pf_neighbours *list = &world->grains.neighbours;
    int32_t cell[3], laps[3];
    for (int axis = 0; axis < 3; axis++) {
        const int32_t cells = list->grid[axis];
        cell[axis] = (wanted[axis] % cells + cells) % cells;
        if (cell[axis] != wanted[axis] && !pf_is_periodic(&world->box, axis)) return;
        laps[axis] = (wanted[axis] - cell[axis]) / cells + home[axis].laps;
    }
    const int32_t bucket = pf_bucket_of(list, cell);
    for (int32_t place = list->bucket_starts[bucket]; place < list->bucket_starts[bucket + 1];
         place++) {
        const int32_t other = list->order[place];
        bool here = pf_lists_pair(&world->grains, search->candidate.first, other);
        for (int axis = 0; axis < 3 && here; axis++) {
            const pf_grid_place its =
                pf_grid_place_of(world, world->grains.particles[other].position, axis);
            here = its.cell == cell[axis];
            search->candidate.image[axis] = laps[axis] - its.laps;
        }
        search->candidate.second = other;
        if (here) pf_consider_pair(world, search);
    }
}

/* An item a particle. With `write` 0 it leaves its count in pair_starts, to be scanned. */
PF_FN void pf_find_pairs(const pf_world *world, int64_t item, int write) {
    const pf_neighbours *list = &world->grains.neighbours;
    pf_search search;
    memset(&search, 0, sizeof search);
    search.write = write;
    search.candidate.first = (int32_t)item;
    for (int face = 0; face < PF_FACES; face++) {
        search.candidate.second = -1 - face;
        if (world->box.faces[face] != PF_FACE_PERIODIC) pf_consider_pair(world, &search);
    }
    pf_grid_place home[3];
    int32_t cell[3], reach[3];
    for (int axis = 0; axis < 3; axis++) {
        home[axis] = pf_grid_place_of(world, world->grains.particles[item].position, axis);
        reach[axis] = pf_cells_in_reach(world, (int32_t)item, axis);
    }
    for (cell[2] = home[2].cell - reach[2]; cell[2] <= home[2].cell + reach[2]; cell[2]++)
        for (cell[1] = home[1].cell - reach[1]; cell[1] <= home[1].cell + reach[1]; cell[1]++)
            for (cell[0] = home[0].cell - reach[0]; cell[0] <= home[0].cell + reach[0]; cell[0]++)
                pf_search_cell(world, &search, cell, home);
    if (!write) list->pair_starts[item] = search.found;
}

/* An item a pair. Pairs with a face sort last. */
PF_FN void pf_key_pairs(const pf_world *world, int64_t item, int argument) {
    (void)argument;
    const pf_neighbours *list = &world->grains.neighbours;
    const int32_t second = list->pairs[item].second;
    list->backlink_keys[item] = second < 0 ? world->grains.count : second;
    list->backlinks[item] = (int32_t)item;
}

/* An item a particle, and one more. */
PF_FN void pf_index_backlinks(const pf_world *world, int64_t item, int pair_count) {
    const pf_neighbours *list = &world->grains.neighbours;
    list->backlink_starts[item] = pf_first_not_below(list->backlink_keys, pair_count, item);
    list->gathered[item] = false;
}

#endif
