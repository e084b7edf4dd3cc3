/* A box that follows a particle. The fluid stays in its own frame; now and then everything in the
   box moves back by a whole number of cells, and still fluid fills the layers that open up. The
   argument of these kernels is that number: how far the box moves along its axis. */
#ifndef PF_KERNELS_COUPLING_TRAVEL_H
#define PF_KERNELS_COUPLING_TRAVEL_H

#include "kernels/coupling/placing.h"
#include "kernels/fluid/face_runs.h"

/* From one layer of cells to the next. */
PF_FN int32_t pf_layer_offset(const pf_world *world) {
    return world->lattice.offset[2 * world->box.travel.axis + 1];
}

PF_FN int32_t pf_runs_in_layer(const pf_world *world) {
    return (pf_layer_offset(world) + pf_cells_per_item(&world->lattice) - 1) /
           pf_cells_per_item(&world->lattice);
}

/* Bundles of lines of cells along the axis. */
PF_FN int32_t pf_bundle_count(const pf_world *world) {
    return pf_runs_in_layer(world) *
           (pf_face_cells(&world->lattice, 2 * world->box.travel.axis) / pf_layer_offset(world));
}

/* An item for each bundle of each array of populations, and of the owners. */
PF_FN void pf_move_layers(const pf_world *world, int64_t item, int shift) {
    const pf_lattice *lattice = &world->lattice;
    const int32_t layers = lattice->size[world->box.travel.axis], offset = pf_layer_offset(world),
                  bundle = (int32_t)(item % pf_bundle_count(world));
    const int k = (int)(item / pf_bundle_count(world));
    const int32_t within = bundle % pf_runs_in_layer(world) * pf_cells_per_item(&world->lattice),
                  left = offset - within,
                  count = left < pf_cells_per_item(&world->lattice)
                              ? left
                              : pf_cells_per_item(&world->lattice),
                  first = bundle / pf_runs_in_layer(world) * offset * layers + within;
    const pf_slot_array slots = pf_slots(lattice, k < PF_Q ? k : 0, pf_next_parity(world));
    for (int32_t done = 0; done < layers - (shift > 0 ? shift : -shift); done++) {
        const int32_t to = first + (shift > 0 ? done : layers - 1 - done) * offset,
                      from = to + shift * offset;
        if (k == PF_Q)
            for (int32_t i = 0; i < count; i++) lattice->owner[to + i] = lattice->owner[from + i];
        else
            pf_copy_slots(slots, to, from, count);
    }
}

/* The face that the box moves towards. */
PF_FN int pf_leading_face(const pf_world *world, int shift) {
    return 2 * world->box.travel.axis + (shift > 0);
}

/* An item for each cell of that face. */
PF_FN void pf_sum_end_density(const pf_world *world, int64_t item, int shift) {
    const pf_lattice *lattice = &world->lattice;
    const int32_t cell = pf_face_node(lattice, pf_leading_face(world, shift), (int32_t)item).cell;
    float density = 0;
    for (int k = 0; k < PF_Q; k++)
        density += pf_read(pf_slots(lattice, k, pf_next_parity(world)), cell);
    pf_atomic_add_long(world->coupling.end_density, (int64_t)(PF_FIXED_POINT * density));
}

/* An item for each cell of that face, once the layers have moved. The new cells take the mean
   pressure of the old end. Its local pressure would pump the sound waves across the box. */
PF_FN void pf_fill_layers(const pf_world *world, int64_t item, int shift) {
    const pf_lattice *lattice = &world->lattice;
    const int parity = pf_next_parity(world), face = pf_leading_face(world, shift);
    const int32_t inwards = shift > 0 ? -pf_layer_offset(world) : pf_layer_offset(world),
                  outermost = pf_face_node(lattice, face, (int32_t)item).cell;
    const float density = (float)*world->coupling.end_density /
                          (PF_FIXED_POINT * (float)pf_face_cells(lattice, face));
    for (int32_t layer = 0; layer < (shift > 0 ? shift : -shift); layer++) {
        const int32_t cell = outermost + layer * inwards;
        const uint32_t dither = PF_LANE(pf_dither(pf_splat_int(cell), ~world->monitor->step), 0);
        lattice->owner[cell] = PF_FLUID;
        for (int k = 0; k < PF_Q; k++)
            pf_write(pf_slots(lattice, k, parity), cell, pf_weight(k) * density, dither >> k);
    }
}

/* An item for each word of the solid bits: those along x. The others are cleared. */
PF_FN void pf_gather_solid_bits(const pf_world *world, int64_t item, int shift) {
    (void)shift;
    const pf_lattice *lattice = &world->lattice;
    const int32_t first = 32 * (int32_t)item, left = lattice->cells - first;
    uint32_t bits = 0;
    for (int32_t i = 0; i < 32 && i < left; i += PF_LANES) {
        const pf_wint solid = PF_MASK(pf_load_int(lattice->owner + first + i) != (int32_t)PF_FLUID);
        bits |= pf_mask_bits(solid & PF_MASK(i + pf_lane_numbers() < left)) << i;
    }
    pf_clear_solid_words(lattice, (int32_t)item);
    lattice->solid_bits[0][item] = (int32_t)bits;
}

/* The same items: from the bits along x, those along y and z. */
PF_FN void pf_spread_solid_bits(const pf_world *world, int64_t item, int shift) {
    (void)shift;
    for (uint32_t bits = (uint32_t)world->lattice.solid_bits[0][item]; bits; bits &= bits - 1)
        pf_flip_solid_bit(&world->lattice, 32 * (int32_t)item + pf_lowest_bit(bits), 1);
}

/* An item a particle. */
PF_FN void pf_move_particles(const pf_world *world, int64_t item, int shift) {
    const int32_t id = (int32_t)item;
    pf_particle *particle = &world->grains.particles[id];
    const pf_vec along = pf_axis(world->box.travel.axis);
    particle->position = pf_add_scaled(particle->position, -shift, along);
    particle->woken_at = pf_add_scaled(particle->woken_at, -shift, along);
    particle->listed_at = pf_add_scaled(particle->listed_at, -shift, along);
    for (int parity = 0; parity < 2; parity++) {
        pf_placement *at = &world->coupling.placements[parity][id];
        at->origin[world->box.travel.axis] -= shift;
        at->at_face = pf_reaches_face(world, at, world->coupling.windows[id].side);
    }
    if (pf_is_left_behind(&world->box, &world->grains.bodies[id], particle->position))
        pf_report_fault(world, PF_FAULT_LEFT_BEHIND, id);
}

#endif
