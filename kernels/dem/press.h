/* The forces at the contacts, once a sub-step. */
#ifndef PF_KERNELS_DEM_PRESS_H
#define PF_KERNELS_DEM_PRESS_H

#include "kernels/dem/contact_law.h"
#include "kernels/dem/film.h"
#include "kernels/dem/following.h"

/* `force` is that on the first side. */
PF_HOT void pf_post_force(pf_quad *loads, const pf_contacts *contacts, int lane, pf_wide3 force) {
    pf_scatter_quads(loads, contacts->first_load + lane, pf_w4(force, pf_splat(0)));
    pf_scatter_quads(loads, contacts->second_load + lane,
                     pf_w4(pf_w3_scale(pf_splat(-1), force), pf_splat(0)));
}

/* Leaves each side its share of a force at the contact point and a couple, both on the first. */
PF_HOT void pf_post_loads(pf_quad *loads, const pf_contacts *contacts, int lane,
                          const pf_meeting *meeting, pf_wide3 force, const pf_wide3 *couple) {
    const pf_wide zero = pf_splat(0);
    pf_wide3 torque = pf_w3_cross(meeting->point.arm, force);
    if (couple) torque = pf_w3_add(torque, *couple);
    pf_post_force(loads, contacts, lane, force);
    pf_scatter_quads(loads + 1, contacts->first_load + lane, pf_w4(torque, zero));
    pf_scatter_quads(loads + 1, contacts->second_load + lane,
                     pf_w4(pf_w3_sub(pf_w3_cross(meeting->branch, force), torque), zero));
}

/* Or at a wall. */
PF_HOT pf_wint pf_is_at_face(const pf_working_set *work, const pf_contacts *contacts, int lane) {
    return PF_MASK(pf_load_int(contacts->second + lane) >= PF_VIEW_QUADS * work->first_face);
}

PF_HOT pf_wide3 pf_branch_after(const pf_contacts *contacts, int lane, pf_wint at_face,
                                pf_wide3 moved) {
    return pf_w3_add(pf_load3(&contacts->branch, lane), pf_w3_select(at_face, pf_w3_zero(), moved));
}

/* Of any shapes. The lanes of spheres are given their closed form. */
PF_HOT pf_point pf_advance_point(const pf_grains *grains, int64_t item, const pf_side *first,
                                 const pf_side *second, pf_wide3 branch, pf_wide3 moved) {
    const int lane = (int)(item % PF_ROW);
    pf_contact_points *points = &grains->work.points[item / PF_ROW];
    const pf_wint round = pf_load_int(points->round + lane);
    pf_point point = {pf_splat(0), pf_w3_zero(), pf_w3_zero()};
    if (pf_mask_bits(~round))
        point = pf_follow_point(points, lane, first, second, branch, grains->narrow_law.substep,
                                grains->narrow_law.lubrication_range);
    if (pf_mask_bits(round)) {
        const pf_point balls =
            pf_point_of_balls(&grains->work.contacts[item / PF_ROW], lane, branch, moved);
        point.gap = pf_select(round, balls.gap, point.gap);
        point.normal = pf_w3_select(round, balls.normal, point.normal);
        point.arm = pf_w3_select(round, balls.arm, point.arm);
    }
    pf_store(points->gap + lane, point.gap);
    pf_store3(&points->normal, lane, point.normal);
    pf_store3(&points->arm, lane, point.arm);
    return point;
}

/* What is left of an overlap that does not press. It never exceeds the present one. */
PF_HOT pf_wide pf_forgive_overlap(float *forgiven, pf_wide gap, pf_wide fading) {
    const pf_wide left = pf_wide_max(pf_wide_min(pf_load(forgiven) - fading, -gap), pf_splat(0));
    pf_store(forgiven, left);
    return left;
}

/* The force at the contact point and the couple, on the first body. `materials` may be NULL. */
PF_HOT pf_wide_screw pf_touching_load(const pf_narrow_law *law, pf_contacts *contacts,
                                      pf_contact_materials *materials, int lane,
                                      const pf_meeting *meeting, pf_wide3 turning,
                                      pf_wide overlap) {
    pf_wide_screw load = {pf_w3_zero(), pf_w3_zero()};
    pf_wide3 spring = pf_w3_zero(), winding = pf_w3_zero();
    if (pf_mask_bits(pf_in_reach(meeting, overlap))) {
        const pf_wide stiffness = pf_load(contacts->stiffness + lane),
                      ratio = materials ? pf_load(materials->damping_ratio + lane)
                                        : pf_splat(law->damping_ratio);
        const pf_springs springs =
            materials && law->hertz
                ? pf_hertz_springs(meeting, stiffness, ratio,
                                   pf_load(materials->shear_share + lane), overlap)
                : pf_linear_springs(law, meeting, stiffness, ratio);
        const pf_wide pressing = pf_normal_force(meeting, &springs, overlap);
        spring = pf_load3(&contacts->spring, lane);
        load.linear = pf_w3_add_scaled(
            pf_friction_force(meeting, &springs, pf_load(contacts->friction + lane) * pressing,
                              &spring),
            pressing, meeting->point.normal);
        if (materials) {
            winding = pf_load3(&materials->winding, lane);
            load.angular = pf_rolling_couple(
                meeting, &springs, turning, pf_load(materials->rolling_radius + lane),
                pf_load(materials->rolling_friction + lane) * pressing, &winding);
        }
    }
    pf_store3(&contacts->spring, lane, spring);
    if (materials) pf_store3(&materials->winding, lane, winding);
    return load;
}

/* A CPU's code is compiled for each kind of run. */
PF_HOT void pf_press_batch(const pf_world *world, int64_t item, bool dry_spheres, bool varied) {
    const pf_grains *grains = &world->grains;
    const pf_working_set *work = &grains->work;
    const pf_narrow_law *law = &grains->narrow_law;
    const int lane = (int)(item % PF_ROW);
    pf_contacts *contacts = &work->contacts[item / PF_ROW];
    pf_ask_for_row(contacts + 2, sizeof *contacts, lane);
    if (!dry_spheres) pf_ask_for_row(work->points + item / PF_ROW + 2, sizeof *work->points, lane);
    if (varied) pf_ask_for_row(work->materials + item / PF_ROW + 2, sizeof *work->materials, lane);
    const pf_side first = pf_side_from(work, contacts->first + lane, dry_spheres),
                  second = pf_side_from(work, contacts->second + lane, dry_spheres);
    const pf_wide3 moved = pf_w3_sub(second.shift, first.shift),
                   branch =
                       pf_branch_after(contacts, lane, pf_is_at_face(work, contacts, lane), moved);
    const pf_point point = dry_spheres
                               ? pf_point_of_balls(contacts, lane, branch, moved)
                               : pf_advance_point(grains, item, &first, &second, branch, moved);
    const pf_meeting meeting = pf_meeting_at(law->substep, &first, &second, point, branch,
                                             pf_load(contacts->inverse_mass + lane), dry_spheres);

    /* The overlap of the start goes only as the bodies part, and so never does work. One that a
       point was born with fades as they move, slowly enough to set nothing ringing. */
    pf_wide overlap =
        -point.gap - pf_forgive_overlap(contacts->initial_overlap + lane, point.gap, pf_splat(0));
    if (!dry_spheres)
        overlap -= pf_forgive_overlap(work->points[item / PF_ROW].inborn + lane, point.gap,
                                      0.02F * law->substep * pf_mutual_speed(&first, &second));
    if (!dry_spheres && work->films) {
        const pf_wide_screw film =
            pf_lubricate(law, &work->films[item / PF_ROW], &work->points[item / PF_ROW], lane,
                         &meeting, &first, &second);
        pf_post_loads(work->film_loads, contacts, lane, &meeting, film.linear, &film.angular);
    }
    const pf_wide_screw load =
        pf_touching_load(law, contacts, varied ? &work->materials[item / PF_ROW] : NULL, lane,
                         &meeting, pf_w3_sub(first.motion.angular, second.motion.angular), overlap);
    pf_post_loads(work->loads, contacts, lane, &meeting, load.linear,
                  varied ? &load.angular : NULL);
}

/* An item a contact. A CPU calls this for the first of each vector. */
PF_HOT void pf_press_contacts(const pf_world *world, int64_t item, int argument) {
    (void)argument;
    const pf_working_set *work = &world->grains.work;
    if (work->points)
        pf_press_batch(world, item, false, work->materials);
    else if (PF_LANES == 1 || work->materials)
        pf_press_batch(world, item, true, work->materials);
    else
        pf_press_batch(world, item, true, false);
}

#endif
