/* A sample of the particles, from their rows. Each force on a particle goes to the layer where it
   acts. Their sum, which weight and inertia balance, is taken off again through its volume. So what
   is left above a plane is the force that the particle passes through that plane. */
#ifndef PF_KERNELS_AVERAGES_SAMPLE_GRAINS_H
#define PF_KERNELS_AVERAGES_SAMPLE_GRAINS_H

#include "kernels/averages/slices.h"

/* The two faces of the layer in which it acts share it. */
PF_HOT void pf_tally_force(pf_tallies tallies, int kind, double height, pf_four scaled) {
    const bool small = pf_is_small_term(pf_four_abs(scaled));
    height = pf_clamp(height, 0, tallies.layers - 2);
    const int32_t layer = (int32_t)height;
    const double rise = height - layer;
    int64_t *sums = tallies.sums + (int64_t)layer * PF_GRAIN_SUMS + kind;
    pf_tally_four(sums, pf_four_scale(1 - rise, scaled), small);
    pf_tally_four(sums + PF_GRAIN_SUMS, pf_four_scale(rise, scaled), small);
}

/* Of the contacts or of the films, whose force is the sum `kind`. Counts those that are not 0. */
PF_HOT pf_grain_load pf_sample_loads(const pf_world *world, const pf_grain_sample *sample,
                                     int32_t place, const pf_quad *loads, int kind, int *count) {
    const pf_working_set *work = &world->grains.work;
    const pf_averages *averages = &world->averages;
    const double force_unit = work->mass_unit * work->length_unit,
                 scale = averages->force_scale * force_unit,
                 to_layers = work->length_unit / averages->thickness;
    pf_grain_load sum = {pf_four_zero(), {pf_four_zero(), pf_four_zero()}};
    for (int32_t i = work->load_starts[place], end = work->load_starts[place + 1]; i < end; i++) {
        const pf_quad arm = work->arms[i], *load = &loads[PF_LOAD_QUADS * i];
        const bool presses =
            (pf_float_bits(load->x) | pf_float_bits(load->y) | pf_float_bits(load->z)) << 1;
        const pf_four force = pf_widened_quad(load);
        *count += presses;
        if (pf_float_bits(arm.w) && presses)
            pf_tally_force(sample->tallies, kind, sample->height + to_layers * arm.x,
                           pf_four_scale(scale, force));
        sum.force = pf_four_add(sum.force, force);
        sum.moments[0] = pf_four_add_scaled(sum.moments[0], arm.y, force);
        sum.moments[1] = pf_four_add_scaled(sum.moments[1], arm.z, force);
    }
    const double to_moment =
        averages->scales[PF_GRAIN_CONTACT_MOMENT] * force_unit * work->length_unit;
    sum.force = pf_four_scale(scale, sum.force);
    sum.moments[0] = pf_four_scale(to_moment, sum.moments[0]);
    sum.moments[1] = pf_four_scale(to_moment, sum.moments[1]);
    return sum;
}

/* Three of the sums that pf_keep_load has left, over the particle's segments. */
PF_HOT pf_four pf_kept_load(const pf_world *world, int32_t id, int first) {
    const float *kept =
        world->coupling.link_sums + (int64_t)id * PF_LINK_DIRECTIONS * PF_LINK_SUMS + first;
    pf_vec sum = pf_zero();
    for (int k = 0; k < PF_LINK_DIRECTIONS; k++, kept += PF_LINK_SUMS)
        sum = pf_add(sum, pf_v(kept[0], kept[1], kept[2]));
    return pf_four_of(sum, 0);
}

PF_HOT void pf_sample_fluid_loads(const pf_world *world, pf_grain_sample *sample, int32_t place,
                                  int32_t id) {
    const pf_averages *averages = &world->averages;
    const pf_quad *films = world->grains.work.film_loads;
    pf_grain_load *load = &sample->fluid;
    int count = 0;
    if (films) *load = pf_sample_loads(world, sample, place, films, PF_GRAIN_FLUID_FORCE, &count);
    load->force = pf_four_add_scaled(load->force, averages->force_scale,
                                     pf_kept_load(world, id, PF_LOAD_FORCE));
    PF_UNROLL
    for (int i = 0; i < 2; i++)
        load->moments[i] =
            pf_four_add_scaled(load->moments[i], averages->scales[PF_GRAIN_FLUID_MOMENT],
                               pf_kept_load(world, id, PF_LOAD_MOMENT + 3 * i));
}

PF_HOT void pf_sample_motion(pf_grain_sample *sample, const double *scales, const pf_body *body,
                             pf_vec v) {
    const double mass = body->mass;
    sample->flow = pf_four_scale(pf_volume_of(body), pf_four_of(pf_scale(scales[PF_GRAIN_FLOW], v),
                                                                scales[PF_GRAIN_VOLUME]));
    sample->offset_momentum = pf_four_scale(
        mass, pf_four_of(pf_scale(scales[PF_GRAIN_OFFSET_MOMENTUM], v), scales[PF_GRAIN_OFFSET]));
    sample->momentum = pf_four_scale(
        mass, pf_four_of(pf_scale(scales[PF_GRAIN_MOMENTUM], v), scales[PF_GRAIN_MASS]));
    sample->offset_squared = pf_four_of(pf_zero(), scales[PF_GRAIN_OFFSET_SQUARED] * mass);
    sample->flux[0] = pf_four_scale(scales[PF_GRAIN_FLUX] * mass,
                                    pf_four_of(pf_v(v.x * v.x, v.y * v.y, v.z * v.z), v.y * v.z));
    sample->flux[1] =
        pf_four_scale(scales[PF_GRAIN_FLUX] * mass, pf_four_of(pf_v(v.x * v.z, v.x * v.y, 0), 0));
}

/* Returns how the middles of its slices move with their height: they lean to one side as in the
   ellipsoid of the same inertia. */
PF_HOT pf_vec pf_sample_shape(const pf_averages *averages, pf_grain_sample *sample,
                              const pf_body *body, pf_quat orientation) {
    const pf_shape_cuts *shape = &averages->cuts[body->shape];
    const pf_mat turn = pf_rotation(orientation), inertia = body->inertia;
    const pf_vec normal = pf_apply_transposed(turn, pf_axis(averages->plan.axis)),
                 lean = pf_sub(pf_scale(0.5 * (inertia.x.x + inertia.y.y + inertia.z.z), normal),
                               pf_apply(inertia, normal));
    const double volume = averages->scales[PF_GRAIN_LONG] * pf_volume_of(body);
    sample->cutter = pf_cutter_of(shape, normal);
    const pf_mat a = pf_turn_tensor(turn, shape->long_axis),
                 b = pf_turn_tensor(turn, shape->short_axis);
    sample->axes[0] = pf_four_scale(volume, pf_four_of(pf_v(a.x.x, a.y.y, a.z.z), a.y.z));
    sample->axes[1] = pf_four_scale(volume, pf_four_of(pf_v(a.x.z, a.x.y, b.x.x), b.y.y));
    sample->axes[2] = pf_four_scale(volume, pf_four_of(pf_v(b.z.z, b.y.z, b.x.z), b.x.y));
    return pf_apply(turn, pf_scale(1 / pf_dot(lean, normal), lean));
}

/* In a fluid the centre is where the links have it, so that both agree on its periodic image. */
PF_HOT double pf_height_of(const pf_world *world, int32_t id, pf_vec position, int parity) {
    const pf_averages *averages = &world->averages;
    const int axis = averages->plan.axis;
    if (!world->lattice.cells)
        return averages->margin + pf_wrapped(&world->box, position, axis) / averages->thickness;
    const pf_placement *at = &world->coupling.placements[parity][id];
    return averages->margin + at->origin[axis] + 0.5 + pf_at(pf_widened(at->centre), axis);
}

/* An item a place, after pf_sample_contacts. */
PF_HOT void pf_sample_grains(const pf_world *world, int64_t item, int parity) {
    const pf_averages *averages = &world->averages;
    const pf_grains *grains = &world->grains;
    const int32_t place = (int32_t)item, id = grains->neighbours.order[place],
                  lane = place % PF_ROW;
    if (!world->lattice.cells && grains->exits && grains->exits[id].step) return;
    const pf_movers *movers = &grains->work.movers[place / PF_ROW];
    const pf_body *body = &grains->bodies[id];
    const bool round = body->point_count == 1;
    const pf_four zero = pf_four_zero();
    const pf_grain_load no_load = {zero, {zero, zero}};
    const pf_cutter of_sphere = {NULL, 0, 0, 1};
    pf_grain_sample sample;
    sample.axes[0] = sample.axes[1] = sample.axes[2] = zero;
    sample.fluid = no_load, sample.cutter = of_sphere, sample.wet = world->lattice.cells > 0;
    sample.tallies = pf_tallies_of(world, id);
    sample.height = pf_height_of(world, id, pf_vec_at(&movers->position, lane), parity);
    sample.reach = (round ? body->size : body->radius) / averages->thickness;
    pf_sample_motion(&sample, averages->scales, body, pf_vec_at(&movers->velocity, lane));
    const pf_vec lean =
        round ? pf_axis(averages->plan.axis)
              : pf_sample_shape(averages, &sample, body, pf_orientation_at(movers, lane));
    sample.swirl =
        pf_four_scale(averages->scales[PF_GRAIN_FLOW] * pf_volume_of(body) * averages->thickness,
                      pf_four_of(pf_cross(pf_vec_at(&movers->spin, lane), lean), 0));
    int contacts = 0;
    sample.contact = pf_sample_loads(world, &sample, place, grains->work.loads,
                                     PF_GRAIN_CONTACT_FORCE, &contacts);
    sample.contact.moments[0] = pf_four_add_scaled(
        sample.contact.moments[0], contacts,
        pf_four_of(pf_zero(), averages->scales[PF_GRAIN_CONTACTS] * pf_volume_of(body)));
    if (sample.wet) pf_sample_fluid_loads(world, &sample, place, id);
    pf_tally_volume(world, &sample, body);
}

#endif
