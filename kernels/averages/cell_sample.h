/* What a sample of a cell adds to its running means, after Welford, and to the sums of its layer.
 */
#ifndef PF_KERNELS_AVERAGES_CELL_SAMPLE_H
#define PF_KERNELS_AVERAGES_CELL_SAMPLE_H

#include "kernels/fluid/cell.h"

/* The means of a row of the lattice, from `mean_begin` on; NULL if it has none. */
PF_HOT pf_mean_row *pf_means_of_row(const pf_averages *averages, int32_t y, int32_t z) {
    const pf_cell_selection *cells = &averages->plan.cells;
    y -= cells->first[1], z -= cells->first[2];
    if (y < 0 || z < 0) return NULL;
    if (cells->stride > 1) {
        if (y % cells->stride || z % cells->stride) return NULL;
        y /= cells->stride, z /= cells->stride;
    }
    if (y >= cells->count[1] || z >= cells->count[2]) return NULL;
    return averages->means + (y + (int64_t)cells->count[1] * z) * (averages->mean_width / PF_ROW);
}

/* Late samples change a mean by less than its last place. Rounding either way in turn keeps them on
   average. `jitter` is up to half a last place of 1, either way. */
PF_HOT void pf_nudge(float *mean, pf_wide factor, pf_wide change, pf_wide jitter) {
    const pf_wide old = pf_load(mean);
    pf_store(mean, old + (factor * change + jitter * pf_mask_float(old, 0x7F800000U)));
}

/* Those that hold the cell at `x` of that row, or NULL. */
PF_HOT pf_mean_row *pf_means_at(const pf_averages *averages, pf_mean_row *of_row, int32_t x) {
    const uint32_t place = (uint32_t)(x - averages->mean_begin);
    return of_row && place < (uint32_t)averages->mean_width ? of_row + place / PF_ROW : NULL;
}

/* Which of a vector of cells are fluid. The means count those that are not; a mask is -1. */
PF_HOT pf_wint pf_count_covered(const pf_lattice *lattice, int32_t cell, pf_wint in_row,
                                pf_mean_row *means, int lane) {
    const uint32_t bits = lattice->owner ? pf_word_at(lattice->solid_bits[0], cell) : 0;
    if (!(bits & ((1U << PF_LANES) - 1))) return in_row;
    const pf_wint covered = in_row & -(pf_splat_int((int32_t)bits) >> pf_lane_numbers() & 1);
    if (means) pf_store_int(means->covered + lane, pf_load_int(means->covered + lane) - covered);
    return in_row & ~covered;
}

/* What all cells of a sample share. */
typedef struct {
    pf_wide3 lead; /* half a step's driving */
    pf_wint number;
    pf_wide weight, jitter;            /* the first is 1 over the number */
    pf_wide shear_factor, bulk_factor; /* see pf_viscous_stress; the first is TRT's */
} pf_sample_terms;

PF_HOT pf_sample_terms pf_sample_terms_of(const pf_world *world) {
    const pf_collision *collision = &world->lattice.collision;
    const int32_t sample = world->averages.sample;
    const float bulk_rate =
        collision->regularised ? 1 : collision->even_rate - collision->bulk_relief;
    pf_sample_terms terms;
    terms.lead = pf_w3_scale(pf_splat(0.5F), pf_splat3(pf_driving(&world->lattice)));
    terms.number = pf_splat_int(sample);
    terms.weight = pf_splat(1 / (float)sample);
    /* Multiples of the golden ratio fill a range evenly. */
    terms.jitter = pf_splat(0x1p-55F * (float)(int32_t)((uint32_t)sample * 0x9E3779B9U));
    terms.shear_factor = pf_splat(0.5F * collision->even_rate - 1);
    terms.bulk_factor = pf_splat((0.5F * bulk_rate - 1) / 3);
    return terms;
}

/* `counted` is 1 in a fluid cell and else 0. `weight` is that over the samples in which the cell
   has been fluid, this one included. */
PF_HOT void pf_add_to_means(pf_mean_row *means, int lane, pf_wide counted, pf_moments now,
                            pf_wide weight, pf_wide jitter) {
    const pf_wide3 departure = pf_w3_sub(now.velocity, pf_w3(pf_load(means->velocity[0] + lane),
                                                             pf_load(means->velocity[1] + lane),
                                                             pf_load(means->velocity[2] + lane)));
    pf_nudge(means->velocity[0] + lane, weight, departure.x, jitter);
    pf_nudge(means->velocity[1] + lane, weight, departure.y, jitter);
    pf_nudge(means->velocity[2] + lane, weight, departure.z, jitter);
    pf_nudge(means->density + lane, weight, now.density - pf_load(means->density + lane), jitter);
    const pf_wide3 left = pf_w3_scale(counted - weight, departure);
    pf_nudge(means->scatter[0] + lane, left.x, departure.x, jitter);
    pf_nudge(means->scatter[1] + lane, left.y, departure.y, jitter);
    pf_nudge(means->scatter[2] + lane, left.z, departure.z, jitter);
    pf_nudge(means->scatter[3] + lane, left.y, departure.z, jitter);
    pf_nudge(means->scatter[4] + lane, left.x, departure.z, jitter);
    pf_nudge(means->scatter[5] + lane, left.x, departure.y, jitter);
}

/* The mean of the momentum flux before and after the collision, beyond the equilibrium's, negated.
   Summed over a layer, it is exactly what the populations carry across the layer's two faces. */
PF_HOT pf_stress pf_viscous_stress(const pf_collision *collision, const pf_sample_terms *terms,
                                   const pf_wide f[PF_Q], pf_flow flow) {
    pf_stress flux = flow.viscous;
    if (collision->compressibility != 0)
        flux = pf_stress_add(flux, flow.density / (1.0F + flow.density),
                             pf_momentum_flux(flow.velocity));
    const pf_wide factor = collision->regularised ? 0.5F * pf_stress_rate(collision, flux) - 1.0F
                                                  : terms->shear_factor;
    const pf_wide bulk = terms->bulk_factor * (2.0F * pf_diagonal_mass(f) - f[0] -
                                               pf_w3_dot(flow.velocity, flow.velocity));
    const pf_stress isotropic = {pf_w3(bulk, bulk, bulk), pf_w3_zero()};
    return pf_stress_add(isotropic, factor, flux);
}

/* `sums` has a vector for each, `stride` apart. */
PF_HOT void pf_add_to_layer(float *sums, int32_t stride, pf_wide counted, pf_moments now,
                            pf_stress viscous) {
    const pf_stress flux = pf_momentum_flux(now.velocity);
    const pf_wide terms[PF_LAYER_SUMS] = {
        counted,         now.velocity.x,   now.velocity.y,   now.velocity.z,   now.density,
        flux.normal.x,   flux.normal.y,    flux.normal.z,    flux.shear.x,     flux.shear.y,
        flux.shear.z,    viscous.normal.x, viscous.normal.y, viscous.normal.z, viscous.shear.x,
        viscous.shear.y, viscous.shear.z};
    PF_UNROLL
    for (int i = 0; i < PF_LAYER_SUMS; i++)
        pf_store(sums + i * stride, pf_load(sums + i * stride) + terms[i]);
}

/* `f` are the arriving populations of a vector of cells. Those of solid cells are cleared, so that
   all their terms are 0. Either target may be NULL. */
PF_HOT void pf_sample_flow(const pf_lattice *lattice, const pf_sample_terms *terms, pf_wide f[PF_Q],
                           pf_wint fluid, pf_mean_row *means, int lane, float *sums,
                           int32_t stride) {
    if (pf_mask_bits(~fluid)) {
        PF_UNROLL
        for (int k = 0; k < PF_Q; k++) f[k] = pf_only(fluid, f[k]);
    }
    const pf_wide counted = pf_only(fluid, pf_splat(1));
    const pf_flow flow =
        pf_flow_of(f, pf_sum_diagonals(f[7] - f[8], f[9] - f[10], f[11] - f[12], f[13] - f[14]));
    pf_moments now = pf_moments_at(&lattice->collision, flow.density, flow.velocity);
    /* The branch spares the default scheme a division. */
    if (lattice->collision.compressibility != 0)
        now.velocity = pf_w3_scale(1.0F / now.inertia, now.velocity);
    now.velocity = pf_w3_scale(counted, pf_w3_add(now.velocity, terms->lead));
    if (sums)
        pf_add_to_layer(sums, stride, counted, now,
                        pf_viscous_stress(&lattice->collision, terms, f, flow));
    if (!means) return;
    const pf_wide weight =
        lattice->owner ? 1.0F / pf_to_wide(terms->number - pf_load_int(means->covered + lane))
                       : terms->weight;
    pf_add_to_means(means, lane, counted, now, pf_only(fluid, weight), counted * terms->jitter);
}

#endif
