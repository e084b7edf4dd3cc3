/* A sample of the particles, from their records. Each force on a particle goes to the layer where
   it acts. Their sum, which weight and inertia balance, is taken off again through its volume. So
   what is left above a plane is the force that the particle passes through that plane. */
#ifndef PF_KERNELS_AVERAGES_SAMPLE_GRAINS_H
#define PF_KERNELS_AVERAGES_SAMPLE_GRAINS_H

#include "kernels/averages/cuts.h"
#include "kernels/averages/tallies.h"
#include "kernels/dem/pair_geometry.h"

typedef struct {
    const pf_averages *averages;
    pf_tallies tallies;
    double height;               /* of the centre, in layers from the margin's end */
    double whole[PF_GRAIN_SUMS]; /* of the whole particle. Those with the offset lack that factor */
} pf_grain_sample;

PF_FN void pf_add_vec(double sums[3], double factor, pf_vec v) {
    sums[0] += factor * v.x, sums[1] += factor * v.y, sums[2] += factor * v.z;
}

PF_FN void pf_set_symmetric(double sums[6], double factor, pf_mat m) {
    pf_to(sums, pf_scale(factor, pf_v(m.x.x, m.y.y, m.z.z)));
    pf_to(sums + 3, pf_scale(factor, pf_v(m.y.z, m.x.z, m.x.y)));
}

/* A height that is not finite belongs to a run that is about to stop. */
PF_FN int32_t pf_layer_at(const pf_grain_sample *sample, double height) {
    return (int32_t)fmin(fmax(height, 0.0), sample->tallies.layers - 1.0);
}

PF_FN void pf_sample_force(pf_grain_sample *sample, int kind, pf_vec arm, pf_vec force) {
    const pf_averages *averages = sample->averages;
    const int axis = averages->plan.axis;
    const double height = sample->height + pf_at(arm, axis) / averages->thickness;
    const int32_t layer = pf_layer_at(sample, height);
    pf_tally_force(sample->tallies, kind, layer, (float)pf_clamp(height - layer, 0, 1),
                   pf_narrow(pf_scale(averages->force_scale, force)));
    double *sums = sample->whole + kind;
    pf_add_vec(sums + PF_LOAD_FORCE, 1, force);
    for (int i = 0; i < 2; i++)
        pf_add_vec(sums + PF_LOAD_MOMENT + 3 * i, pf_at(arm, (axis + 1 + i) % 3), force);
}

PF_FN void pf_sample_pair(const pf_world *world, pf_grain_sample *sample, int32_t p,
                          bool as_second) {
    if (!world->grains.neighbours.awake[p]) return;
    const pf_pair *pair = &world->grains.neighbours.pairs[p];
    const bool presses = pf_presses(pair), wet = world->grains.work.films;
    if (!presses && !wet) return;
    const double sign = as_second ? -1 : 1;
    const pf_proximity near = pf_proximity_now(world, pair);
    /* No other particle passes the force on through the rest of the gap to a face or a wall. */
    pf_vec arm = pf_add_scaled(near.arm, pair->second < 0 ? -0.5 * near.gap : 0, near.normal);
    if (as_second) arm = pf_sub(arm, pf_branch(world, pair->first, pair->second, pair->image));
    if (wet) pf_sample_force(sample, PF_GRAIN_FLUID, arm, pf_scale(sign, pf_film_force(pair)));
    if (presses) pf_sample_force(sample, PF_GRAIN_CONTACT, arm, pf_scale(sign, pair->force));
    sample->whole[PF_GRAIN_CONTACTS] += presses * sample->whole[PF_GRAIN_VOLUME];
}

PF_FN void pf_sample_loads(const pf_world *world, pf_grain_sample *sample, int32_t id) {
    const pf_neighbours *list = &world->grains.neighbours;
    for (int32_t p = list->pair_starts[id]; p < list->pair_starts[id + 1]; p++)
        pf_sample_pair(world, sample, p, false);
    for (int32_t i = list->backlink_starts[id]; i < list->backlink_starts[id + 1]; i++)
        pf_sample_pair(world, sample, list->backlinks[i], true);
    for (int k = 0; world->lattice.cells && k < PF_LINK_DIRECTIONS; k++)
        for (int i = 0; i < PF_LOAD_SUMS; i++)
            sample->whole[PF_GRAIN_FLUID + i] +=
                world->coupling
                    .link_sums[((int64_t)id * PF_LINK_DIRECTIONS + k) * PF_LINK_SUMS + i];
}

PF_FN void pf_sample_motion(double whole[PF_GRAIN_SUMS], const pf_body *body, pf_vec velocity) {
    whole[PF_GRAIN_VOLUME] = pf_volume_of(body);
    pf_add_vec(whole + PF_GRAIN_FLOW, whole[PF_GRAIN_VOLUME], velocity);
    whole[PF_GRAIN_MASS] = whole[PF_GRAIN_OFFSET] = whole[PF_GRAIN_OFFSET + 1] = body->mass;
    pf_add_vec(whole + PF_GRAIN_MOMENTUM, body->mass, velocity);
    pf_add_vec(whole + PF_GRAIN_OFFSET_MOMENTUM, body->mass, velocity);
    pf_set_symmetric(whole + PF_GRAIN_FLUX, body->mass,
                     pf_add_outer(pf_diagonal(0), velocity, velocity));
}

/* The particle as the layers cut it. */
typedef struct {
    pf_cutter cutter;
    double radius;
    pf_vec swirl; /* how the mean velocity of a slice grows with its height */
} pf_slicing;

/* The middle of a slice leans to one side as in the ellipsoid of the same inertia. */
PF_FN pf_slicing pf_slicing_of(const pf_world *world, int32_t id, double whole[PF_GRAIN_SUMS]) {
    const pf_body *body = &world->grains.bodies[id];
    const pf_particle *particle = &world->grains.particles[id];
    const pf_vec up = pf_axis(world->averages.plan.axis);
    pf_slicing slicing = {{NULL, 0, 0, 1}, body->size, pf_cross(particle->spin, up)};
    if (body->point_count == 1) return slicing;
    const pf_shape_cuts *shape = &world->averages.cuts[body->shape];
    const pf_mat turn = pf_rotation(particle->orientation), inertia = body->inertia;
    const pf_vec normal = pf_apply_transposed(turn, up),
                 lean = pf_sub(pf_scale(0.5 * (inertia.x.x + inertia.y.y + inertia.z.z), normal),
                               pf_apply(inertia, normal));
    slicing.cutter = pf_cutter_of(shape, normal);
    slicing.radius = body->radius;
    slicing.swirl =
        pf_cross(particle->spin, pf_apply(turn, pf_scale(1 / pf_dot(lean, normal), lean)));
    pf_set_symmetric(whole + PF_GRAIN_LONG, whole[PF_GRAIN_VOLUME],
                     pf_turn_tensor(turn, shape->long_axis));
    pf_set_symmetric(whole + PF_GRAIN_SHORT, whole[PF_GRAIN_VOLUME],
                     pf_turn_tensor(turn, shape->short_axis));
    return slicing;
}

/* `slice` has its moment in layers, and `floor` is the height of the layer's low face over the
   centre. Returns the share of the forces that falls on its high face. */
PF_FN float pf_tally_slice(int64_t *sums, const float whole[PF_GRAIN_SUMS], pf_float3 swirl,
                           pf_cut slice, float floor, float from_below) {
    const float offset = -0.5F - floor, upper = slice.moment - floor * slice.share,
                lower = from_below + slice.share - upper;
    float terms[PF_GRAIN_SUMS];
    for (int i = 0; i < PF_GRAIN_SUMS; i++) terms[i] = slice.share * whole[i];
    terms[PF_GRAIN_FLOW] += slice.moment * swirl.x;
    terms[PF_GRAIN_FLOW + 1] += slice.moment * swirl.y;
    terms[PF_GRAIN_FLOW + 2] += slice.moment * swirl.z;
    terms[PF_GRAIN_OFFSET + 1] *= offset;
    for (int i = PF_GRAIN_OFFSET; i < PF_GRAIN_FLUX; i++) terms[i] *= offset;
    for (int i = 0; i < 6; i++)
        terms[PF_GRAIN_FINE_FLUX + i] =
            PF_FINE_SCALE * (terms[PF_GRAIN_FLUX + i] - truncf(terms[PF_GRAIN_FLUX + i]));
    for (int i = PF_LOAD_FORCE; i < PF_LOAD_FORCE + 3; i++) {
        terms[PF_GRAIN_CONTACT + i] = -lower * whole[PF_GRAIN_CONTACT + i];
        terms[PF_GRAIN_FLUID + i] = -lower * whole[PF_GRAIN_FLUID + i];
    }
    for (int i = 0; i < PF_GRAIN_SUMS; i++) pf_add_tally(sums + i, (int64_t)terms[i]);
    return upper;
}

/* What a free particle seems to have beyond a face that holds it counts for the last layer. */
PF_FN bool pf_holds_in(const pf_world *world, int32_t id, int face) {
    return pf_is_free(&world->grains.bodies[id]) && !pf_is_periodic(&world->box, face / 2) &&
           !(world->box.exits >> face & 1);
}

PF_FN void pf_tally_volume(const pf_world *world, const pf_grain_sample *sample, int32_t id,
                           const pf_slicing *slicing) {
    const pf_averages *averages = sample->averages;
    const int axis = averages->plan.axis;
    const double reach = slicing->radius / averages->thickness, bottom = averages->margin,
                 top = bottom + averages->plan.layers - 1;
    const bool held_below = pf_holds_in(world, id, 2 * axis),
               held_above = pf_holds_in(world, id, 2 * axis + 1);
    const double low = sample->height - reach, high = sample->height + reach;
    const int32_t first = pf_layer_at(sample, held_below ? fmax(low, bottom) : low),
                  last = pf_layer_at(sample, held_above ? fmin(high, top) : high);
    float whole[PF_GRAIN_SUMS];
    for (int i = 0; i < PF_GRAIN_SUMS; i++)
        whole[i] = (float)(averages->scales[i] * sample->whole[i]);
    const pf_float3 swirl = pf_narrow(pf_scale(
        averages->scales[PF_GRAIN_FLOW] * sample->whole[PF_GRAIN_VOLUME] * averages->thickness,
        slicing->swirl));
    pf_cut below = {0, 0};
    float passed_up = 0;
    for (int32_t layer = first; layer <= last + 1; layer++) {
        const float floor = (float)(layer - sample->height);
        pf_cut above = {1, 0};
        if (layer < last) above = pf_cut_at(&slicing->cutter, (floor + 1) / (float)reach);
        const pf_cut slice = {above.share - below.share,
                              (float)reach * (above.moment - below.moment)};
        passed_up = pf_tally_slice(pf_tallies_at(sample->tallies, layer), whole, swirl, slice,
                                   floor, passed_up);
        below = above;
    }
}

/* In a fluid the centre is where the links have it, so that both agree on its periodic image. */
PF_FN double pf_height_of(const pf_world *world, int32_t id, int parity) {
    const pf_averages *averages = &world->averages;
    const int axis = averages->plan.axis;
    if (!world->lattice.cells)
        return averages->margin +
               pf_wrapped(&world->box, world->grains.particles[id].position, axis) /
                   averages->thickness;
    const pf_placement *at = &world->coupling.placements[parity][id];
    return averages->margin + at->origin[axis] + 0.5 + pf_at(pf_widened(at->centre), axis);
}

/* An item a place, after the particles have moved and their records have been stored. */
PF_FN void pf_sample_grains(const pf_world *world, int64_t item, int parity) {
    const pf_grains *grains = &world->grains;
    const int32_t id = grains->neighbours.order[item];
    if (!world->lattice.cells && grains->exits && grains->exits[id].step) return;
    pf_grain_sample sample = {
        &world->averages, pf_tallies_of(world, id), pf_height_of(world, id, parity), {0}};
    pf_sample_motion(sample.whole, &grains->bodies[id], grains->particles[id].velocity);
    pf_sample_loads(world, &sample, id);
    const pf_slicing slicing = pf_slicing_of(world, id, sample.whole);
    pf_tally_volume(world, &sample, id, &slicing);
}

#endif
