/* A particle's window of nodes, and how the coupling kernels share out their work. */
#ifndef PF_KERNELS_COUPLING_WINDOW_H
#define PF_KERNELS_COUPLING_WINDOW_H

#include "kernels/fluid/routes.h"
#include "kernels/math/team.h"
#include "kernels/state/world.h"

/* Cells squared, added to every squared distance so that a node on a control point is finite. */
#define PF_DISTANCE_FLOOR 1e-4F

/* Each coupling kernel has an item for each particle and direction. */
typedef struct {
    int32_t particle, k;
    int64_t segment;
    pf_team team;
} pf_task;

PF_HOT pf_task pf_task_of(const pf_world *world, int64_t item) {
    pf_task task;
    /* In the order of the neighbour grid, so that particles handled together share cache lines. */
    task.particle = world->grains.neighbours.order[(uint32_t)item / PF_LINK_DIRECTIONS];
    task.k = (int32_t)((uint32_t)item % PF_LINK_DIRECTIONS) + 1;
    task.segment = (int64_t)task.particle * PF_LINK_DIRECTIONS + task.k - 1;
    task.team = pf_team_of(world->coupling.team);
    return task;
}

/* Whole vectors of them. */
PF_HOT int32_t pf_word_count(const pf_window *window) {
    return (window->side * window->side * window->words_per_row + PF_MAX_LANES - 1) & -PF_MAX_LANES;
}

/* Kernels that have no use for the direction deal out a window's words, a vector at a time. */
PF_HOT int32_t pf_first_word_of(pf_task task) {
    return ((task.k - 1) * task.team.size + task.team.member) * PF_LANES;
}
PF_HOT int32_t pf_word_stride(pf_task task) {
    return PF_LINK_DIRECTIONS * task.team.size * PF_LANES;
}

typedef struct {
    pf_wint x, y, z;
} pf_nodes;

/* n / d for 0 <= n < 2^22, where the rounding of a float cannot reach the next whole number. */
PF_HOT pf_wint pf_divide_small(pf_wint n, int32_t d) {
    return pf_to_wint((pf_to_wide(n) + 0.5F) * (1.0F / (float)d));
}

/* The node of the lowest bit of each word from `word` on. */
PF_HOT pf_nodes pf_word_nodes(const pf_window *window, int32_t word) {
    const pf_wint words = word + pf_lane_numbers();
    const pf_wint row =
        window->words_per_row == 1 ? words : pf_divide_small(words, window->words_per_row);
    const pf_wint z = pf_divide_small(row, window->side);
    const pf_nodes nodes = {32 * (words - row * window->words_per_row), row - z * window->side, z};
    return nodes;
}

PF_HOT int32_t pf_link_capacity(const pf_window *window, int k) {
    return k < 7 ? window->axis_capacity : window->diagonal_capacity;
}

PF_HOT int64_t pf_first_link(const pf_window *window, int k) {
    const int64_t axes = k < 7 ? k - 1 : 6;
    return window->first_link + axes * window->axis_capacity +
           (k - 1 - axes) * window->diagonal_capacity;
}

/* Brings a coordinate that is less than a box length outside back in, along a periodic axis. */
PF_HOT pf_wint pf_wrap_nodes(const pf_world *world, pf_wint x, int axis) {
    if (!pf_is_periodic(&world->box, axis)) return x;
    const int32_t size = world->lattice.size[axis];
    return x + (PF_MASK(x < 0) & size) - (PF_MASK(x >= size) & size);
}

typedef struct {
    pf_wint cell; /* 0 where it is not in the box */
    pf_wint in_box;
} pf_cells;

/* The cells at the given nodes, counted from a window's corner. */
PF_HOT pf_cells pf_box_cells(const pf_world *world, const pf_placement *at, pf_wint x, pf_wint y,
                             pf_wint z, bool at_face) {
    const int32_t *size = world->lattice.size;
    pf_cells cells;
    cells.in_box = pf_splat_int(-1);
    x += at->origin[0];
    y += at->origin[1];
    z += at->origin[2];
    if (at_face) {
        x = pf_wrap_nodes(world, x, 0);
        y = pf_wrap_nodes(world, y, 1);
        z = pf_wrap_nodes(world, z, 2);
        cells.in_box = PF_MASK((x | y | z) >= 0) & PF_MASK(x < size[0]) & PF_MASK(y < size[1]) &
                       PF_MASK(z < size[2]);
        x &= cells.in_box;
        y &= cells.in_box;
        z &= cells.in_box;
    }
    cells.cell = x + size[0] * (y + size[1] * z);
    return cells;
}

PF_HOT pf_wint pf_is_fluid(const pf_lattice *lattice, pf_cells cells) {
    const pf_wint words = pf_gather_int(lattice->solid_bits[0], cells.cell >> 5);
    return cells.in_box & PF_MASK((words >> (cells.cell & 31) & 1) == 0);
}

/* For nodes of the window itself. */
PF_HOT pf_cells pf_window_cells(const pf_world *world, const pf_placement *at, pf_wint x, pf_wint y,
                                pf_wint z) {
    return pf_box_cells(world, at, x, y, z, at->at_face);
}

/* The cell at one node of a window, or -1 outside the box. */
PF_HOT int32_t pf_window_cell(const pf_world *world, const pf_placement *at, int32_t x, int32_t y,
                              int32_t z) {
    const pf_cells cells =
        pf_window_cells(world, at, pf_splat_int(x), pf_splat_int(y), pf_splat_int(z));
    return PF_LANE(cells.in_box, 0) ? PF_LANE(cells.cell, 0) : -1;
}

PF_HOT pf_wide3 pf_arm_to(const pf_placement *at, pf_wint x, pf_wint y, pf_wint z) {
    return pf_w3(pf_to_wide(x) - at->centre.x, pf_to_wide(y) - at->centre.y,
                 pf_to_wide(z) - at->centre.z);
}

PF_HOT pf_wide3 pf_rigid_velocity(pf_float3 velocity, pf_float3 spin, pf_wide3 arm) {
    return pf_w3_add(pf_splat3(velocity), pf_w3_cross(pf_splat3(spin), arm));
}

#endif
