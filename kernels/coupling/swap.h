/* Nodes that change sides under the wall model. Beside a thin boundary layer a node does not move
   with the surface, so the one that a particle covers brings momentum, and the one that it leaves
   takes some. The particle is given the balance. Without it, one that moves through the lattice has
   far less drag than one held in a stream. */
#ifndef PF_KERNELS_COUPLING_SWAP_H
#define PF_KERNELS_COUPLING_SWAP_H

#include "kernels/coupling/refill.h"
#include "kernels/coupling/wall_model.h"
#include "kernels/fluid/cell.h"

PF_FN pf_wide3 pf_arriving_velocity(const pf_lattice *lattice, int32_t cell, int parity) {
    const pf_node node = pf_node_of(lattice, cell);
    pf_wide3 momentum = pf_w3_zero();
    for (int k = 1; k < PF_Q; k++)
        momentum = pf_w3_add_scaled(momentum, pf_splat(-pf_arriving(lattice, node, k, parity)),
                                    pf_splat3(pf_direction(k)));
    return momentum;
}

PF_FN pf_wide3 pf_slip_at_node(const pf_world *world, int32_t id, pf_wide3 arm, int parity) {
    const pf_lattice *lattice = &world->lattice;
    const pf_outer_site site = pf_outer_site_of(world, &world->coupling.windows[id],
                                                &world->coupling.placements[parity][id], arm);
    const int32_t cell = PF_LANE(site.node.cell, 0);
    if (!PF_LANE(site.node.in_box, 0) || pf_shared_read(&lattice->owner[cell]) != PF_FLUID)
        return pf_w3_zero();
    return pf_slip_velocity(&lattice->collision, &site,
                            pf_arriving_velocity(lattice, cell, parity));
}

PF_FN void pf_add_swept(int64_t sums[3], pf_wide3 v) {
    pf_atomic_add_long(&sums[0], (int64_t)(PF_FIXED_POINT * PF_LANE(v.x, 0)));
    pf_atomic_add_long(&sums[1], (int64_t)(PF_FIXED_POINT * PF_LANE(v.y, 0)));
    pf_atomic_add_long(&sums[2], (int64_t)(PF_FIXED_POINT * PF_LANE(v.z, 0)));
}

/* The links' exchange already allows for the share that moves with the surface. */
PF_FN pf_wide3 pf_swept_momentum(const pf_lattice *lattice, int32_t cell, pf_wide3 carried,
                                 bool covered, int parity) {
    return pf_w3_scale(pf_splat(covered ? 1 : -1),
                       pf_w3_sub(pf_arriving_velocity(lattice, cell, parity), carried));
}

PF_FN void pf_sweep_up(const pf_lattice *lattice, pf_swept *swept, int32_t cell, pf_wide3 arm,
                       pf_wide3 carried, bool covered, int parity) {
    const pf_wide3 gained = pf_swept_momentum(lattice, cell, carried, covered, parity);
    pf_add_swept(swept->linear, gained);
    pf_add_swept(swept->angular, pf_w3_cross(arm, gained));
}

PF_FN void pf_swap_node(const pf_world *world, int32_t id, int32_t x, int32_t y, int32_t z,
                        bool covered, int parity) {
    const pf_lattice *lattice = &world->lattice;
    const pf_placement *at = &world->coupling.placements[parity][id];
    const int32_t cell = pf_window_cell(world, at, x, y, z);
    if (cell < 0 || pf_shared_read(&lattice->owner[cell]) != (covered ? (int32_t)PF_FLUID : id))
        return;
    const pf_wide3 arm = pf_arm_to(at, pf_splat_int(x), pf_splat_int(y), pf_splat_int(z)),
                   carried = pf_rigid_velocity(at->velocity, at->spin, arm);
    if (!covered)
        pf_release_node(world, cell, pf_w3_add(carried, pf_slip_at_node(world, id, arm, parity)),
                        parity);
    pf_sweep_up(lattice, &world->coupling.swept[id], cell, arm, carried, covered, parity);
}

/* A node of a window that has changed sides. */
typedef struct {
    int32_t x, y, z;
    bool covered;
} pf_flip;

/* A walk over a task's share of those. */
typedef struct {
    const pf_window *window;
    const int32_t *flips, *mask;
    int32_t word, end, gap; /* the gap is from the end of one of its vectors to the next */
    uint32_t left;          /* the bits of `word` that are still to come */
} pf_flips;

PF_HOT pf_flips pf_flips_of(const pf_world *world, pf_task task, int32_t first_word, int parity) {
    const pf_window *window = &world->coupling.windows[task.particle];
    pf_flips walk = {window,
                     world->coupling.flips + window->first_word,
                     world->coupling.masks[parity] + window->first_word,
                     first_word,
                     pf_word_count(window),
                     pf_word_stride(task) - PF_LANES,
                     0};
    if (walk.word < walk.end) walk.left = (uint32_t)walk.flips[walk.word];
    return walk;
}

PF_HOT bool pf_next_flip(pf_flips *walk, pf_flip *node) {
    while (!walk->left) {
        if (++walk->word % PF_LANES == 0) walk->word += walk->gap;
        if (walk->word >= walk->end) return false;
        walk->left = (uint32_t)walk->flips[walk->word];
    }
    const pf_nodes first = pf_word_nodes(walk->window, walk->word);
    const int bit = pf_lowest_bit(walk->left);
    walk->left &= walk->left - 1;
    node->x = PF_LANE(first.x, 0) + bit, node->y = PF_LANE(first.y, 0),
    node->z = PF_LANE(first.z, 0);
    node->covered = walk->mask[walk->word] >> bit & 1;
    return true;
}

/* After the links have returned, and before the nodes are claimed. */
PF_FN void pf_swap_nodes(const pf_world *world, int64_t item, int parity) {
    const pf_task task = pf_task_of(world, item);
    if (!world->coupling.placements[parity][task.particle].changed) return;
    pf_flip node;
    for (pf_flips flips = pf_flips_of(world, task, pf_first_word_of(task), parity);
         pf_next_flip(&flips, &node);)
        pf_swap_node(world, task.particle, node.x, node.y, node.z, node.covered, parity);
}

#endif
