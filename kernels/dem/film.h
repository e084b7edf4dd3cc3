/* Lubrication: the part of a thin film's resistance that the lattice cannot resolve. A film would
   stop a particle many times over in one sub-step, so each force relaxes towards its value by
   backward Euler: stable for any gap and mass, exact when steady, and equal and opposite. */
#ifndef PF_KERNELS_DEM_FILM_H
#define PF_KERNELS_DEM_FILM_H

#include "kernels/dem/meeting.h"
#include "kernels/dem/proximity.h"

/* The gap at which lubrication stops growing, as a share of the smaller radius: the roughness. */
#define PF_ROUGHNESS 0.002F

/* Covered nodes block the flow through a gap, so the lattice holds the pressure of a wedge to a
   narrower gap than it holds the shear: this is the logarithm of their ratio. */
#define PF_WEDGE_DELAY 0.53F

/* `shared_mobility` has each mass split among its contacts. */
PF_HOT pf_wide pf_squeezing_force(const pf_narrow_law *law, const pf_meeting *meeting,
                                  pf_wide squeezing, pf_wide size, pf_wide shared_mobility,
                                  pf_wide last) {
    const float range = law->lubrication_range;
    const pf_wide gap = meeting->point.gap,
                  resistance =
                      squeezing *
                      (1.0F / pf_wide_min(pf_wide_max(gap, PF_ROUGHNESS * size), pf_splat(range)) -
                       1 / range),
                  expected = meeting->closing + meeting->h * meeting->closing_rate;
    return pf_only(PF_MASK(gap > 0.0F) & PF_MASK(gap < range),
                   last + (resistance * expected - last) /
                              (1.0F + resistance * meeting->h * shared_mobility));
}

PF_FN pf_vec pf_tensor2_entries(pf_tensor2 t) {
    return pf_v(t.uu, t.uv, t.vv);
}

/* What a sheared film owes to the curvatures of the gap and of the second surface. With the sliding
   u, the gap tilts at the rate b = n x spin - (K1 - K2) u / 2. For the gap's curvature K, Reynolds'
   equation then dissipates 2 pi mu ln(h_c / h) [u.u + 12 b.K^-1 (K + 2 tr K)^-1 b] / sqrt(det K).
 */
PF_FN void pf_describe_shearing(pf_films *films, int lane, pf_tensor2 curvature,
                                pf_tensor2 second_curvature, double viscosity, double size,
                                double reach) {
    const pf_tensor2 k = pf_film_curvature(curvature, size, reach),
                     lean = pf_tensor2_less(pf_tensor2_scale(0.5, curvature), second_curvature),
                     wedge = pf_tensor2_inverse(pf_tensor2_times(
                         k, pf_tensor2_add(k, pf_round_curvature(2 * (k.uu + k.vv)))));
    const double dragging = 2 * PF_PI * viscosity / sqrt(pf_tensor2_determinant(k));
    films->dragging[lane] = (float)dragging;
    pf_set_narrowed(&films->lean, lane, pf_tensor2_entries(lean));
    pf_set_narrowed(&films->wedge, lane, pf_scale(12 * dragging, pf_tensor2_entries(wedge)));
}

/* A film between surfaces that slide and roll. */
typedef struct {
    pf_plane plane;
    pf_wide_screw motion;      /* of the first surface over the second, at the sub-step's end */
    pf_wide mobility, turning; /* bounds on 1 / mass and 1 / inertia, split among the contacts */
    pf_wide depth;             /* ln(h_c / h) */
} pf_sheared_film;

/* Advances the force at the contact point and the couple, on the first body. */
PF_HOT pf_wide_screw pf_shearing_load(const pf_films *films, int lane, const pf_sheared_film *film,
                                      float h) {
    const pf_wide dragging = film->depth * pf_load(films->dragging + lane);
    const pf_wide3 lean = pf_load3(&films->lean, lane),
                   wedge = pf_w3_scale(pf_wide_max(film->depth - PF_WEDGE_DELAY, pf_splat(0)),
                                       pf_load3(&films->wedge, lane));
    const pf_flat sliding = pf_flattened(film->plane, film->motion.linear),
                  rolling = pf_flattened(film->plane, film->motion.angular),
                  leaning = pf_flat_apply(lean, sliding),
                  righting = pf_flat_apply(
                      wedge, pf_flat_of(-rolling.v - leaning.u, rolling.u - leaning.v)),
                  pushing = pf_flat_apply(lean, righting);
    const pf_wide3 force = pf_raised(film->plane, pf_flat_of(pushing.u - dragging * sliding.u,
                                                             pushing.v - dragging * sliding.v)),
                   couple = pf_raised(film->plane, pf_flat_of(-righting.v, righting.u));

    /* The squeezing force may use up all of a body's mobility, and a third more is unstable. */
    const float caution = 4;
    const pf_wide rate = dragging * film->mobility +
                         2.0F * (wedge.x + wedge.z) *
                             (film->turning +
                              (pf_w3_dot(lean, lean) + lean.y * lean.y) * film->mobility),
                  share = 1.0F / (1.0F + caution * h * rate);
    const pf_wide3 last_force = pf_load3(&films->shearing_force, lane),
                   last_couple = pf_load3(&films->shearing_couple, lane);
    const pf_wide_screw load = {
        pf_w3_add_scaled(last_force, share, pf_w3_sub(force, last_force)),
        pf_w3_add_scaled(last_couple, share, pf_w3_sub(couple, last_couple))};
    return load;
}

/* Gershgorin's bound on 1 / inertia. */
PF_HOT pf_wide pf_most_turning(const pf_side *side) {
    const pf_wide yz = pf_wide_abs(side->across.x), xz = pf_wide_abs(side->across.y),
                  xy = pf_wide_abs(side->across.z);
    return pf_wide_max(side->diagonal.x + xz + xy,
                       pf_wide_max(side->diagonal.y + yz + xy, side->diagonal.z + yz + xz));
}

PF_HOT pf_wide_screw pf_next_motion(const pf_side *side, float h) {
    const pf_wide_screw next = {
        pf_w3_add_scaled(side->motion.linear, pf_splat(h), side->acceleration.linear),
        pf_w3_add_scaled(side->motion.angular, pf_splat(h), side->acceleration.angular)};
    return next;
}

/* Some unit vector at right angles to n, without a branch (Duff et al. 2017). */
PF_HOT pf_wide3 pf_any_tangent(pf_wide3 n) {
    const pf_wide sign = pf_select(PF_MASK(n.z < 0.0F), pf_splat(-1), pf_splat(1)),
                  lowered = -sign * n.x / (sign + n.z);
    return pf_w3(1.0F + lowered * n.x, lowered * n.y, -sign * n.x);
}

PF_HOT pf_sheared_film pf_film_between(const pf_films *films, int lane, const pf_meeting *meeting,
                                       const pf_side *first, const pf_side *second) {
    const pf_wide_screw first_next = pf_next_motion(first, meeting->h),
                        second_next = pf_next_motion(second, meeting->h);
    const pf_wide3 arm = meeting->point.arm, second_arm = pf_w3_sub(arm, meeting->branch);
    const pf_wide first_turning = pf_load(films->first_crowd + lane) * pf_most_turning(first),
                  second_turning = pf_load(films->second_crowd + lane) * pf_most_turning(second);
    pf_sheared_film film;
    film.motion.linear = pf_passing_velocity(first_next, second_next, arm, meeting->branch);
    film.motion.angular = pf_w3_sub(first_next.angular, second_next.angular);
    film.turning = first_turning + second_turning;
    film.mobility = pf_load(films->shared_mass + lane) + first_turning * pf_w3_dot(arm, arm) +
                    second_turning * pf_w3_dot(second_arm, second_arm);
    return film;
}

/* Advances both parts of the film, and returns their load on the first body at the contact point.
 */
PF_HOT pf_wide_screw pf_lubricate(const pf_narrow_law *law, pf_films *films,
                                  const pf_contact_points *points, int lane,
                                  const pf_meeting *meeting, const pf_side *first,
                                  const pf_side *second) {
    const pf_point point = meeting->point;
    const pf_wide size = pf_load(points->size + lane),
                  shared_mobility = pf_load(films->shared_mass + lane) +
                                    pf_load(films->first_crowd + lane) * meeting->first_turning +
                                    pf_load(films->second_crowd + lane) * meeting->second_turning,
                  squeezed =
                      pf_squeezing_force(law, meeting, pf_load(films->squeezing + lane), size,
                                         shared_mobility, pf_load(films->lubrication + lane));
    pf_store(films->lubrication + lane, squeezed);
    const pf_wint sheared = PF_MASK(point.gap < law->shearing_range);
    pf_wide_screw load = {pf_w3_zero(), pf_w3_zero()};
    if (pf_mask_bits(sheared)) {
        pf_sheared_film film = pf_film_between(films, lane, meeting, first, second);
        film.plane = pf_plane_of(point.normal, pf_w3_select(pf_load_int(points->round + lane),
                                                            pf_any_tangent(point.normal),
                                                            pf_load3(&points->tangent, lane)));
        film.depth = pf_wide_max(
            pf_wide_log(law->shearing_range / pf_wide_max(point.gap, PF_ROUGHNESS * size)),
            pf_splat(0));
        const pf_wide_screw shearing = pf_shearing_load(films, lane, &film, meeting->h);
        load.linear = pf_w3_select(sheared, shearing.linear, load.linear);
        load.angular = pf_w3_select(sheared, shearing.angular, load.angular);
    }
    pf_store3(&films->shearing_force, lane, load.linear);
    pf_store3(&films->shearing_couple, lane, load.angular);
    load.linear = pf_w3_add_scaled(load.linear, squeezed, point.normal);
    return load;
}

#endif
