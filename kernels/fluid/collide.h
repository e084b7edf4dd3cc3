/* Moments, the equilibrium and the collision. Populations are offsets from rest, f - w. */
#ifndef PF_KERNELS_FLUID_COLLIDE_H
#define PF_KERNELS_FLUID_COLLIDE_H

#include "kernels/fluid/regularised.h"

enum { PF_PAIRS = PF_Q / 2 }; /* of opposite directions */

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
PF_HOT pf_moments pf_accelerated(const pf_lattice *lattice, pf_moments moments, float steps) {
    moments.velocity =
        pf_w3_add_scaled(moments.velocity, pf_splat(steps), pf_splat3(pf_driving(lattice)));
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

/* What a collision adds to the odd part of each link. Those along the axes are taken from the
   balance of momentum, so that rounded weights cannot make it drift. `flux` is the momentum that
   the odd part relaxes to, and `push` the momentum to gain. */
PF_HOT void pf_relax_odd_parts(const pf_collision *collision, bool forced, pf_wide3 flux,
                               pf_wide3 push, pf_wide odd[PF_PAIRS]) {
    const float rate = collision->odd_rate;
    pf_wide changes[4];
    PF_UNROLL
    for (int i = 0; i < 4; i++) {
        changes[i] = (rate / 24) * pf_along(7 + 2 * i, flux) - (0.5F * rate) * odd[3 + i];
        odd[3 + i] = 0.5F * odd[3 + i] + changes[i];
    }
    pf_wide3 excess = pf_diagonal_moment(changes);
    if (forced) excess = pf_w3_add_scaled(excess, pf_splat(-0.5F), push);
    odd[0] = 0.5F * odd[0] - excess.x;
    odd[1] = 0.5F * odd[1] - excess.y;
    odd[2] = 0.5F * odd[2] - excess.z;
}

/* The even parts relax to the momentum flux j v, made symmetric; v is the velocity but for the
   forcing. The trace of the stress, sum (e.e - 1) f, has its own rate: a bulk viscosity. */
PF_HOT void pf_relax_even_parts(const pf_collision *collision, bool forced, pf_wide density,
                                pf_wide trace, pf_wide3 j, pf_wide3 v, pf_wide even[PF_PAIRS]) {
    const float rate = collision->even_rate, kept = 0.5F - 0.5F * rate,
                relief = collision->bulk_relief / 24, shear = forced ? rate / 16 : rate / 8;
    const pf_wide3 normal = pf_w3_times(j, v);
    const pf_wide sum = pf_w3_sum(normal), level = (rate / 9) * density - (rate / 6) * sum;
    even[0] = kept * even[0] + ((0.5F * rate) * normal.x + level);
    even[1] = kept * even[1] + ((0.5F * rate) * normal.y + level);
    even[2] = kept * even[2] + ((0.5F * rate) * normal.z + level);
    const pf_wide xy = forced ? j.x * v.y + j.y * v.x : j.x * v.y,
                  xz = forced ? j.x * v.z + j.z * v.x : j.x * v.z,
                  yz = forced ? j.y * v.z + j.z * v.y : j.y * v.z;
    const pf_wide shared = 0.125F * level + (rate / 16 - relief) * sum + relief * trace,
                  alike = shared + shear * xy, unlike = shared - shear * xy;
    even[3] = kept * even[3] + (alike + shear * (xz + yz));
    even[6] = kept * even[6] + (alike - shear * (xz + yz));
    even[5] = kept * even[5] + (unlike + shear * (xz - yz));
    even[4] = kept * even[4] + (unlike - shear * (xz - yz));
}

/* TRT with Guo's forcing, on the sum and the difference of each two opposite populations. The rest
   population takes up the balance of mass. `unit` is what stands for 1 in f. */
PF_HOT void pf_collide_trt(const pf_collision *collision, bool forced, float density_shift,
                           float unit, pf_wide f[PF_Q]) {
    pf_wide even[PF_PAIRS], odd[PF_PAIRS];
    PF_UNROLL
    for (int i = 0; i < PF_PAIRS; i++) {
        even[i] = f[2 * i + 1] + f[2 * i + 2];
        odd[i] = f[2 * i + 1] - f[2 * i + 2];
    }
    const pf_wide diagonals = (even[3] + even[4]) + (even[5] + even[6]),
                  density = ((f[0] + even[0]) + (even[1] + even[2])) + diagonals,
                  trace = 2.0F * diagonals - f[0],
                  inertia = unit + collision->compressibility * density;
    const pf_wide3 g = pf_splat3(collision->acceleration), push = pf_w3_scale(inertia, g);
    pf_wide3 j = pf_w3_add(pf_w3(odd[0], odd[1], odd[2]), pf_diagonal_moment(odd + 3));
    if (forced) j = pf_w3_add_scaled(j, pf_splat(0.5F), push);
    /* The branch keeps the division out of the longest chain of operations. */
    pf_wide3 v = pf_w3_scale(pf_splat(1 / unit), j);
    if (collision->compressibility != 0) v = pf_w3_scale(1.0F / inertia, j);
    if (forced) v = pf_w3_add(v, pf_w3_scale(pf_splat(collision->even_lead), g));

    pf_relax_odd_parts(collision, forced,
                       forced ? pf_w3_add_scaled(j, pf_splat(collision->odd_lead), push) : j, push,
                       odd);
    pf_relax_even_parts(collision, forced, density + unit * density_shift / collision->even_rate,
                        trace, j, v, even);
    f[0] = (density + unit * density_shift) -
           2.0F * (((even[0] + even[1]) + even[2]) + ((even[3] + even[4]) + (even[5] + even[6])));
    PF_UNROLL
    for (int i = 0; i < PF_PAIRS; i++) {
        f[2 * i + 1] = even[i] + odd[i];
        f[2 * i + 2] = even[i] - odd[i];
    }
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

/* `unit` is a power of two, so it changes no digit. */
PF_HOT void pf_collide(const pf_collision *collision, pf_step_kind kind, float density_shift,
                       float unit, pf_wide f[PF_Q]) {
    if (!kind.regularised) {
        pf_collide_trt(collision, kind.forced, density_shift, unit, f);
        return;
    }
    PF_UNROLL
    for (int k = 0; k < PF_Q; k++) f[k] *= 1 / unit;
    pf_collide_regularised(collision, kind.forced, density_shift, f);
    PF_UNROLL
    for (int k = 0; k < PF_Q; k++) f[k] *= unit;
}

#endif
