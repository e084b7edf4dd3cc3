/* Lubrication: the part of a thin film's resistance that the lattice cannot resolve. A film would
   stop a particle many times over in one sub-step, so each force relaxes towards its value by
   backward Euler: stable for any gap and mass, exact when steady, and equal and opposite. */
#ifndef PF_KERNELS_DEM_FILM_H
#define PF_KERNELS_DEM_FILM_H

#include "kernels/dem/meeting.h"
#include "kernels/dem/proximity.h"

/* The gap at which lubrication stops growing, as a share of the smaller radius: the roughness. */
#define PF_ROUGHNESS 0.002

PF_FN double pf_squeezing_force(const pf_contact_law *law, const pf_meeting *meeting,
                                const pf_proximity *near, double closing, double last) {
    if (near->gap <= 0 || near->gap >= law->lubrication_range) return 0;
    const double gap =
        pf_min(pf_max(near->gap, PF_ROUGHNESS * meeting->size), law->lubrication_range);
    const double resistance =
        law->viscosity * meeting->film_share * near->film * (1 / gap - 1 / law->lubrication_range);
    const double expected = closing + meeting->h * meeting->closing_rate;
    return last + (resistance * expected - last) /
                      (1 + resistance * meeting->h * meeting->shared_mobility);
}

/* Covered nodes block the flow through a gap, so the lattice holds the pressure of a wedge to a
   narrower gap than it holds the shear: this is the logarithm of their ratio. */
#define PF_WEDGE_DELAY 0.53

/* A film between surfaces that slide and roll. */
typedef struct {
    pf_tangents plane;
    pf_tensor2 curvature, second_curvature; /* of the gap, and of the second surface alone */
    pf_screw motion;          /* of the first surface over the second, at the sub-step's end */
    double mobility, turning; /* bounds on 1 / mass and 1 / inertia, split among the contacts */
} pf_sheared_film;

/* The force at the contact point and the couple, on the first body. With the sliding u, the gap
   tilts at the rate b = n x spin - (K1 - K2) u / 2. For the gap's curvature K, Reynolds' equation
   then dissipates 2 pi mu ln(h_c / h) [u.u + 12 b.K^-1 (K + 2 tr K)^-1 b] / sqrt(det K). */
PF_FN pf_screw pf_shearing_load(const pf_contact_law *law, const pf_meeting *meeting,
                                const pf_sheared_film *film, double gap, pf_screw last) {
    const pf_tangents plane = film->plane;
    const pf_tensor2 k = pf_film_curvature(film->curvature, meeting->size, law->lubrication_range),
                     lean = pf_tensor2_less(pf_tensor2_scale(0.5, film->curvature),
                                            film->second_curvature);
    const double range = law->shearing_range,
                 depth = pf_max(log(range / pf_max(gap, PF_ROUGHNESS * meeting->size)), 0),
                 scale = 2 * PF_PI * law->viscosity * meeting->film_share /
                         sqrt(pf_tensor2_determinant(k)),
                 dragging = scale * depth;
    const pf_tensor2 wedge =
        pf_tensor2_scale(12 * scale * pf_max(depth - PF_WEDGE_DELAY, 0),
                         pf_tensor2_inverse(pf_tensor2_times(
                             k, pf_tensor2_add(k, pf_round_curvature(2 * (k.uu + k.vv))))));

    const pf_vec normal = pf_cross(plane.u, plane.v),
                 sliding = pf_tensor2_apply(plane, pf_round_curvature(1), film->motion.linear),
                 tilting = pf_sub(pf_cross(normal, film->motion.angular),
                                  pf_tensor2_apply(plane, lean, sliding)),
                 righting = pf_tensor2_apply(plane, wedge, tilting);
    const pf_screw load =
        pf_screw_of(pf_add_scaled(pf_tensor2_apply(plane, lean, righting), -dragging, sliding),
                    pf_cross(normal, righting));

    /* The squeezing force may use up all of a body's mobility, and a third more is unstable. */
    const double caution = 4,
                 leaning = lean.uu * lean.uu + 2 * lean.uv * lean.uv + lean.vv * lean.vv,
                 rate = dragging * film->mobility +
                        (wedge.uu + wedge.vv) * 2 * (film->turning + leaning * film->mobility);
    return pf_screw_add(last, 1 / (1 + caution * meeting->h * rate), pf_screw_add(load, -1, last));
}

#endif
