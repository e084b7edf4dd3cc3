/* The kernels that take one pair each, and the sum of pair forces on a particle. */
#ifndef PF_KERNELS_DEM_PAIRS_H
#define PF_KERNELS_DEM_PAIRS_H

#include "kernels/dem/contact_law.h"
#include "kernels/dem/proximity.h"
#include "kernels/world.h"

PF_FN int pf_face_of(const pf_pair *pair) {
    return -1 - pair->second;
}
PF_FN pf_vec pf_inward_normal(int face) {
    return pf_scale(face & 1 ? -1 : 1, pf_axis(face / 2));
}

PF_FN double pf_height_above(const pf_box *box, int face, pf_vec position) {
    const double x = pf_at(position, face / 2);
    return face & 1 ? pf_at(box->size, face / 2) - x : x;
}

/* From the first particle's centre to that of the second's image. */
PF_FN pf_vec pf_branch(const pf_world *world, int32_t first, int32_t second,
                       const int32_t image[3]) {
    const pf_vec size = world->box.size;
    const pf_vec apart =
        pf_sub(world->grains.particles[second].position, world->grains.particles[first].position);
    return pf_add(apart, pf_v(image[0] * size.x, image[1] * size.y, image[2] * size.z));
}

PF_FN double pf_bounding_gap(const pf_world *world, const pf_pair *pair) {
    const pf_grains *grains = &world->grains;
    const double radius = grains->bodies[pair->first].radius;
    if (pair->second < 0)
        return pf_height_above(&world->box, pf_face_of(pair),
                               grains->particles[pair->first].position) -
               radius;
    return pf_norm(pf_branch(world, pair->first, pair->second, pair->image)) - radius -
           grains->bodies[pair->second].radius;
}

PF_FN double pf_pair_size(const pf_grains *grains, const pf_pair *pair) {
    const double size = grains->bodies[pair->first].size;
    return pair->second < 0 ? size : pf_min(size, grains->bodies[pair->second].size);
}

PF_FN double pf_pair_speed(const pf_grains *grains, const pf_pair *pair) {
    return grains->particles[pair->first].surface_speed +
           (pair->second < 0 ? 0 : grains->particles[pair->second].surface_speed);
}

PF_FN void pf_measure(const pf_world *world, pf_pair *pair) {
    const pf_grains *grains = &world->grains;
    const pf_particle *particle = &grains->particles[pair->first];
    const pf_posed first =
        pf_pose(grains->points, &grains->bodies[pair->first], particle->orientation, pf_zero());
    const double reach = grains->law.lubrication_range;
    bool solved = true;
    if (!first.body->convex || (pair->second >= 0 && !grains->bodies[pair->second].convex)) {
        /* Only prescribed particles get here. All that matters is whether they may share nodes. */
        pair->near.gap = pf_bounding_gap(world, pair);
    } else if (pair->second < 0) {
        const int face = pf_face_of(pair);
        solved = pf_measure_to_plane(&first, pf_inward_normal(face),
                                     pf_height_above(&world->box, face, particle->position), reach,
                                     &pair->near);
    } else {
        const pf_posed second = pf_pose(grains->points, &grains->bodies[pair->second],
                                        grains->particles[pair->second].orientation,
                                        pf_branch(world, pair->first, pair->second, pair->image));
        solved = pf_measure_pair(&first, &second, reach, &pair->near);
    }
    if (!solved) pf_atomic_add(&world->monitor->contact_failures, 1);
    pair->stale = 0;
}

/* Between solutions the gap follows the closing speed. That is wrong only by the square of the
   travel, here a millionth of a radius, and it spares a resting bed every Newton step. */
PF_FN bool pf_is_stale(const pf_grains *grains, const pf_pair *pair) {
    return pair->stale > 1e-3 * pf_pair_size(grains, pair);
}

PF_FN bool pf_is_listed(const pf_grains *grains, int64_t item) {
    return item < grains->neighbours.pair_starts[grains->count];
}

/* An item a pair, once a step: decides whether it can come into range during the step. */
PF_FN void pf_wake_pairs(const pf_world *world, int64_t item, int argument) {
    (void)argument;
    const pf_grains *grains = &world->grains;
    if (!pf_is_listed(grains, item)) return;
    pf_pair *pair = &grains->neighbours.pairs[item];
    const double approach = 2 * pf_pair_speed(grains, pair);
    const double range = grains->law.lubrication_range + 0.02 * pf_pair_size(grains, pair);
    if (!pair->awake) {
        pair->slack -= grains->particles[pair->first].travel +
                       (pair->second < 0 ? 0 : grains->particles[pair->second].travel);
        if (pair->slack > approach) return;
        pair->slack = pf_bounding_gap(world, pair) - range;
        if (pair->slack > approach) {
            pair->near.warm = false;
            return;
        }
        pf_measure(world, pair);
    }
    pair->awake = pair->near.gap < range + approach;
    if (pair->awake) {
        pf_raise_flag(&world->monitor->any_awake);
        return;
    }
    /* A wide gap is only an estimate, so trust a part of it. */
    pair->slack = 0.7 * (pair->near.gap - range);
    pair->force = pair->spring = pf_zero();
    pair->lubrication = 0;
}

/* Adds one body's part to the meeting. `sign` is 1 for the first and -1 for the second. */
PF_FN void pf_add_to_meeting(const pf_grains *grains, int32_t id, pf_vec arm, pf_vec normal,
                             double sign, pf_meeting *meeting) {
    const pf_particle *particle = &grains->particles[id];
    const pf_body *body = &grains->bodies[id];
    const pf_vec lever = pf_cross(arm, normal);
    meeting->velocity = pf_add_scaled(meeting->velocity, sign,
                                      pf_add(particle->velocity, pf_cross(particle->spin, arm)));
    meeting->closing_rate -= sign * (pf_dot(particle->acceleration.linear, normal) +
                                     pf_dot(particle->acceleration.angular, lever));
    const double mobility =
        body->inverse_mass + pf_dot(lever, pf_apply(particle->inverse_inertia, lever));
    meeting->mobility += mobility;
    meeting->shared_mobility += mobility * particle->awake_contacts;
}

PF_FN pf_vec pf_second_arm(const pf_world *world, const pf_pair *pair) {
    return pf_sub(pair->near.arm, pf_branch(world, pair->first, pair->second, pair->image));
}

PF_FN pf_meeting pf_meeting_of(const pf_world *world, const pf_pair *pair) {
    const pf_grains *grains = &world->grains;
    pf_meeting meeting = {1.0 / grains->substeps, pf_zero(), 0, 0, 0, 0, pf_pair_size(grains, pair),
                          grains->law.friction,   1};
    double softness = grains->bodies[pair->first].inverse_spring_mass;
    pf_add_to_meeting(grains, pair->first, pair->near.arm, pair->near.normal, 1, &meeting);
    if (pair->second >= 0) {
        pf_add_to_meeting(grains, pair->second, pf_second_arm(world, pair), pair->near.normal, -1,
                          &meeting);
        softness += grains->bodies[pair->second].inverse_spring_mass;
    } else if (world->box.faces[pf_face_of(pair)] == PF_FACE_WALL) {
        meeting.velocity = pf_sub(meeting.velocity, world->box.face_velocities[pf_face_of(pair)]);
    } else {
        /* At a slip face the body meets its mirror image. An open face is a sieve. */
        meeting.friction = 0;
        meeting.film_share = world->box.faces[pf_face_of(pair)] == PF_FACE_SLIP ? 0.25 : 0;
    }
    meeting.spring_mass = softness > 0 ? 1 / softness : 0;
    return meeting;
}

/* An item a pair, once a sub-step. */
PF_FN void pf_press_pairs(const pf_world *world, int64_t item, int argument) {
    (void)argument;
    const pf_grains *grains = &world->grains;
    if (!pf_is_listed(grains, item)) return;
    pf_pair *pair = &grains->neighbours.pairs[item];
    if (!pair->awake) return;
    pair->stale += pf_pair_speed(grains, pair) / grains->substeps;
    const bool solve = pf_is_stale(grains, pair);
    if (solve) pf_measure(world, pair);
    const pf_meeting meeting = pf_meeting_of(world, pair);
    if (!solve) pair->near.gap += meeting.h * pf_dot(meeting.velocity, pair->near.normal);
    pf_apply_contact_law(&grains->law, &meeting, pair);
}

PF_FN void pf_add_load(pf_screw *load, pf_vec arm, pf_vec force) {
    load->linear = pf_add(load->linear, force);
    load->angular = pf_add(load->angular, pf_cross(arm, force));
}

/* A particle's pairs are numbered from 0: those where it is first, then those where it is second.
 */
PF_FN int32_t pf_pair_count_of(const pf_neighbours *list, int32_t id) {
    return list->pair_starts[id + 1] - list->pair_starts[id] + list->backlink_starts[id + 1] -
           list->backlink_starts[id];
}

PF_FN const pf_pair *pf_pair_of(const pf_neighbours *list, int32_t id, int32_t number) {
    const int32_t own = list->pair_starts[id + 1] - list->pair_starts[id];
    return &list->pairs[number < own ? list->pair_starts[id] + number
                                     : list->backlinks[list->backlink_starts[id] + number - own]];
}

PF_FN void pf_sum_pair_forces(const pf_world *world, int32_t id) {
    const pf_neighbours *list = &world->grains.neighbours;
    pf_screw contact = pf_no_screw(), lubrication = pf_no_screw();
    const int32_t count = pf_pair_count_of(list, id);
    for (int32_t i = 0; i < count; i++) {
        const pf_pair *pair = pf_pair_of(list, id, i);
        if (!pair->awake) continue;
        const double sign = pair->first == id ? 1 : -1;
        const pf_vec arm = pair->first == id ? pair->near.arm : pf_second_arm(world, pair);
        pf_add_load(&contact, arm, pf_scale(sign, pair->force));
        if (pair->lubrication != 0)
            pf_add_load(&lubrication, arm, pf_scale(sign * pair->lubrication, pair->near.normal));
    }
    world->grains.particles[id].contact = contact;
    world->grains.particles[id].lubrication = lubrication;
}

#endif
