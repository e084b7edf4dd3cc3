/* The force at each contact point, and the sum of those forces on a particle. */
#ifndef PF_KERNELS_DEM_PAIRS_H
#define PF_KERNELS_DEM_PAIRS_H

#include "kernels/dem/contact_law.h"
#include "kernels/dem/following.h"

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

PF_FN pf_meeting pf_meeting_of(const pf_world *world, const pf_pair *pair) {
    const pf_grains *grains = &world->grains;
    pf_meeting meeting = {1.0 / grains->substeps, pf_zero(), 0, 0, 0, 0, pf_pair_size(grains, pair),
                          grains->law.friction,   1};
    double softness = grains->bodies[pair->first].inverse_spring_mass;
    pf_add_to_meeting(grains, pair->first, pair->near.arm, pair->near.normal, 1, &meeting);
    if (pair->second >= 0) {
        pf_add_to_meeting(grains, pair->second, pair->second_arm, pair->near.normal, -1, &meeting);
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

PF_FN double pf_row_sum(pf_vec row) {
    return fabs(row.x) + fabs(row.y) + fabs(row.z);
}

PF_FN void pf_add_to_film(const pf_grains *grains, int32_t id, pf_vec arm, double sign,
                          pf_sheared_film *film) {
    const pf_particle *particle = &grains->particles[id];
    const pf_screw next =
        pf_screw_add(pf_motion_of(grains, id), 1.0 / grains->substeps, particle->acceleration);
    film->motion =
        pf_screw_add(film->motion, sign,
                     pf_screw_of(pf_add(next.linear, pf_cross(next.angular, arm)), next.angular));
    /* Gershgorin's bound. */
    const pf_mat inverse = particle->inverse_inertia;
    const double turning =
        pf_max(pf_row_sum(inverse.x), pf_max(pf_row_sum(inverse.y), pf_row_sum(inverse.z)));
    film->turning += particle->awake_contacts * turning;
    film->mobility +=
        particle->awake_contacts * (grains->bodies[id].inverse_mass + turning * pf_dot(arm, arm));
}

PF_FN pf_sheared_film pf_film_of(const pf_world *world, const pf_pair *pair) {
    const pf_grains *grains = &world->grains;
    const pf_proximity *near = &pair->near;
    pf_sheared_film film;
    if (pf_is_round_pair(grains, pair)) {
        const double second = pair->second < 0 ? 0 : 1 / grains->bodies[pair->second].size;
        film.plane = pf_tangents_across(near->normal);
        film.curvature = pf_round_curvature(1 / grains->bodies[pair->first].size + second);
        film.second_curvature = pf_round_curvature(second);
    } else {
        film.plane.u = near->tangent;
        film.plane.v = pf_cross(near->normal, near->tangent);
        film.curvature = pf_tensor2_inverse(near->radii);
        film.second_curvature = near->second_curvature;
    }
    film.motion = pf_no_screw();
    film.mobility = film.turning = 0;
    pf_add_to_film(grains, pair->first, near->arm, 1, &film);
    if (pair->second >= 0) {
        pf_add_to_film(grains, pair->second, pair->second_arm, -1, &film);
    } else if (world->box.faces[pf_face_of(pair)] == PF_FACE_WALL) {
        film.motion.linear =
            pf_sub(film.motion.linear, world->box.face_velocities[pf_face_of(pair)]);
    } else {
        /* A mirror image slides along, and is as curved. */
        film.motion.linear = pf_zero();
        film.second_curvature = pf_tensor2_scale(0.5, film.curvature);
    }
    return film;
}

PF_FN void pf_shear_film(const pf_world *world, const pf_meeting *meeting, pf_pair *pair) {
    const pf_contact_law *law = &world->grains.law;
    if (pair->near.gap >= law->shearing_range) {
        pair->shearing = pf_no_screw();
        return;
    }
    const pf_sheared_film film = pf_film_of(world, pair);
    pair->shearing = pf_shearing_load(law, meeting, &film, pair->near.gap, pair->shearing);
    pair->force = pf_add(pair->force, pair->shearing.linear);
}

/* An item a pair, once a sub-step. */
PF_FN void pf_press_pairs(const pf_world *world, int64_t item, int argument) {
    (void)argument;
    const pf_grains *grains = &world->grains;
    if (!pf_is_listed(grains, item)) return;
    pf_pair *pair = &grains->neighbours.pairs[item];
    if (!pair->awake) return;
    const double h = 1.0 / grains->substeps;
    const pf_vec branch =
        pair->second < 0 ? pf_zero() : pf_branch(world, pair->first, pair->second, pair->image);
    if (pf_is_round_pair(grains, pair))
        pf_measure_round(world, pair);
    else if (!pf_follow_contact(grains, pair, branch, h))
        pf_measure(world, pair);
    pair->second_arm = pf_sub(pair->near.arm, branch);
    /* An inborn overlap fades as the bodies move, slowly enough to set nothing ringing. */
    if (pair->inborn > 0)
        pair->inborn = pf_max(
            pf_min(pair->inborn - 0.02 * h * pf_pair_speed(grains, pair), -pair->near.gap), 0);
    /* That of the start goes only as the bodies part, and so never does work. */
    if (pair->initial_overlap > 0)
        pair->initial_overlap = pf_clamp(-pair->near.gap, 0, pair->initial_overlap);
    const pf_meeting meeting = pf_meeting_of(world, pair);
    pf_apply_contact_law(&grains->law, &meeting, pair);
    if (grains->law.shearing_range > 0) pf_shear_film(world, &meeting, pair);
}

PF_FN void pf_add_load(pf_screw *load, pf_vec arm, pf_vec force) {
    load->linear = pf_add(load->linear, force);
    load->angular = pf_add(load->angular, pf_cross(arm, force));
}

PF_FN int32_t *pf_contacts_of(const pf_neighbours *list, int32_t id) {
    return list->contacts + list->pair_starts[id] + list->backlink_starts[id];
}

/* Those where the particle is first, then those where it is second: the order of its sums. */
PF_FN void pf_gather_contacts(const pf_grains *grains, int32_t id) {
    const pf_neighbours *list = &grains->neighbours;
    if (list->gathered[id]) return;
    int32_t *contacts = pf_contacts_of(list, id), count = 0;
    for (int32_t p = list->pair_starts[id]; p < list->pair_starts[id + 1]; p++)
        if (list->pairs[p].awake) contacts[count++] = p;
    for (int32_t link = list->backlink_starts[id]; link < list->backlink_starts[id + 1]; link++)
        if (list->pairs[list->backlinks[link]].awake) contacts[count++] = list->backlinks[link];
    grains->particles[id].awake_contacts = count;
    list->gathered[id] = true;
}

PF_FN void pf_sum_pair_forces(const pf_world *world, int32_t id) {
    const pf_neighbours *list = &world->grains.neighbours;
    const int32_t *contacts = pf_contacts_of(list, id);
    pf_screw contact = pf_no_screw(), lubrication = pf_no_screw();
    for (int32_t i = 0; i < world->grains.particles[id].awake_contacts; i++) {
        const pf_pair *pair = &list->pairs[contacts[i]];
        const double sign = pair->first == id ? 1 : -1;
        const pf_vec arm = pair->first == id ? pair->near.arm : pair->second_arm;
        pf_add_load(&contact, arm, pf_scale(sign, pair->force));
        if (world->grains.law.lubrication_range <= 0) continue;
        pf_add_load(&lubrication, arm, pf_scale(sign, pf_film_force(pair)));
        contact.angular = pf_add_scaled(contact.angular, sign, pair->shearing.angular);
        lubrication.angular = pf_add_scaled(lubrication.angular, sign, pair->shearing.angular);
    }
    world->grains.particles[id].contact = contact;
    world->grains.particles[id].lubrication = lubrication;
}

#endif
