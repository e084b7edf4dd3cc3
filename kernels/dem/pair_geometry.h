/* Where the two sides of a pair stand, and the gap at its contact point. */
#ifndef PF_KERNELS_DEM_PAIR_GEOMETRY_H
#define PF_KERNELS_DEM_PAIR_GEOMETRY_H

#include "kernels/dem/convex.h"
#include "kernels/dem/wall_descent.h"

PF_FN int pf_face_of(const pf_pair *pair) {
    return -1 - pair->second;
}

/* The faces are numbered first, then the walls. */
PF_FN int32_t pf_surface_of(const pf_pair *pair) {
    return pf_face_of(pair) + (pf_is_wall_pair(pair) ? (int32_t)pair->near.wall : 0);
}

PF_FN pf_vec pf_inward_normal(int face) {
    return pf_scale(face & 1 ? -1 : 1, pf_axis(face / 2));
}

PF_FN double pf_height_above(const pf_box *box, int face, pf_vec position) {
    const double x = pf_at(position, face / 2);
    return face & 1 ? pf_at(box->size, face / 2) - x : x;
}

PF_FN pf_vec pf_image_shift(const pf_box *box, const int32_t image[3]) {
    return pf_v(image[0] * box->size.x, image[1] * box->size.y, image[2] * box->size.z);
}

/* From the first particle's centre to that of the second's image. */
PF_FN pf_vec pf_branch(const pf_world *world, int32_t first, int32_t second,
                       const int32_t image[3]) {
    const pf_vec apart =
        pf_sub(world->grains.particles[second].position, world->grains.particles[first].position);
    return pf_add(apart, pf_image_shift(&world->box, image));
}

/* Bounding spheres with a wider gap are not listed. */
PF_FN double pf_listed_gap(const pf_grains *grains) {
    return grains->law.lubrication_range + grains->neighbours.skin;
}

PF_FN double pf_bounding_gap(const pf_world *world, const pf_pair *pair) {
    const pf_grains *grains = &world->grains;
    const double radius = grains->bodies[pair->first].radius;
    if (pf_is_wall_pair(pair))
        return pf_nearest_wall(&world->box, &world->walls, grains->particles[pair->first].position,
                               radius + pf_listed_gap(grains))
                   .distance -
               radius;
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

PF_FN bool pf_is_convex_pair(const pf_grains *grains, const pf_pair *pair) {
    if (pf_is_wall_pair(pair)) return false;
    return !grains->patches || (grains->bodies[pair->first].convex &&
                                (pair->second < 0 || grains->bodies[pair->second].convex));
}

PF_FN bool pf_is_round_pair(const pf_grains *grains, const pf_pair *pair) {
    return grains->bodies[pair->first].point_count == 1 &&
           (pair->second < 0 || grains->bodies[pair->second].point_count == 1);
}

PF_FN bool pf_is_ball_at_walls(const pf_grains *grains, const pf_pair *pair) {
    return pf_is_wall_pair(pair) && grains->bodies[pair->first].point_count == 1;
}

/* Prescribed particles pass through each other, and through faces and walls. */
PF_FN bool pf_can_yield(const pf_grains *grains, const pf_pair *pair) {
    return grains->bodies[pair->first].inverse_mass > 0 ||
           (pair->second >= 0 && grains->bodies[pair->second].inverse_mass > 0);
}

/* The two sides, about the first one's centre. A face or a wall has no `second.body`. */
typedef struct {
    pf_posed first, second;
    pf_vec face_normal;
    double face_height;
    pf_surroundings around; /* its world is NULL unless the second side is the walls */
} pf_sides;

/* At a face, `second` is not used. */
PF_FN pf_sides pf_sides_at(const pf_world *world, const pf_pair *pair, pf_stance first,
                           pf_stance second) {
    const pf_grains *grains = &world->grains;
    const pf_posed posed =
        pf_pose(grains->points, &grains->bodies[pair->first], first.orientation, pf_zero());
    pf_sides sides = {posed, posed, pf_zero(), 0, {NULL, first.position, 0}};
    if (pf_is_wall_pair(pair)) {
        sides.second.body = NULL;
        sides.around.world = world;
    } else if (pair->second >= 0) {
        sides.second = pf_pose(grains->points, &grains->bodies[pair->second], second.orientation,
                               pf_add(pf_sub(second.position, first.position),
                                      pf_image_shift(&world->box, pair->image)));
    } else {
        sides.second.body = NULL;
        sides.face_normal = pf_inward_normal(pf_face_of(pair));
        sides.face_height = pf_height_above(&world->box, pf_face_of(pair), first.position);
    }
    return sides;
}

/* Some particle, where the second side is a face. */
PF_FN int32_t pf_second_or_first(const pf_pair *pair) {
    return pair->second < 0 ? pair->first : pair->second;
}

PF_FN pf_sides pf_sides_of(const pf_world *world, const pf_pair *pair) {
    const pf_particle *particles = world->grains.particles;
    return pf_sides_at(world, pair, pf_stance_of(&particles[pair->first]),
                       pf_stance_of(&particles[pf_second_or_first(pair)]));
}

/* Descends from `start` to the nearest least gap; for bodies of any shape. False if that fails. */
PF_COLD bool pf_measure_from(const pf_sides *sides, pf_vec start, double reach,
                             pf_proximity *near) {
    if (sides->around.world)
        return pf_descend_to_wall(&sides->around, &sides->first, start, reach, near);
    if (sides->second.body)
        return pf_solve_touching_levels(&sides->first, &sides->second, start, reach, near);
    const pf_support support =
        pf_support_from(&sides->first, pf_scale(-1, sides->face_normal), start);
    pf_describe_support(sides->first.body, support, sides->face_normal, sides->face_height, reach,
                        near);
    return support.converged;
}

PF_FN void pf_measure_round(const pf_world *world, const pf_pair *pair, pf_proximity *near) {
    const pf_grains *grains = &world->grains;
    const double radius = grains->bodies[pair->first].size;
    if (pair->second >= 0)
        pf_measure_spheres(radius, grains->bodies[pair->second].size,
                           pf_branch(world, pair->first, pair->second, pair->image), near);
    else
        pf_measure_sphere_to_plane(
            radius, pf_inward_normal(pf_face_of(pair)),
            pf_height_above(&world->box, pf_face_of(pair), grains->particles[pair->first].position),
            near);
}

/* Between steps. The record of two balls, or of a ball at a face, is as old as their waking. */
PF_FN pf_proximity pf_proximity_now(const pf_world *world, const pf_pair *pair) {
    pf_proximity near = pair->near;
    if (!pf_is_wall_pair(pair) && pf_is_round_pair(&world->grains, pair))
        pf_measure_round(world, pair, &near);
    return near;
}

PF_FN void pf_count_contact_failure(const pf_world *world, const pf_pair *pair) {
    if (pf_can_yield(&world->grains, pair)) pf_atomic_add(&world->monitor->contact_failures, 1);
}

/* Deeper than this share of its radius, a particle may come out on the far side of a wall. */
#define PF_DEEPEST_IN_WALL 0.5

PF_FN void pf_mind_wall_overlap(const pf_world *world, const pf_pair *pair) {
    if (pair->near.gap < -PF_DEEPEST_IN_WALL * world->grains.bodies[pair->first].size &&
        pf_can_yield(&world->grains, pair))
        pf_report_fault(world, PF_FAULT_WALLED, pair->first);
}

/* Solves for the entry's contact point. Unless the pair is convex, it must hold one already. */
PF_COLD void pf_measure_sides(const pf_world *world, const pf_sides *sides, pf_pair *pair) {
    const double reach = world->grains.law.lubrication_range;
    if (pf_is_convex_pair(&world->grains, pair)) {
        const bool solved = sides->second.body
                                ? pf_measure_pair(&sides->first, &sides->second, reach, &pair->near)
                                : pf_measure_to_plane(&sides->first, sides->face_normal,
                                                      sides->face_height, reach, &pair->near);
        if (!solved) pf_count_contact_failure(world, pair);
        return;
    }
    /* A point that is lost keeps its last solution until the next search replaces it. */
    pf_proximity near = pair->near;
    if (pf_measure_from(sides, pf_seed_of(&near), reach, &near)) {
        pair->near = near;
        return;
    }
    pair->near.warm = false;
    if (pair->near.gap < 0) pf_count_contact_failure(world, pair);
}

PF_FN void pf_measure(const pf_world *world, pf_pair *pair) {
    pair->stale = 0;
    if (pf_is_round_pair(&world->grains, pair)) {
        pf_measure_round(world, pair, &pair->near);
    } else {
        const pf_sides sides = pf_sides_of(world, pair);
        pf_measure_sides(world, &sides, pair);
    }
}

#endif
