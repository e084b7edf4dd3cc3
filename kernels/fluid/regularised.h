/* The collision for flows that the grid does not resolve: recursive regularised, in moments, with
   an eddy viscosity. Populations are offsets from rest, and momentum is rho_0 u. */
#ifndef PF_KERNELS_FLUID_REGULARISED_H
#define PF_KERNELS_FLUID_REGULARISED_H

#include "kernels/fluid/d3q15.h"

/* Sums over the four odd diagonals: plain, and times e_x, e_y and e_x e_y. */
typedef struct {
    pf_wide plain, x, y, xy;
} pf_diagonal_sums;

/* Done twice, this gives four times the values. */
PF_HOT pf_diagonal_sums pf_sum_diagonals(pf_wide a, pf_wide b, pf_wide c, pf_wide d) {
    const pf_diagonal_sums sums = {(a + b) + (c + d), (a - b) + (c - d), (a + b) - (c + d),
                                   (a - b) - (c - d)};
    return sums;
}

/* A symmetric tensor: xx, yy and zz, then yz, xz and xy. */
typedef struct {
    pf_wide3 normal, shear;
} pf_stress;

PF_HOT pf_stress pf_momentum_flux(pf_wide3 u) {
    const pf_stress flux = {pf_w3_times(u, u), pf_w3(u.y * u.z, u.x * u.z, u.x * u.y)};
    return flux;
}

/* a + s b */
PF_HOT pf_stress pf_stress_add(pf_stress a, pf_wide s, pf_stress b) {
    const pf_stress sum = {pf_w3_add_scaled(a.normal, s, b.normal),
                           pf_w3_add_scaled(a.shear, s, b.shear)};
    return sum;
}

/* What the collision needs of a cell. The third and fourth moments it makes anew. */
typedef struct {
    pf_wide density; /* less 1 */
    pf_wide3 velocity;
    pf_stress viscous; /* the momentum flux beyond the equilibrium's, without its trace */
} pf_flow;

PF_HOT pf_flow pf_flow_of(const pf_wide f[PF_Q], pf_diagonal_sums odd) {
    const pf_diagonal_sums even =
        pf_sum_diagonals(f[7] + f[8], f[9] + f[10], f[11] + f[12], f[13] + f[14]);
    const pf_stress second = {pf_w3(f[1] + f[2], f[3] + f[4], f[5] + f[6]),
                              pf_w3(even.y, even.x, even.xy)};
    pf_flow flow;
    flow.density = (f[0] + even.plain) + pf_w3_sum(second.normal);
    flow.velocity = pf_w3(f[1] - f[2] + odd.x, f[3] - f[4] + odd.y, f[5] - f[6] + odd.plain);
    flow.viscous = pf_stress_add(second, pf_splat(-1), pf_momentum_flux(flow.velocity));
    const pf_wide mean = (1.0F / 3) * pf_w3_sum(flow.viscous.normal);
    flow.viscous.normal = pf_w3_sub(flow.viscous.normal, pf_w3(mean, mean, mean));
    return flow;
}

/* 1/tau with an eddy viscosity after Verstappen, which goes with |det S| / tr S^2 of the strain
   rate S. The viscous flux stands for S. The determinant is 0 in any plane flow, and so in laminar
   shear. It stands in for the fluid's own where that is less, so a resolved flow has none. */
PF_HOT pf_wide pf_stress_rate(const pf_collision *collision, pf_stress viscous) {
    const pf_wide3 n = viscous.normal, s = viscous.shear, s_s = pf_w3_times(s, s);
    const pf_wide size = (0.5F * pf_w3_dot(n, n) + 1e-30F) + pf_w3_sum(s_s);
    const pf_wide determinant = n.x * n.y * n.z + 2.0F * (s.x * s.y * s.z) - pf_w3_dot(n, s_s);
    return size / pf_wide_max(collision->tau * size,
                              0.5F * size + collision->eddy_gain * pf_wide_abs(determinant));
}

/* The third moments of a flux that the velocity carries along, as sums over the diagonals. D3Q15
   has one moment for both xyy and xzz. It must take their sum, and xyz three times over, as the
   Hermite series has it: with their true values, sheared waves grow in any stream. */
PF_HOT pf_diagonal_sums pf_carried_moments(pf_stress flux, pf_wide3 u) {
    const pf_wide3 n = flux.normal, s = flux.shear, twice = pf_w3_add(u, u);
    const pf_diagonal_sums third = {u.z * (n.x + n.y) + twice.x * s.y + twice.y * s.x,
                                    u.x * (n.y + n.z) + twice.y * s.z + twice.z * s.y,
                                    u.y * (n.x + n.z) + twice.x * s.z + twice.z * s.x,
                                    3.0F * pf_w3_dot(u, s)};
    return third;
}

PF_HOT void pf_set_pair(pf_wide f[PF_Q], int k, float share, pf_wide sum, pf_wide difference) {
    f[k] = share * sum + share * difference;
    f[k + 1] = share * sum - share * difference;
}

/* `flux` is that of momentum, less the pressure; `fourth` the sum over all diagonals. */
PF_HOT void pf_set_moments(pf_wide f[PF_Q], pf_wide density, pf_wide3 u, pf_stress flux,
                           pf_diagonal_sums third, pf_wide fourth) {
    const pf_wide level = (1.0F / 3) * density - fourth;
    const pf_wide3 axes = pf_w3_add(flux.normal, pf_w3(level, level, level));
    f[0] = (density - fourth) - pf_w3_sum(axes);
    pf_set_pair(f, 1, 0.5F, axes.x, u.x - third.x);
    pf_set_pair(f, 3, 0.5F, axes.y, u.y - third.y);
    pf_set_pair(f, 5, 0.5F, axes.z, u.z - third.plain);
    const pf_diagonal_sums even =
                               pf_sum_diagonals(fourth, flux.shear.y, flux.shear.x, flux.shear.z),
                           odd = pf_sum_diagonals(third.plain, third.x, third.y, third.xy);
    pf_set_pair(f, 7, 0.125F, even.plain, odd.plain);
    pf_set_pair(f, 9, 0.125F, even.x, odd.x);
    pf_set_pair(f, 11, 0.125F, even.y, odd.y);
    pf_set_pair(f, 13, 0.125F, even.xy, odd.xy);
}

/* The trace of the stress and the fourth moment go straight to equilibrium. So do the third
   moments, to that of the stress that is left, but above tau = 7/8 they overshoot as
   in TRT, which keeps the walls in place. Forcing shifts the equilibrium by a step's acceleration.
 */
PF_HOT void pf_collide_regularised(const pf_collision *collision, bool forced, float density_shift,
                                   pf_wide f[PF_Q]) {
    const pf_diagonal_sums odd =
        pf_sum_diagonals(f[7] - f[8], f[9] - f[10], f[11] - f[12], f[13] - f[14]);
    const pf_flow flow = pf_flow_of(f, odd);
    const pf_wide rate = pf_stress_rate(collision, flow.viscous),
                  density = flow.density + density_shift;
    const pf_wide3 u =
        forced ? pf_w3_add(flow.velocity, pf_splat3(collision->acceleration)) : flow.velocity;
    const pf_stress convected = pf_momentum_flux(u),
                    flux = pf_stress_add(convected, 1.0F - rate, flow.viscous);
    pf_diagonal_sums third =
        pf_carried_moments(pf_stress_add(flux, pf_splat(-2.0F / 3), convected), u);
    third.x += (1.0F / 3) * u.x, third.y += (1.0F / 3) * u.y, third.plain += (1.0F / 3) * u.z;
    if (collision->odd_rate != 1) {
        const float kept = 1 - collision->odd_rate;
        third.x += kept * (odd.x - (1.0F / 3) * flow.velocity.x);
        third.y += kept * (odd.y - (1.0F / 3) * flow.velocity.y);
        third.plain += kept * (odd.plain - (1.0F / 3) * flow.velocity.z);
        third.xy += kept * odd.xy;
    }
    pf_set_moments(f, density, u, flux, third,
                   (1.0F / 9) * density + (1.0F / 3) * pf_w3_sum(convected.normal));
}

#endif
