/* Where a particle's window stands on the lattice, and its control points in the world's axes. */
#ifndef PF_KERNELS_COUPLING_PLACING_H
#define PF_KERNELS_COUPLING_PLACING_H

#include "kernels/coupling/window.h"

PF_FN void pf_turn_points(const pf_world *world, int32_t id, pf_quat orientation) {
    const pf_body *body = &world->grains.bodies[id];
    const pf_mat turn = pf_mat_scale(body->size, pf_rotation(orientation));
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

PF_FN void pf_centre_window(const pf_world *world, int32_t id, pf_vec position, pf_placement *at) {
    const int32_t side = world->coupling.windows[id].side, reach = side / 2 - 1;
    double centre[3];
    PF_UNROLL
    for (int axis = 0; axis < 3; axis++) {
        const int32_t size = world->lattice.size[axis];
        /* Nodes sit at cell centres. A prescribed particle may be far outside the box. */
        const double x =
            pf_clamp(pf_wrapped(&world->box, position, axis) - 0.5, -side, size + side);
        const int32_t origin = (int32_t)floor(x) - reach;
        at->changed |= origin != at->origin[axis];
        at->origin[axis] = origin;
        centre[axis] = x - origin;
    }
    at->centre = pf_narrow(pf_from(centre));
    at->at_face = pf_reaches_face(world, at, side);
}

/* Prepares the placement for the step of this parity. A particle at rest keeps its nodes. */
PF_FN void pf_place_window(const pf_world *world, int32_t id, pf_stance stance, pf_screw motion,
                           int parity) {
    const double unnoticed = 1e-4; /* cells */
    pf_particle *particle = &world->grains.particles[id];
    pf_placement at = world->coupling.placements[1 - parity][id];
    at.velocity = pf_narrow(motion.linear);
    at.spin = pf_narrow(motion.angular);
    at.changed = at.shares_nodes = 0;
    at.keeps_fractions = at.still = particle->unplaced_travel < unnoticed;
    if (!at.still) {
        particle->unplaced_travel = 0;
        pf_centre_window(world, id, stance.position, &at);
        pf_turn_points(world, id, stance.orientation);
    }
    world->coupling.placements[parity][id] = at;
}

/* An item a particle: its placement when no node belongs to any particle yet. */
PF_FN void pf_start_windows(const pf_world *world, int64_t item, int parity) {
    pf_particle *particle = &world->grains.particles[item];
    particle->unplaced_travel = 1;
    pf_place_window(world, (int32_t)item, pf_stance_of(particle),
                    pf_screw_of(particle->velocity, particle->spin), parity);
    world->coupling.placements[parity][item].changed = 1;
}

#endif
