/* From the records of particles and awake pairs into the working set, and back. A round trip
   changes no digit, so a run does not depend on when the host looks at it. */
#ifndef PF_KERNELS_DEM_LOADING_H
#define PF_KERNELS_DEM_LOADING_H

#include "kernels/dem/compaction.h"
#include "kernels/dem/film.h"
#include "kernels/dem/movers.h"
#include "kernels/dem/stiffness.h"

/* A particle or a wall counts as a face of type `wall`. */
PF_FN pf_face_type pf_second_type(const pf_world *world, const pf_pair *pair) {
    return pair->second >= 0 || pf_is_wall_pair(pair) ? PF_FACE_WALL
                                                      : world->box.faces[pf_face_of(pair)];
}

/* At a slip face the body meets its mirror image, which slides along and is as curved. An open face
   is a sieve. */
PF_FN void pf_load_film_shape(const pf_world *world, int32_t contact, const pf_pair *pair) {
    const pf_grains *grains = &world->grains;
    pf_films *films = &grains->work.films[contact / PF_ROW];
    const int lane = contact % PF_ROW;
    const pf_face_type other = pf_second_type(world, pair);
    const double viscosity = grains->law.viscosity * (other == PF_FACE_WALL   ? 1
                                                      : other == PF_FACE_SLIP ? 0.25
                                                                              : 0);
    const bool round = pf_is_round_pair(grains, pair);
    const pf_tensor2 of_wall = pair->near.second_curvature;
    const double bend = pair->second >= 0       ? 1 / grains->bodies[pair->second].size
                        : pf_is_wall_pair(pair) ? 0.5 * (of_wall.uu + of_wall.vv)
                                                : 0;
    const pf_tensor2 curvature =
                         round ? pf_round_curvature(1 / grains->bodies[pair->first].size + bend)
                               : pf_tensor2_inverse(pair->near.radii),
                     second = other != PF_FACE_WALL ? pf_tensor2_scale(0.5, curvature)
                              : round               ? pf_round_curvature(bend)
                                                    : pair->near.second_curvature;
    films->squeezing[lane] = (float)(viscosity * pair->near.film);
    pf_describe_shearing(films, lane, curvature, second, viscosity, pf_pair_size(grains, pair),
                         grains->law.lubrication_range);
    if (other != PF_FACE_WALL) films->dragging[lane] = 0;
}

/* All that Newton finds. */
PF_FN void pf_load_point(const pf_world *world, int32_t contact, const pf_pair *pair) {
    const pf_working_set *work = &world->grains.work;
    pf_contact_points *points = &work->points[contact / PF_ROW];
    const pf_proximity *near = &pair->near;
    const int lane = contact % PF_ROW;
    const double shrink = 1 / work->length_unit;
    points->gap[lane] = (float)(shrink * near->gap);
    pf_set_narrowed(&points->normal, lane, near->normal);
    pf_set_narrowed(&points->arm, lane, pf_scale(shrink, near->arm));
    pf_set_narrowed(&points->tangent, lane, near->tangent);
    pf_set_narrowed(&points->second_curvature, lane,
                    pf_scale(work->length_unit, pf_tensor2_entries(near->second_curvature)));
    pf_set_narrowed(&points->radii, lane, pf_scale(shrink, pf_tensor2_entries(near->radii)));
    if (work->films) pf_load_film_shape(world, contact, pair);
    if (world->grains.law.hertz)
        work->contacts[contact / PF_ROW].stiffness[lane] = pf_hertz_stiffness(world, pair);
}

/* All that sub-steps change of that. */
PF_FN void pf_store_point(const pf_working_set *work, int32_t contact, pf_proximity *near) {
    const pf_contact_points *points = &work->points[contact / PF_ROW];
    const int lane = contact % PF_ROW;
    near->gap = work->length_unit * points->gap[lane];
    near->normal = pf_widened_at(&points->normal, lane);
    near->arm = pf_scale(work->length_unit, pf_widened_at(&points->arm, lane));
}

PF_FN void pf_load_film(const pf_grains *grains, int32_t contact, const pf_pair *pair) {
    pf_films *films = &grains->work.films[contact / PF_ROW];
    const int lane = contact % PF_ROW;
    const int32_t other = pf_second_or_first(pair);
    const double first = grains->particles[pair->first].awake_contacts,
                 second = pair->second < 0 ? 0 : grains->particles[other].awake_contacts;
    films->first_crowd[lane] = (float)first;
    films->second_crowd[lane] = (float)second;
    films->shared_mass[lane] = (float)(first * grains->bodies[pair->first].inverse_mass +
                                       second * grains->bodies[other].inverse_mass);
    films->lubrication[lane] = (float)pair->lubrication;
    pf_set_narrowed(&films->shearing_force, lane, pair->shearing.linear);
    pf_set_narrowed(&films->shearing_couple, lane, pair->shearing.angular);
}

/* What the two sides are made of. Of the faces, only a wall has friction. */
PF_FN void pf_load_pairing(const pf_world *world, int32_t contact, const pf_pair *pair) {
    const pf_grains *grains = &world->grains;
    const pf_pairing *pairing = pf_pairing_of(world, pair);
    const bool grips = pf_second_type(world, pair) == PF_FACE_WALL;
    const int lane = contact % PF_ROW;
    pf_contacts *contacts = &grains->work.contacts[contact / PF_ROW];
    const double softness =
        grains->bodies[pair->first].inverse_spring_mass +
        (pair->second < 0 ? 0 : grains->bodies[pair->second].inverse_spring_mass);
    contacts->stiffness[lane] = grains->law.hertz ? pf_hertz_stiffness(world, pair)
                                                  : (float)pf_linear_stiffness(grains, softness);
    contacts->friction[lane] = grips ? pairing->friction : 0;
    if (!grains->work.materials) return;
    pf_contact_materials *materials = &grains->work.materials[contact / PF_ROW];
    materials->damping_ratio[lane] = pairing->damping_ratio;
    materials->shear_share[lane] = pairing->shear_share;
    materials->rolling_friction[lane] = grips ? pairing->rolling_friction : 0;
    materials->rolling_radius[lane] =
        (float)(pf_reduced_radius(grains, pair) / grains->work.length_unit);
}

/* How the two sides stood when they were woken. A wall is shown anew in each sub-step. */
PF_FN void pf_load_sides(const pf_world *world, pf_contacts *contacts, int lane,
                         const pf_pair *pair) {
    const pf_grains *grains = &world->grains;
    const pf_body *body = &grains->bodies[pair->first];
    const pf_vec from = grains->particles[pair->first].woken_at;
    const double shrink = 1 / grains->work.length_unit;
    double inverse_mass = body->inverse_mass, distance = 1, gap;
    pf_vec branch;
    if (pair->second >= 0) {
        const pf_body *other = &grains->bodies[pair->second];
        branch = pf_scale(shrink, pf_add(pf_sub(grains->particles[pair->second].woken_at, from),
                                         pf_image_shift(&world->box, pair->image)));
        distance = pf_norm(branch);
        gap = distance - shrink * (body->size + other->size);
        inverse_mass += other->inverse_mass;
    } else if (pf_is_wall_pair(pair)) {
        branch = pf_scale(-1, pair->near.normal);
        gap = shrink * pair->near.gap;
    } else {
        branch = pf_scale(-1, pf_inward_normal(pf_face_of(pair)));
        gap = shrink * (pf_height_above(&world->box, pf_face_of(pair), from) - body->size);
    }
    pf_set_narrowed(&contacts->branch, lane, branch);
    contacts->distance[lane] = (float)distance;
    contacts->woken_gap[lane] = (float)gap;
    contacts->radius[lane] = (float)(shrink * body->size);
    contacts->inverse_mass[lane] = (float)(grains->work.mass_unit * inverse_mass);
}

/* The pair `p` is the contact of this rank among those of the particle in `place`. */
PF_FN void pf_load_contact(const pf_world *world, int32_t place, int32_t rank, int32_t p) {
    const pf_grains *grains = &world->grains;
    const pf_working_set *work = &grains->work;
    const pf_pair *pair = &grains->neighbours.pairs[p];
    const int32_t contact = work->contact_starts[place] + rank, lane = contact % PF_ROW,
                  second = pair->second >= 0 ? grains->neighbours.places[pair->second]
                                             : work->first_face + pf_face_of(pair) +
                                                   (pf_is_wall_pair(pair) ? contact : 0);
    const double shrink = 1 / work->length_unit;
    pf_contacts *contacts = &work->contacts[contact / PF_ROW];
    work->pairs[contact] = p;
    contacts->first[lane] = PF_VIEW_QUADS * place;
    contacts->second[lane] = PF_VIEW_QUADS * second;
    contacts->first_load[lane] = PF_LOAD_QUADS * (work->load_starts[place] + rank);
    contacts->second_load[lane] =
        PF_LOAD_QUADS * (pair->second < 0
                             ? pf_spare_load(grains, contact)
                             : work->load_starts[second] + grains->neighbours.second_ranks[p]);
    pf_load_sides(world, contacts, lane, pair);
    pf_load_pairing(world, contact, pair);
    contacts->initial_overlap[lane] = (float)(shrink * pair->initial_overlap);
    pf_set_narrowed(&contacts->spring, lane, pf_scale(shrink, pair->spring));
    pf_quad *loads = &work->loads[contacts->first_load[lane]];
    loads[0] = pf_quad_of(pf_scale(shrink / work->mass_unit, pair->force));
    if (pair->second < 0)
        loads[1] = pf_quad_of(pf_scale(shrink * shrink / work->mass_unit, pair->torque));
    if (work->materials)
        pf_set_narrowed(&work->materials[contact / PF_ROW].winding, lane, pair->winding);
    if (!work->points) return;
    pf_contact_points *points = &work->points[contact / PF_ROW];
    points->round[lane] = -(int32_t)pf_is_round_pair(grains, pair);
    points->size[lane] = (float)(shrink * pf_pair_size(grains, pair));
    points->stale[lane] = (float)(shrink * pair->stale);
    points->inborn[lane] = (float)(shrink * pair->inborn);
    pf_load_point(world, contact, pair);
    if (work->films) pf_load_film(grains, contact, pair);
}

/* A CPU skips a vector in which no lane presses, so the sign of a zero depends on the lanes beside
   it, idle ones included. Adding 0 takes that sign off. */
PF_FN pf_vec pf_for_record(double unit, pf_vec v) {
    return pf_add_scaled(pf_zero(), unit, v);
}

PF_FN void pf_store_contact(const pf_grains *grains, int32_t contact) {
    const pf_working_set *work = &grains->work;
    const pf_contacts *contacts = &work->contacts[contact / PF_ROW];
    const int lane = contact % PF_ROW;
    const pf_quad *loads = &work->loads[contacts->first_load[lane]];
    const double force_unit = work->length_unit * work->mass_unit;
    pf_pair *pair = &grains->neighbours.pairs[work->pairs[contact]];
    pair->initial_overlap = work->length_unit * contacts->initial_overlap[lane];
    pair->spring = pf_for_record(work->length_unit, pf_widened_at(&contacts->spring, lane));
    pair->force = pf_for_record(force_unit, pf_vec_of(loads[0]));
    if (pair->second < 0)
        pair->torque = pf_for_record(force_unit * work->length_unit, pf_vec_of(loads[1]));
    if (work->materials)
        pair->winding =
            pf_for_record(1, pf_widened_at(&work->materials[contact / PF_ROW].winding, lane));
    if (!work->points) return;
    const pf_contact_points *points = &work->points[contact / PF_ROW];
    pair->stale = points->round[lane] ? 0 : work->length_unit * points->stale[lane];
    pair->inborn = work->length_unit * work->points[contact / PF_ROW].inborn[lane];
    if (!pf_is_ball_at_walls(grains, pair)) pf_store_point(work, contact, &pair->near);
    if (!work->films) return;
    const pf_films *films = &work->films[contact / PF_ROW];
    pair->lubrication = films->lubrication[lane];
    pair->shearing = pf_screw_of(pf_for_record(1, pf_widened_at(&films->shearing_force, lane)),
                                 pf_for_record(1, pf_widened_at(&films->shearing_couple, lane)));
}

PF_FN void pf_note_wall_contacts(const pf_grains *grains, int32_t place) {
    const pf_working_set *work = &grains->work;
    int32_t first = -1;
    for (int32_t contact = work->contact_starts[place + 1] - 1;
         contact >= work->contact_starts[place]; contact--)
        if (pf_is_wall_pair(&grains->neighbours.pairs[work->pairs[contact]])) first = contact;
    work->wall_contacts[place] = first;
}

/* An item a place: the particle, and the contacts in which it is first. */
PF_FN void pf_load_grains(const pf_world *world, int64_t item, int occasion) {
    const pf_neighbours *list = &world->grains.neighbours;
    const int32_t id = list->order[item];
    if (occasion != PF_IF_WANTED) pf_load_mover(&world->grains, (int32_t)item, id);
    pf_load_waking(&world->grains, (int32_t)item, &world->grains.particles[id]);
    for (int32_t p = list->pair_starts[id], rank = 0; p < list->pair_starts[id + 1]; p++)
        if (list->awake[p]) pf_load_contact(world, (int32_t)item, rank++, p);
    if (world->walls.count) pf_note_wall_contacts(&world->grains, (int32_t)item);
}

PF_FN void pf_store_grains(const pf_world *world, int64_t item, int occasion) {
    const pf_grains *grains = &world->grains;
    pf_store_mover(grains, (int32_t)item, &grains->particles[grains->neighbours.order[item]],
                   occasion != PF_IF_WANTED);
    for (int32_t contact = grains->work.contact_starts[item];
         contact < grains->work.contact_starts[item + 1]; contact++)
        pf_store_contact(grains, contact);
}

#endif
