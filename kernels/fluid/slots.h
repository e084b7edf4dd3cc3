/* Where the populations are stored, and in how many bits. Arithmetic is always FP32. */
#ifndef PF_KERNELS_FLUID_SLOTS_H
#define PF_KERNELS_FLUID_SLOTS_H

#include "kernels/fluid/d3q15.h"

/* Offsets from rest lie within 2, so this puts them at the top of the range of 16-bit numbers. */
#define PF_HALF_SCALE 32768.0F

/* A dither is added to the 13 bits that narrowing cuts off. This one rounds to the nearest. */
#define PF_NEAREST 0x1000U

/* One slot of every cell. */
typedef struct {
    void *first;
    bool half;
} pf_slot_array;

/* In-place streaming (Esoteric Pull). A link has two slots, and its two ends swap them each step.
   Before a step of this parity, a cell's slot for link k holds the population arriving along it,
   which moves against k. After the step it holds the population leaving along k. The bulk step
   passes `half` as a constant. */
PF_HOT pf_slot_array pf_slots_as(const pf_lattice *lattice, int k, int parity, bool half) {
    const pf_slot_array slots = {
        (char *)lattice->populations + lattice->slot[parity][k] * (half ? 2 : 4), half};
    return slots;
}

PF_HOT pf_slot_array pf_slots(const pf_lattice *lattice, int k, int parity) {
    return pf_slots_as(lattice, k, parity, lattice->half);
}

PF_HOT void *pf_slot_address(pf_slot_array slots, int64_t cell) {
    return (char *)slots.first + cell * (slots.half ? 2 : 4);
}

/* Random bits for each cell and step. Rounding to the nearest would drop every change smaller than
   half a last place, such as a gentle driving force; rounding at random keeps them on average. */
PF_HOT pf_wuint pf_dither(pf_wint cells, int64_t step) {
    pf_wuint bits = ((pf_wuint)cells + (uint32_t)step * 0x3C6EF35FU) * 0x9E3779B1U;
    bits = (bits ^ bits >> 15) * 0x85EBCA6BU;
    return bits ^ bits >> 16;
}

PF_HOT pf_wide pf_dithered(pf_wide value, pf_wuint dither) {
    return pf_add_to_bits(PF_HALF_SCALE * value, dither & 0x1FFFU);
}

PF_HOT float pf_read(pf_slot_array slots, int64_t cell) {
    return slots.half ? pf_half_to_float(((const uint16_t *)slots.first)[cell]) / PF_HALF_SCALE
                      : ((const float *)slots.first)[cell];
}

PF_HOT void pf_write(pf_slot_array slots, int64_t cell, float value, uint32_t dither) {
    if (slots.half)
        ((uint16_t *)slots.first)[cell] = pf_float_to_half(
            PF_LANE(pf_dithered(pf_splat(value), (pf_wuint)pf_splat_int((int32_t)dither)), 0));
    else
        ((float *)slots.first)[cell] = value;
}

/* Bit for bit. The two runs of cells must not overlap. */
PF_HOT void pf_copy_slots(pf_slot_array slots, int64_t to, int64_t from, int32_t count) {
    uint16_t *halves = (uint16_t *)slots.first;
    float *floats = (float *)slots.first;
    if (slots.half)
        for (int32_t i = 0; i < count; i++) halves[to + i] = halves[from + i];
    else
        for (int32_t i = 0; i < count; i++) floats[to + i] = floats[from + i];
}

/* What stands for 1 in the slots. */
PF_HOT float pf_stored_unit(bool half) {
    return half ? PF_HALF_SCALE : 1;
}

/* PF_LANES cells in a row, in that unit. */
PF_HOT pf_wide pf_read_stored(pf_slot_array slots, int64_t cell) {
    return slots.half ? pf_load_halves((const uint16_t *)slots.first + cell)
                      : pf_load((const float *)slots.first + cell);
}

PF_HOT void pf_write_stored(pf_slot_array slots, int64_t cell, pf_wide value, pf_wuint dither) {
    if (slots.half)
        pf_store_halves((uint16_t *)slots.first + cell, pf_add_to_bits(value, dither & 0x1FFFU));
    else
        pf_store((float *)slots.first + cell, value);
}

PF_HOT pf_wide pf_read_run(pf_slot_array slots, int64_t cell) {
    return pf_read_stored(slots, cell) / pf_stored_unit(slots.half);
}

PF_HOT void pf_write_run(pf_slot_array slots, int64_t cell, pf_wide value, pf_wuint dither) {
    pf_write_stored(slots, cell, pf_stored_unit(slots.half) * value, dither);
}

/* PF_LANES cells anywhere. */
PF_HOT pf_wide pf_read_each(pf_slot_array slots, pf_wint cells) {
    return slots.half ? pf_gather_halves((const uint16_t *)slots.first, cells) / PF_HALF_SCALE
                      : pf_gather((const float *)slots.first, cells);
}

PF_HOT void pf_write_each(pf_slot_array slots, pf_wint mask, pf_wint cells, pf_wide value,
                          pf_wuint dither) {
    if (slots.half)
        pf_scatter_halves((uint16_t *)slots.first, mask, cells, pf_dithered(value, dither));
    else
        pf_scatter((float *)slots.first, mask, cells, value);
}

#endif
