/* The CPU samples each row just ahead of its sweep, so that the populations come from memory once.
   A thread's rows are whole tiles. */
#ifndef PF_KERNELS_CPU_SWEEP_SAMPLE_H
#define PF_KERNELS_CPU_SWEEP_SAMPLE_H

#include <string.h>

#include "kernels/averages/tiles.h"
#include "kernels/cpu/face_mail.h"

typedef struct {
    _Alignas(64) float sums[PF_LAYER_SUMS * PF_LANES]; /* of the tile, unless it keeps each x */
    pf_sample_terms terms;
    const pf_row_end *low, *high;
    void *const *slots;
} pf_row_sampler;

/* `sums` is NULL without a profile, and has a place for each x if `by_x`. */
PF_HOT void pf_sample_vectors(const pf_world *restrict world, const pf_row_sampler *sampler,
                              pf_row at, float *restrict sums, bool by_x, bool half) {
    const pf_lattice *lattice = &world->lattice;
    const pf_averages *averages = &world->averages;
    const int32_t width = lattice->size[0], first = at.row * width;
    const bool plain = pf_is_plain_row(lattice, at);
    pf_mean_row *of_row = pf_means_of_row(averages, at.y, at.z);
    for (int32_t x = 0; x < width && (sums || of_row); x += PF_LANES) {
        pf_mean_row *means = pf_means_at(averages, of_row, x);
        if (!means && !sums) continue;
        const pf_wint fluid = pf_count_covered(
            lattice, first + x, PF_MASK(x + pf_lane_numbers() < width), means, x % PF_ROW);
        if (!pf_mask_bits(fluid)) continue;
        if (means) pf_ask_for_row(means + 8, sizeof *means, x % PF_ROW);
        pf_wide f[PF_Q];
        PF_UNROLL
        for (int k = 0; k < PF_Q; k++)
            f[pf_opposite(k)] = pf_read_run((pf_slot_array){sampler->slots[k], half}, first + x);
        if (plain && x == 0) pf_receive_in_lane(sampler->low, -1, at.row, 0, 1, f);
        if (plain && x + PF_LANES >= width)
            pf_receive_in_lane(sampler->high, 1, at.row, width - 1 - x, 1, f);
        pf_sample_flow(lattice, &sampler->terms, f, fluid, means, x % PF_ROW,
                       by_x ? sums + x : sums, by_x ? averages->tiling.width : PF_LANES);
    }
}

/* The mail of a row that is not plain must be in its slots. */
__attribute__((noinline)) static void pf_sample_row(const pf_world *world, pf_row_sampler *sampler,
                                                    pf_row at) {
    const pf_averages *averages = &world->averages;
    const pf_tiling *tiling = &averages->tiling;
    const bool by_x = averages->plan.layers && averages->plan.axis == 0;
    const int32_t rank = at.y % tiling->rows;
    float *kept = NULL, *sums = NULL;
    if (averages->plan.layers) {
        kept =
            pf_sums_of_tile(averages, (int64_t)at.z * tiling->tiles_a_sheet + at.y / tiling->rows);
        sums = by_x ? kept : sampler->sums;
        if (rank == 0)
            memset(sums, 0, sizeof *sums * PF_LAYER_SUMS * (by_x ? tiling->width : PF_LANES));
    }
    /* The usual kinds get code of their own. */
    if (world->lattice.half)
        pf_sample_vectors(world, sampler, at, sums, by_x, true);
    else if (!sums)
        pf_sample_vectors(world, sampler, at, NULL, false, false);
    else if (!by_x)
        pf_sample_vectors(world, sampler, at, sampler->sums, false, false);
    else
        pf_sample_vectors(world, sampler, at, sums, true, false);
    if (!sums || by_x || (rank < tiling->rows - 1 && at.y < tiling->sheet_rows - 1)) return;
    for (int i = 0; i < PF_LAYER_SUMS; i++) kept[i] = pf_lane_sum(pf_load(sums + i * PF_LANES));
}

#endif
