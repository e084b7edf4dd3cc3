/* The fluid's sums by layer have a fixed order, whatever the threads do. A tile is a few rows along
   x that are summed in turn, and the tiles are then merged. */
#ifndef PF_KERNELS_AVERAGES_TILES_H
#define PF_KERNELS_AVERAGES_TILES_H

#include "kernels/averages/cell_sample.h"
#include "kernels/math/team.h"

PF_HOT int64_t pf_tile_count(const pf_tiling *tiling) {
    return (int64_t)tiling->tiles_a_sheet * tiling->sheets;
}

PF_HOT float *pf_sums_of_tile(const pf_averages *averages, int64_t tile) {
    return averages->tile_sums + tile * PF_LAYER_SUMS * averages->tiling.width;
}

/* On a card, once the mail has been delivered: an item for each x of each tile. A CPU takes the
   sample in its sweep; see kernels/cpu/sweep_sample.h. */
PF_FN void pf_sample_cells(const pf_world *world, int64_t item, int parity) {
    const pf_lattice *lattice = &world->lattice;
    const pf_averages *averages = &world->averages;
    const pf_tiling *tiling = &averages->tiling;
    const int32_t tile = (int32_t)item / lattice->size[0], x = (int32_t)item % lattice->size[0],
                  sheet = tile / tiling->tiles_a_sheet,
                  first = tile % tiling->tiles_a_sheet * tiling->rows;
    const pf_sample_terms terms = pf_sample_terms_of(world);
    float sums[PF_LAYER_SUMS * PF_LANES] = {0};
    for (int32_t row = first; row < first + tiling->rows && row < tiling->sheet_rows; row++) {
        const int32_t y = tiling->along_z ? sheet : row, z = tiling->along_z ? row : sheet,
                      cell = pf_bit_of(lattice, 0, x, y, z);
        pf_mean_row *means = pf_means_at(averages, pf_means_of_row(averages, y, z), x);
        if (!means && !averages->plan.layers) continue;
        const pf_wint fluid = pf_count_covered(lattice, cell, pf_splat_int(-1), means, x % PF_ROW);
        if (!pf_mask_bits(fluid)) continue;
        pf_wide f[PF_Q];
        PF_UNROLL
        for (int k = 0; k < PF_Q; k++)
            f[pf_opposite(k)] = pf_read_run(pf_slots(lattice, k, parity), cell);
        pf_sample_flow(lattice, &terms, f, fluid, means, x % PF_ROW, sums, PF_LANES);
    }
    if (!averages->plan.layers) return;
    PF_UNROLL
    for (int i = 0; i < PF_LAYER_SUMS; i++)
        pf_sums_of_tile(averages, tile)[i * tiling->width + x] = sums[i * PF_LANES];
}

/* An item a layer. */
PF_FN void pf_merge_tiles(const pf_world *world, int64_t item, int argument) {
    (void)argument;
    const pf_averages *averages = &world->averages;
    const pf_tiling *tiling = &averages->tiling;
    const pf_team team = pf_team_of(PF_WIDEST_TEAM);
    const int axis = averages->plan.axis;
    const bool is_sheet = axis == (tiling->along_z ? 1 : 2);
    /* Otherwise the layer is one x of every tile, or one tile of every sheet. */
    const int64_t first = is_sheet ? item * tiling->tiles_a_sheet
                          : axis   ? item
                                   : 0,
                  step = is_sheet || !axis ? 1 : tiling->tiles_a_sheet;
    const int32_t tiles = is_sheet ? tiling->tiles_a_sheet
                          : axis   ? tiling->sheets
                                   : (int32_t)pf_tile_count(tiling),
                  width = axis ? tiling->width : 1;
    double sums[PF_LAYER_SUMS] = {0};
    for (int32_t n = team.member; n < tiles * width; n += team.size) {
        const int32_t tile = width > 1 ? n / width : n;
        const float *kept =
            pf_sums_of_tile(averages, first + tile * step) + (axis ? n - tile * width : item);
        PF_UNROLL
        for (int i = 0; i < PF_LAYER_SUMS; i++) sums[i] += kept[i * tiling->width];
    }
    pf_team_sum_doubles(team, sums, PF_LAYER_SUMS);
    if (team.member) return;
    PF_UNROLL
    for (int i = 0; i < PF_LAYER_SUMS; i++)
        averages->layer_sums[item * PF_LAYER_SUMS + i] += sums[i];
}

#endif
