/* Shares what a particle has among the layers that it lies in. */
#ifndef PF_KERNELS_AVERAGES_SLICES_H
#define PF_KERNELS_AVERAGES_SLICES_H

#include "kernels/averages/cuts.h"
#include "kernels/averages/tallies.h"

/* Some of the forces on a particle, as PF_LOAD_SUMS has them. */
typedef struct {
    pf_four force, moments[2];
} pf_grain_load;

/* Of the whole particle, as the tallies lie and are scaled. Terms with the offset lack that factor.
 */
typedef struct {
    pf_four flow, swirl; /* the second is how the flow of a slice grows with its height */
    pf_four offset_momentum, momentum, offset_squared, flux[2], axes[3];
    pf_grain_load contact, fluid;
    pf_tallies tallies;
    double height, reach; /* in layers: of the centre from the margin's end, and of the body */
    pf_cutter cutter;     /* a sphere has no axes either */
    bool wet;
} pf_grain_sample;

/* A height that is not finite belongs to a run that is about to stop. */
PF_HOT int32_t pf_layer_at(pf_tallies tallies, double height) {
    return (int32_t)pf_clamp(height, 0, tallies.layers - 1);
}

/* Takes a share of the particle's loads off again. */
PF_HOT void pf_tally_balance(int64_t *sums, const pf_grain_sample *sample, double share,
                             bool small) {
    pf_tally_four(sums + PF_GRAIN_CONTACT_FORCE, pf_four_scale(-share, sample->contact.force),
                  small);
    if (sample->wet)
        pf_tally_four(sums + PF_GRAIN_FLUID_FORCE, pf_four_scale(-share, sample->fluid.force),
                      small);
}

/* `moment` is the share times the slice's mean height over the centre. */
PF_HOT void pf_tally_slice(int64_t *sums, const pf_grain_sample *sample, double share,
                           double moment, double offset, bool small) {
    pf_tally_four(sums + PF_GRAIN_FLOW,
                  pf_four_add_scaled(pf_four_scale(share, sample->flow), moment, sample->swirl),
                  small);
    pf_tally_four(sums + PF_GRAIN_OFFSET_MOMENTUM,
                  pf_four_scale(share * offset, sample->offset_momentum), small);
    pf_tally_four(sums + PF_GRAIN_MOMENTUM, pf_four_scale(share, sample->momentum), small);
    pf_tally_four(sums + PF_GRAIN_CONTACT_MOMENT, pf_four_scale(share, sample->contact.moments[0]),
                  small);
    pf_tally_four(sums + PF_GRAIN_CONTACT_MOMENT + 4,
                  pf_four_scale(share, pf_four_add_scaled(sample->contact.moments[1],
                                                          offset * offset, sample->offset_squared)),
                  small);
    PF_UNROLL
    for (int i = 0; i < 2; i++) {
        const pf_four flux = pf_four_scale(share, sample->flux[i]), coarse = pf_four_rounded(flux);
        pf_tally_four(sums + PF_GRAIN_FLUX + 4 * i, coarse, small);
        pf_tally_four(sums + PF_GRAIN_FINE_FLUX + 4 * i,
                      pf_four_scale(PF_FINE_SCALE, pf_four_add_scaled(flux, -1, coarse)), small);
        if (sample->wet)
            pf_tally_four(sums + PF_GRAIN_FLUID_MOMENT + 4 * i,
                          pf_four_scale(share, sample->fluid.moments[i]), small);
    }
    if (!sample->cutter.first) return;
    PF_UNROLL
    for (int i = 0; i < 3; i++)
        pf_tally_four(sums + PF_GRAIN_LONG + 4 * i, pf_four_scale(share, sample->axes[i]), small);
}

/* Of PF_LANES layers in a row. */
typedef struct {
    float share[PF_LANES], moment[PF_LANES], offset[PF_LANES];
    float upper[PF_LANES]; /* the part of the share that falls on the layer's high face */
} pf_slices;

/* What lies beyond the first or the last layer counts for that. `below` is the cut at the low face
   of `layer`, and becomes that of the layer after these. */
PF_HOT void pf_cut_slices(pf_slices *slices, const pf_grain_sample *sample, int32_t layer,
                          int32_t last, pf_cut *below) {
    const float reach = (float)sample->reach;
    const pf_wide floor = (float)(layer - sample->height) + pf_to_wide(pf_lane_numbers());
    const pf_wint inner = PF_MASK(layer + pf_lane_numbers() < last);
    const pf_wide_cut cut = pf_cuts_at(&sample->cutter, (floor + 1.0F) * (1 / reach), last - layer);
    const pf_wide above = pf_select(inner, cut.share, pf_splat(1)),
                  lever = pf_only(inner, cut.moment),
                  share = above - pf_shifted_up(above, below->share),
                  moment = reach * (lever - pf_shifted_up(lever, below->moment));
    below->share = PF_LANE(above, PF_LANES - 1), below->moment = PF_LANE(lever, PF_LANES - 1);
    pf_store(slices->share, share);
    pf_store(slices->moment, moment);
    pf_store(slices->offset, -0.5F - floor);
    pf_store(slices->upper, moment - floor * share);
}

/* Each slice's part of the loads falls on the two faces of its layer. */
PF_HOT void pf_tally_slices(const pf_grain_sample *sample, int32_t first, int32_t last,
                            bool small) {
    pf_cut below = {0, 0};
    double passed_up = 0;
    for (int32_t layer = first; layer <= last; layer += PF_LANES) {
        pf_slices slices;
        pf_cut_slices(&slices, sample, layer, last, &below);
        const int count = last - layer < PF_LANES ? last - layer + 1 : PF_LANES;
        PF_KEEP_LOOP
        for (int i = 0; i < count; i++) {
            int64_t *sums = sample->tallies.sums + (int64_t)(layer + i) * PF_GRAIN_SUMS;
            const double share = slices.share[i], upper = slices.upper[i];
            pf_tally_slice(sums, sample, share, slices.moment[i], slices.offset[i], small);
            pf_tally_balance(sums, sample, passed_up + share - upper, small);
            passed_up = upper;
        }
    }
    pf_tally_balance(pf_tallies_at(sample->tallies, last + 1), sample, passed_up, small);
}

PF_HOT pf_four pf_size_of_load(const pf_grain_load *load) {
    return pf_four_add(pf_four_abs(load->force),
                       pf_four_add(pf_four_abs(load->moments[0]), pf_four_abs(load->moments[1])));
}

/* At any speed that a run allows, the volume and the mass bound all terms but the loads. */
PF_HOT bool pf_has_small_terms(const pf_grain_sample *sample) {
    const pf_four sizes = pf_four_add(
        pf_four_add(pf_four_abs(sample->flow), pf_four_abs(sample->momentum)),
        pf_four_add(pf_size_of_load(&sample->contact), pf_size_of_load(&sample->fluid)));
    return pf_is_small_term(sizes);
}

/* What a free particle seems to have beyond a face that holds it counts for the last layer. */
PF_FN bool pf_holds_in(const pf_world *world, const pf_body *body, int face) {
    return pf_is_free(body) && !pf_is_periodic(&world->box, face / 2) &&
           !(world->box.exits >> face & 1);
}

PF_HOT void pf_tally_volume(const pf_world *world, const pf_grain_sample *sample,
                            const pf_body *body) {
    const pf_averages *averages = &world->averages;
    const int axis = averages->plan.axis;
    double low = sample->height - sample->reach, high = sample->height + sample->reach;
    if (pf_holds_in(world, body, 2 * axis)) low = pf_max(low, averages->margin);
    if (pf_holds_in(world, body, 2 * axis + 1))
        high = pf_min(high, averages->margin + averages->plan.layers - 1);
    const int32_t first = pf_layer_at(sample->tallies, low),
                  last = pf_layer_at(sample->tallies, pf_max(high, low));
    if (pf_has_small_terms(sample))
        pf_tally_slices(sample, first, last, true);
    else
        pf_tally_slices(sample, first, last, false);
}

#endif
