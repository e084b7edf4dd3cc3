/* A sample of the cells, in one pass over the populations, whose mail must have been delivered.
   The pass goes by tiles: rows along x that lie in one layer, unless the layers are across x. */
#ifndef PF_KERNELS_AVERAGES_SAMPLE_CELLS_H
#define PF_KERNELS_AVERAGES_SAMPLE_CELLS_H

#include "kernels/averages/cell_means.h"
#include "kernels/math/team.h"

/* An item takes a span of a tile's rows: on a card one cell of each, on a CPU up to this many. */
enum { PF_WIDEST_SPAN = 256, PF_SPAN_VECTORS = PF_LANES == 1 ? 1 : PF_WIDEST_SPAN / PF_LANES };

typedef struct {
    bool along_z;         /* a tile's rows follow each other along z, or else along y */
    int32_t rows, sheets; /* of the lattice, along that axis and the other */
    int32_t tiles_a_sheet;
    int32_t width; /* of the lattice, in whole rows of 16 */
    int32_t spans, span;
} pf_tiling;

PF_HOT pf_tiling pf_tiling_of(const pf_world *world) {
    const int32_t *size = world->lattice.size;
    pf_tiling tiling;
    tiling.along_z = world->averages.plan.layers && world->averages.plan.axis == 1;
    tiling.rows = tiling.along_z ? size[2] : size[1];
    tiling.sheets = tiling.along_z ? size[1] : size[2];
    tiling.tiles_a_sheet = (tiling.rows - 1) / world->averages.tile_rows + 1;
    tiling.width = (size[0] + PF_ROW - 1) & -PF_ROW;
    tiling.spans = world->lattice.on_card ? size[0] : (size[0] - 1) / PF_WIDEST_SPAN + 1;
    tiling.span = world->lattice.on_card ? 1 : ((size[0] - 1) / tiling.spans + PF_ROW) & -PF_ROW;
    return tiling;
}

PF_FN int64_t pf_tile_count(const pf_tiling *tiling) {
    return (int64_t)tiling->tiles_a_sheet * tiling->sheets;
}

/* The mean of the momentum flux before and after the collision, beyond the equilibrium's, negated.
   Summed over a layer, it is exactly what the populations carry across the layer's two faces. */
PF_HOT pf_stress pf_viscous_stress(const pf_collision *collision, const pf_wide f[PF_Q]) {
    const pf_flow flow =
        pf_flow_of(f, pf_sum_diagonals(f[7] - f[8], f[9] - f[10], f[11] - f[12], f[13] - f[14]));
    pf_stress flux = flow.viscous;
    if (collision->compressibility != 0)
        flux = pf_stress_add(flux, flow.density / (1.0F + flow.density),
                             pf_momentum_flux(flow.velocity));
    const pf_wide rate =
        collision->regularised ? pf_stress_rate(collision, flux) : pf_splat(collision->even_rate);
    const float bulk_rate =
        collision->regularised ? 1 : collision->even_rate - collision->bulk_relief;
    const pf_wide bulk =
        (0.5F * bulk_rate - 1) / 3 *
        (2.0F * pf_diagonal_mass(f) - f[0] - pf_w3_dot(flow.velocity, flow.velocity));
    const pf_stress isotropic = {pf_w3(bulk, bulk, bulk), pf_w3_zero()};
    return pf_stress_add(isotropic, 0.5F * rate - 1.0F, flux);
}

PF_HOT void pf_add_to_layer(pf_wide sums[PF_LAYER_SUMS], pf_wint fluid, pf_moments now,
                            pf_stress viscous) {
    const pf_stress flux = pf_momentum_flux(now.velocity);
    const pf_wide terms[PF_LAYER_SUMS] = {
        pf_splat(1),     now.velocity.x,   now.velocity.y,   now.velocity.z,   now.density,
        flux.normal.x,   flux.normal.y,    flux.normal.z,    flux.shear.x,     flux.shear.y,
        flux.shear.z,    viscous.normal.x, viscous.normal.y, viscous.normal.z, viscous.shear.x,
        viscous.shear.y, viscous.shear.z};
    PF_UNROLL
    for (int i = 0; i < PF_LAYER_SUMS; i++) sums[i] += pf_only(fluid, terms[i]);
}

/* A vector of cells, of which the first lies at `x` in its row. `means` are those of that row. */
PF_HOT void pf_sample_vector(const pf_world *world, int32_t cell, int32_t x, int64_t ahead,
                             pf_mean_row *means, int32_t sample, pf_wide sums[PF_LAYER_SUMS]) {
    const pf_lattice *lattice = &world->lattice;
    const pf_averages *averages = &world->averages;
    const int parity = pf_next_parity(world);
    const int32_t place = x - averages->mean_begin, lane = x % PF_ROW;
    pf_mean_row *row =
        means && place >= 0 && place < averages->mean_width ? means + place / PF_ROW : NULL;
    if (!row && !averages->plan.layers) return;
    const pf_wint in_row = PF_MASK(x + pf_lane_numbers() < lattice->size[0]);
    pf_wint fluid = in_row;
    if (lattice->owner) {
        pf_prefetch(lattice->owner + cell + ahead);
        fluid &= PF_MASK(pf_load_int(lattice->owner + cell) == (int32_t)PF_FLUID);
    }
    if (row) pf_count_covered(row, lane, in_row & ~fluid);
    if (!pf_mask_bits(fluid)) return;
    pf_wide f[PF_Q];
    PF_UNROLL
    for (int k = 0; k < PF_Q; k++) {
        f[pf_opposite(k)] = pf_read_run(pf_slots(lattice, k, parity), cell);
        pf_prefetch(pf_slot_address(pf_slots(lattice, k, parity), cell + ahead));
    }
    const pf_moments now = pf_accelerated(lattice, pf_moments_of(&lattice->collision, f), 0.5F);
    if (row) {
        pf_ask_for_row(row + 4, sizeof *row, lane);
        pf_add_to_means(world, row, lane, cell + pf_lane_numbers(), fluid, now, sample);
    }
    if (averages->plan.layers)
        pf_add_to_layer(sums, fluid, now, pf_viscous_stress(&lattice->collision, f));
}

/* An item a span of a tile. `sample` counts from 1. */
PF_FN void pf_sample_cells(const pf_world *world, int64_t item, int sample) {
    const pf_averages *averages = &world->averages;
    const int32_t *size = world->lattice.size;
    const pf_tiling tiling = pf_tiling_of(world);
    const int32_t tile = (int32_t)item / tiling.spans, sheet = tile / tiling.tiles_a_sheet,
                  begin = (int32_t)item % tiling.spans * tiling.span,
                  end = begin + tiling.span < size[0] ? begin + tiling.span : size[0],
                  vectors = PF_LANES == 1 ? 1 : (end - begin + PF_LANES - 1) / PF_LANES,
                  first_row = tile % tiling.tiles_a_sheet * averages->tile_rows;
    /* A CPU asks for the row that lies about a hundred cells ahead. */
    const int64_t ahead = (int64_t)(96 / size[0] + 1) * size[0] * (tiling.along_z ? size[1] : 1);
    pf_wide sums[PF_SPAN_VECTORS][PF_LAYER_SUMS];
    for (int32_t v = 0; v < vectors; v++) {
        PF_UNROLL
        for (int i = 0; i < PF_LAYER_SUMS; i++) sums[v][i] = pf_splat(0);
    }
    for (int32_t row = first_row; row < first_row + averages->tile_rows && row < tiling.rows;
         row++) {
        const int32_t y = tiling.along_z ? sheet : row, z = tiling.along_z ? row : sheet;
        pf_mean_row *means = pf_means_of_row(averages, y, z);
        for (int32_t v = 0, x = begin; v < vectors; v++, x += PF_LANES)
            pf_sample_vector(world, x + size[0] * (y + size[1] * z), x, ahead, means, sample,
                             sums[v]);
    }
    if (!averages->plan.layers) return;
    float *kept = averages->tile_sums + (int64_t)tile * PF_LAYER_SUMS * tiling.width + begin;
    for (int32_t v = 0; v < vectors; v++) {
        PF_UNROLL
        for (int i = 0; i < PF_LAYER_SUMS; i++)
            pf_store(kept + i * tiling.width + v * PF_LANES, sums[v][i]);
    }
}

/* An item for each sum of each layer. */
PF_FN void pf_merge_tiles(const pf_world *world, int64_t item, int argument) {
    (void)argument;
    const pf_averages *averages = &world->averages;
    const pf_team team = pf_team_of(PF_WARP);
    const pf_tiling tiling = pf_tiling_of(world);
    const int32_t which = (int32_t)item / averages->plan.layers,
                  layer = (int32_t)item % averages->plan.layers;
    const int64_t tile_size = (int64_t)PF_LAYER_SUMS * tiling.width;
    const float *first = averages->tile_sums + which * tiling.width;
    double sum = 0;
    if (averages->plan.axis == 0) {
        for (int64_t tile = team.member; tile < pf_tile_count(&tiling); tile += team.size)
            sum += first[tile * tile_size + layer];
    } else {
        first += (int64_t)layer * tiling.tiles_a_sheet * tile_size;
        for (int32_t tile = 0; tile < tiling.tiles_a_sheet; tile++)
            for (int32_t x = team.member; x < world->lattice.size[0]; x += team.size)
                sum += first[tile * tile_size + x];
    }
    pf_team_sum_doubles(team, &sum, 1);
    if (team.member == 0) averages->layer_sums[layer * PF_LAYER_SUMS + which] += sum;
}

#endif
