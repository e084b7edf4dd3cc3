/* Leaves the arm of each contact beside its loads, for pf_sample_grains. */
#ifndef PF_KERNELS_AVERAGES_SAMPLE_CONTACTS_H
#define PF_KERNELS_AVERAGES_SAMPLE_CONTACTS_H

#include "kernels/dem/press.h"

/* A contact's two forces act at one point. So they cancel in the sums, unless the two sides may
   belong to different groups, lie a period apart, or have left the box. */
PF_HOT bool pf_pairs_cancel(const pf_world *world) {
    return world->averages.plan.groups == 1 && !world->grains.exits &&
           !pf_is_periodic(&world->box, world->averages.plan.axis);
}

/* A quad has the part along the profile's axis, those along the next two, and 1 if the force needs
   a tally. */
PF_HOT void pf_post_arm(const pf_world *world, const int32_t *loads, pf_wide3 arm,
                        pf_wide tallied) {
    const int axis = world->averages.plan.axis;
    int32_t places[PF_LANES];
    pf_store_int(places, pf_load_int(loads) / (int32_t)PF_LOAD_QUADS);
    pf_scatter_quads(world->grains.work.arms, places,
                     pf_w4(pf_w3(pf_part_along(arm, axis), pf_part_along(arm, (axis + 1) % 3),
                                 pf_part_along(arm, (axis + 2) % 3)),
                           tallied));
}

/* Waking keeps no more of the loads than the records do. The next sub-step overwrites them all. */
PF_HOT void pf_post_woken_loads(const pf_working_set *work, int64_t item) {
    const pf_contacts *contacts = &work->contacts[item / PF_ROW];
    const int lane = (int)(item % PF_ROW);
    pf_post_force(work->loads, contacts, lane,
                  pf_gather_quads(work->loads, contacts->first_load + lane).v);
    if (!work->films) return;
    const pf_films *films = &work->films[item / PF_ROW];
    pf_post_force(work->film_loads, contacts, lane,
                  pf_w3_add_scaled(pf_load3(&films->shearing_force, lane),
                                   pf_load(films->lubrication + lane),
                                   pf_load3(&work->points[item / PF_ROW].normal, lane)));
}

/* An item a contact, after the step's last sub-step. A CPU calls this for the first of each vector.
 */
PF_HOT void pf_sample_contacts(const pf_world *world, int64_t item, int argument) {
    (void)argument;
    const pf_working_set *work = &world->grains.work;
    const pf_contacts *contacts = &work->contacts[item / PF_ROW];
    const int lane = (int)(item % PF_ROW);
    pf_ask_for_row(contacts + 4, offsetof(pf_contacts, inverse_mass), lane);
    pf_wide3 moved = pf_w3_zero();
    if (pf_waking_is_due(world->monitor))
        pf_post_woken_loads(work, item);
    else
        moved = pf_w3_sub(pf_gather_quads(work->motions, contacts->second + lane).v,
                          pf_gather_quads(work->motions, contacts->first + lane).v);
    const pf_wint at_face = pf_is_at_face(work, contacts, lane);
    const pf_wide3 branch = pf_branch_after(contacts, lane, at_face, moved);
    const pf_point point = work->points ? pf_last_point(&work->points[item / PF_ROW], lane)
                                        : pf_point_of_balls(contacts, lane, branch, moved);
    /* No other particle passes the force on through the rest of the gap to a face or a wall. */
    pf_wide3 arm = pf_w3_add_scaled(point.arm, pf_only(at_face, -0.5F * point.gap), point.normal);
    /* A slot that holds no point may have any gap. */
    arm = pf_w3_select(PF_MASK(pf_w3_dot(arm, arm) < 1e30F), arm, pf_w3_zero());
    const pf_wide tallied = pf_pairs_cancel(world) ? pf_only(at_face, pf_splat(1)) : pf_splat(1);
    pf_post_arm(world, contacts->first_load + lane, arm, tallied);
    pf_post_arm(world, contacts->second_load + lane, pf_w3_sub(arm, branch), tallied);
}

#endif
