/* Moments, the equilibrium and the collision. Populations are offsets from rest, f - w. */
#ifndef PF_KERNELS_FLUID_COLLIDE_H
#define PF_KERNELS_FLUID_COLLIDE_H

#include "kernels/fluid/regularised.h"

typedef struct {
    pf_wide density; /* less 1 */
    pf_wide inertia; /* the density that carries momentum */
    pf_wide3 velocity;
} pf_moments;

PF_HOT pf_moments pf_moments_at(const pf_collision *collision, pf_wide density, pf_wide3 velocity) {
    const pf_moments moments = {density, 1.0F + collision->compressibility * density, velocity};
    return moments;
}

PF_HOT pf_wide pf_diagonal_mass(const pf_wide f[PF_Q]) {
    return ((f[7] + f[8]) + (f[9] + f[10])) + ((f[11] + f[12]) + (f[13] + f[14]));
}

/* The plain moments of f, indexed by direction of motion. */
PF_HOT pf_moments pf_moments_of(const pf_collision *collision, const pf_wide f[PF_Q]) {
    const pf_wide flux[4] = {f[7] - f[8], f[9] - f[10], f[11] - f[12], f[13] - f[14]};
    const pf_wide axes = (f[0] + (f[1] + f[2])) + ((f[3] + f[4]) + (f[5] + f[6]));
    const pf_wide3 momentum =
        pf_w3_add(pf_w3(f[1] - f[2], f[3] - f[4], f[5] - f[6]), pf_diagonal_moment(flux));
    pf_moments moments = pf_moments_at(collision, axes + pf_diagonal_mass(f), momentum);
    moments.velocity = pf_w3_scale(1.0F / moments.inertia, momentum);
    return moments;
}

/* The fluid's velocity is half a step's acceleration ahead of the plain moment before a collision,
   and as far behind it afterwards. */
PF_HOT pf_moments pf_accelerated(const pf_collision *collision, pf_moments moments, float steps) {
    moments.velocity =
        pf_w3_add_scaled(moments.velocity, pf_splat(steps), pf_splat3(collision->acceleration));
    return moments;
}

/* The parts of the equilibrium that are even and odd in e, over the weight. The even part is
   bilinear in two velocities u and v, which differ only under forcing. */
PF_HOT pf_wide pf_even_equilibrium(pf_moments moments, pf_wide e_u, pf_wide e_v, pf_wide u_v) {
    return (moments.density - 1.5F * moments.inertia * u_v) +
           (4.5F * moments.inertia) * (e_u * e_v);
}

PF_HOT pf_wide pf_odd_equilibrium(pf_moments moments, pf_wide e_u) {
    return (3.0F * moments.inertia) * e_u;
}

PF_HOT pf_wide pf_equilibrium(int k, pf_moments moments) {
    const pf_wide3 u = moments.velocity;
    const pf_wide e_u = pf_w3_dot(pf_splat3(pf_direction(k)), u);
    return pf_weight(k) * (pf_even_equilibrium(moments, e_u, e_u, pf_w3_dot(u, u)) +
                           pf_odd_equilibrium(moments, e_u));
}

/* TRT with Guo's forcing. The changes of the rest population and the odd changes along the axes are
   taken from the balances of mass and momentum, so that rounded weights cannot make either drift.
 */
PF_HOT void pf_collide_trt(const pf_collision *collision, bool forced, float density_shift,
                           pf_wide f[PF_Q]) {
    pf_moments moments = pf_moments_of(collision, f);
    if (forced) moments = pf_accelerated(collision, moments, 0.5F);
    const pf_wide3 u = moments.velocity;
    const pf_wide3 even_u =
        forced ? pf_accelerated(collision, moments, collision->even_lead).velocity : u;
    const pf_wide3 odd_u =
        forced ? pf_accelerated(collision, moments, collision->odd_lead).velocity : u;
    const pf_wide u_u = pf_w3_dot(u, even_u);
    moments.density += density_shift / collision->even_rate;

    pf_wide odd[7];
    PF_UNROLL
    for (int k = 7; k < PF_Q; k += 2)
        odd[k / 2] =
            (collision->odd_rate * pf_weight(k)) * pf_odd_equilibrium(moments, pf_along(k, odd_u)) -
            (0.5F * collision->odd_rate) * (f[k] - f[k + 1]);
    pf_wide3 excess = pf_diagonal_moment(odd + 3);
    if (forced)
        excess =
            pf_w3_add_scaled(excess, -0.5F * moments.inertia, pf_splat3(collision->acceleration));
    odd[0] = -excess.x;
    odd[1] = -excess.y;
    odd[2] = -excess.z;

    /* The trace of the stress, sum (e.e - 1) f, relaxes at its own rate: a bulk viscosity. */
    const pf_wide trace =
        (collision->bulk_relief / 24) * (2.0F * pf_diagonal_mass(f) - f[0] - moments.inertia * u_u);
    pf_wide moved = pf_splat(-0.5F * density_shift);
    PF_UNROLL
    for (int k = 1; k < PF_Q; k += 2) {
        const pf_wide target =
            pf_even_equilibrium(moments, pf_along(k, u), pf_along(k, even_u), u_u);
        pf_wide even = (collision->even_rate * pf_weight(k)) * target -
                       (0.5F * collision->even_rate) * (f[k] + f[k + 1]);
        if (k >= 7) even += trace;
        f[k] += even + odd[k / 2];
        f[k + 1] += even - odd[k / 2];
        moved += even;
    }
    f[0] -= 2.0F * moved;
}

/* What the bulk step is compiled for. */
typedef struct {
    bool regularised, forced, half;
} pf_step_kind;

PF_FN pf_step_kind pf_step_kind_of(const pf_lattice *lattice) {
    const pf_step_kind kind = {lattice->collision.regularised, lattice->collision.forced,
                               lattice->half};
    return kind;
}

PF_HOT void pf_collide(const pf_collision *collision, pf_step_kind kind, float density_shift,
                       pf_wide f[PF_Q]) {
    if (kind.regularised)
        pf_collide_regularised(collision, kind.forced, density_shift, f);
    else
        pf_collide_trt(collision, kind.forced, density_shift, f);
}

#endif
