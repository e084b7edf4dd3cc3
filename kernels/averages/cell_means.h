/* The running means of single cells, after Welford. */
#ifndef PF_KERNELS_AVERAGES_CELL_MEANS_H
#define PF_KERNELS_AVERAGES_CELL_MEANS_H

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

/* Late samples change a mean by less than its last place. Rounding at random keeps them on average.
   `jitter` is up to half a last place of 1, either way. */
PF_HOT void pf_nudge(float *mean, pf_wide change, pf_wide jitter) {
    const pf_wide old = pf_load(mean);
    pf_store(mean, old + (change + jitter * pf_mask_float(old, 0x7F800000U)));
}

/* Adds the sample of this number, from 1, to the lanes of the row from `lane` on. */
PF_HOT void pf_add_to_means(const pf_world *world, pf_mean_row *row, int lane, pf_wint cells,
                            pf_wint fluid, pf_moments now, int32_t sample) {
    pf_wint wet_samples = pf_splat_int(sample);
    if (world->lattice.owner) wet_samples -= pf_load_int(row->covered + lane);
    const pf_wide weight = pf_only(fluid, 1.0F / pf_to_wide(wet_samples)),
                  jitter = pf_only(fluid, 0x1p-55F * pf_to_wide((pf_wint)pf_dither(
                                                         cells, world->monitor->step)));
    const pf_wide3 departure =
        pf_w3(pf_only(fluid, now.velocity.x - pf_load(row->velocity[0] + lane)),
              pf_only(fluid, now.velocity.y - pf_load(row->velocity[1] + lane)),
              pf_only(fluid, now.velocity.z - pf_load(row->velocity[2] + lane)));
    pf_nudge(row->velocity[0] + lane, weight * departure.x, jitter);
    pf_nudge(row->velocity[1] + lane, weight * departure.y, jitter);
    pf_nudge(row->velocity[2] + lane, weight * departure.z, jitter);
    pf_nudge(row->density + lane,
             weight * pf_only(fluid, now.density - pf_load(row->density + lane)), jitter);
    const pf_stress products = pf_momentum_flux(departure);
    const pf_wide terms[6] = {products.normal.x, products.normal.y, products.normal.z,
                              products.shear.x,  products.shear.y,  products.shear.z};
    PF_UNROLL
    for (int i = 0; i < 6; i++)
        pf_nudge(row->scatter[i] + lane, (1.0F - weight) * terms[i], jitter);
}

/* A mask is -1 where it is set. */
PF_HOT void pf_count_covered(pf_mean_row *row, int lane, pf_wint covered) {
    if (pf_mask_bits(covered))
        pf_store_int(row->covered + lane, pf_load_int(row->covered + lane) - covered);
}

#endif
