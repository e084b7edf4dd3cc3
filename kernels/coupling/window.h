/* A particle's window of nodes, and how the coupling kernels share out their work. */
#ifndef PF_KERNELS_COUPLING_WINDOW_H
#define PF_KERNELS_COUPLING_WINDOW_H

#include "kernels/fluid/routes.h"
#include "kernels/state/world.h"

/* Cells squared, added to every squared distance so that a node on a control point is finite. */
#define PF_DISTANCE_FLOOR 1e-4F

/* Each coupling kernel has an item for each particle, direction and member of a team. */
typedef struct {
    int32_t particle, k, member;
    int64_t segment;
} pf_task;

PF_HOT pf_task pf_task_of(const pf_world *world, int64_t item) {
    const uint32_t team = (uint32_t)world->coupling.team, place = (uint32_t)item / team;
    pf_task task;
    /* In the order of the neighbour grid, so that particles handled together share cache lines. */
    task.particle = world->grains.neighbours.order[place / PF_LINK_DIRECTIONS];
    task.k = (int32_t)(place % PF_LINK_DIRECTIONS) + 1;
    task.member = (int32_t)((uint32_t)item - place * team);
    task.segment = (int64_t)task.particle * PF_LINK_DIRECTIONS + task.k - 1;
    return task;
}

typedef struct {
    int32_t begin, end;
} pf_range;

/* Part `part` of `parts` of the range from `begin` to `end`. */
PF_HOT pf_range pf_share_of(int32_t begin, int32_t end, int32_t part, int32_t parts) {
    const int32_t each = (end - begin + parts - 1) / parts, first = begin + part * each;
    const pf_range range = {first < end ? first : end, first + each < end ? first + each : end};
    return range;
}

/* For kernels that have no use for the direction: the task's part of the window's rows. */
PF_HOT pf_range pf_rows_of(const pf_world *world, pf_task task) {
    const int32_t side = world->coupling.windows[task.particle].side, team = world->coupling.team;
    return pf_share_of(0, side * side, (task.k - 1) * team + task.member,
                       PF_LINK_DIRECTIONS * team);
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
    const pf_wint words = pf_gather_int(lattice->solid_bits, cells.cell >> 5);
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

PF_FN pf_float3 pf_narrow(pf_vec v) {
    const pf_float3 narrow = {(float)v.x, (float)v.y, (float)v.z};
    return narrow;
}

PF_FN void pf_turn_points(const pf_world *world, int32_t id) {
    const pf_body *body = &world->grains.bodies[id];
    const pf_mat turn =
        pf_mat_scale(body->size, pf_rotation(world->grains.particles[id].orientation));
    for (int i = 0; i < body->point_count; i++) {
        const pf_control_point point = world->grains.points[body->first_point + i];
        const pf_float3 centre = pf_narrow(pf_apply(turn, point.centre));
        const pf_turned_point turned = {centre.x, centre.y, centre.z,
                                        (float)(point.weight * body->size * body->size)};
        world->coupling.points[world->coupling.windows[id].first_point + i] = turned;
    }
}

PF_FN bool pf_reaches_face(const pf_world *world, const pf_placement *at, int32_t side) {
    bool reaches = false;
    PF_UNROLL
    for (int axis = 0; axis < 3; axis++)
        reaches |= at->origin[axis] < 1 || at->origin[axis] + side >= world->lattice.size[axis];
    return reaches;
}

PF_FN void pf_centre_window(const pf_world *world, int32_t id, pf_placement *at) {
    const int32_t side = world->coupling.windows[id].side, reach = side / 2 - 1;
    double centre[3];
    PF_UNROLL
    for (int axis = 0; axis < 3; axis++) {
        const int32_t size = world->lattice.size[axis];
        /* Nodes sit at cell centres. A prescribed particle may be far outside the box. */
        const double x =
            pf_clamp(pf_wrapped(&world->box, world->grains.particles[id].position, axis) - 0.5,
                     -side, size + side);
        const int32_t origin = (int32_t)floor(x) - reach;
        at->changed |= origin != at->origin[axis];
        at->origin[axis] = origin;
        centre[axis] = x - origin;
    }
    at->centre = pf_narrow(pf_from(centre));
    at->at_face = pf_reaches_face(world, at, side);
}

/* Prepares the placement for the step of this parity. A particle at rest keeps its nodes. */
PF_FN void pf_place_window(const pf_world *world, int32_t id, int parity) {
    const double unnoticed = 1e-4; /* cells */
    pf_particle *particle = &world->grains.particles[id];
    pf_placement at = world->coupling.placements[1 - parity][id];
    at.velocity = pf_narrow(particle->velocity);
    at.spin = pf_narrow(particle->spin);
    at.changed = at.shares_nodes = 0;
    at.still = particle->unplaced_travel < unnoticed;
    if (!at.still) {
        particle->unplaced_travel = 0;
        pf_centre_window(world, id, &at);
        pf_turn_points(world, id);
    }
    world->coupling.placements[parity][id] = at;
}

/* An item a particle: its placement when no node belongs to any particle yet. */
PF_FN void pf_start_windows(const pf_world *world, int64_t item, int parity) {
    world->grains.particles[item].unplaced_travel = 1;

    pf_place_window(world, (int32_t)item, parity);
    world->coupling.placements[parity][item].changed = 1;
}

#endif
