/* The particles' sums by layer. They are in fixed point, so threads may add in any order. */
#ifndef PF_KERNELS_AVERAGES_TALLIES_H
#define PF_KERNELS_AVERAGES_TALLIES_H

#include "kernels/math/fours.h"
#include "kernels/math/team.h"
#include "kernels/state/world.h"

/* A card's threads share the copies. A CPU's have one each; see kernels/cpu/own_tallies.h. */
PF_HOT int32_t pf_copy_for(int32_t id, int32_t copies);
PF_HOT void pf_add_tally(int64_t *sum, int64_t scaled);

#if PF_LANES == 1
PF_HOT int32_t pf_copy_for(int32_t id, int32_t copies) {
    return id % copies;
}
PF_HOT void pf_add_tally(int64_t *sum, int64_t scaled) {
    if (scaled) pf_atomic_add_long(sum, scaled);
}
#endif

/* Those of a particle's group, from the lowest layer of the margin on. */
typedef struct {
    int64_t *sums;
    int32_t layers;
} pf_tallies;

PF_HOT pf_tallies pf_tallies_of(const pf_world *world, int32_t id) {
    const pf_averages *averages = &world->averages;
    const pf_body *body = &world->grains.bodies[id];
    const int32_t group = averages->plan.by_shape      ? body->shape
                          : averages->plan.by_material ? body->material
                                                       : 0,
                  layers = pf_grain_layers(averages);
    const pf_tallies tallies = {
        averages->tallies + pf_copy_for(id, averages->copies) * pf_grain_sum_count(averages) +
            (int64_t)group * layers * PF_GRAIN_SUMS,
        layers};
    return tallies;
}

/* A prescribed particle may be anywhere. What lies beyond the margins falls on their ends. */
PF_HOT int64_t *pf_tallies_at(pf_tallies tallies, int32_t layer) {
    layer = layer < 0 ? 0 : layer < tallies.layers ? layer : tallies.layers - 1;
    return tallies.sums + (int64_t)layer * PF_GRAIN_SUMS;
}

/* AVX2 cannot turn a vector of doubles into integers. But adding 1.5 x 2^52 leaves a small one in
   the low bits of the sum. This bound leaves room for weights of up to 4. */
PF_HOT bool pf_is_small_term(pf_four sizes) {
#if PF_LANES > 4
    return _mm256_movemask_pd(_mm256_cmp_pd(sizes, _mm256_set1_pd(0x1p49), _CMP_LT_OQ)) == 15;
#else
    (void)sizes;
    return false;
#endif
}

PF_HOT void pf_tally_four(int64_t *sums, pf_four scaled, bool small) {
#if PF_LANES > 4
    if (small) {
        const pf_four shift = _mm256_set1_pd(0x1.8p52);
        const __m256i terms = _mm256_sub_epi64((__m256i)(scaled + shift), (__m256i)shift);
        _mm256_storeu_si256((__m256i *)sums,
                            _mm256_add_epi64(_mm256_loadu_si256((__m256i *)sums), terms));
        return;
    }
#endif
    (void)small;
    PF_UNROLL
    for (int i = 0; i < 4; i++) pf_add_tally(sums + i, (int64_t)pf_part_of(scaled, i));
}

/* An item for each layer of each group: moves the sample's tallies to the lasting sums. */
PF_FN void pf_merge_tallies(const pf_world *world, int64_t item, int argument) {
    (void)argument;
    const pf_averages *averages = &world->averages;
    const pf_team team = pf_team_of(PF_WARP);
    const int64_t count = pf_grain_sum_count(averages);
    int64_t *first = averages->tallies + item * PF_GRAIN_SUMS;
    for (int32_t copy = 1; copy < averages->copies; copy++)
        for (int i = team.member; i < PF_GRAIN_SUMS; i += team.size) {
            first[i] = (int64_t)((uint64_t)first[i] + (uint64_t)first[copy * count + i]);
            first[copy * count + i] = 0;
        }
    for (int i = team.member; i < PF_GRAIN_SUMS; i += team.size) {
        averages->grain_sums[item * PF_GRAIN_SUMS + i] += (double)first[i] / averages->scales[i];
        first[i] = 0;
    }
}

#endif
