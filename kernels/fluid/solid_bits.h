/* A bit for each cell that a particle or a wall covers, stored three times: in lines along each
   axis. So the nearest fluid node along any of them is found a word at a time. */
#ifndef PF_KERNELS_FLUID_SOLID_BITS_H
#define PF_KERNELS_FLUID_SOLID_BITS_H

#include "kernels/fluid/routes.h"
#include "kernels/math/atomics.h"

/* Words before and behind each array, which a run may read. */
enum { PF_SOLID_MARGIN = 2 };

/* The number of a node's bit in the lines along an axis. Along x it is that of the cell. */
PF_HOT int32_t pf_bit_of(const pf_lattice *lattice, int axis, int32_t x, int32_t y, int32_t z) {
    const int32_t *size = lattice->size;
    return axis == 0   ? x + size[0] * (y + size[1] * z)
           : axis == 1 ? y + size[1] * (x + size[0] * z)
                       : z + size[2] * (x + size[0] * y);
}

PF_FN bool pf_is_covered(const pf_lattice *lattice, int32_t cell) {
    return lattice->solid_bits[0][cell >> 5] >> (cell & 31) & 1;
}

/* In the lines along `first_axis` and the later ones. */
PF_HOT void pf_flip_solid_bit(const pf_lattice *lattice, int32_t cell, int first_axis) {
    const pf_node node = pf_node_of(lattice, cell);
    PF_UNROLL
    for (int axis = first_axis; axis < 3; axis++) {
        const int32_t bit = pf_bit_of(lattice, axis, node.x, node.y, node.z);
        pf_atomic_xor(&lattice->solid_bits[axis][bit >> 5], (int32_t)(1U << (bit & 31)));
    }
}

PF_HOT void pf_clear_solid_words(const pf_lattice *lattice, int32_t word) {
    PF_UNROLL
    for (int axis = 0; axis < 3; axis++) lattice->solid_bits[axis][word] = 0;
}

/* The 32 from `first` on. */
PF_HOT uint32_t pf_word_at(const int32_t *words, int32_t first) {
    const uint64_t both =
        (uint64_t)(uint32_t)words[(first >> 5) + 1] << 32 | (uint32_t)words[first >> 5];
    return (uint32_t)(both >> (first & 31));
}

/* Of the 32 bits from `first` on, up or down as `step` says, how many in a row are set. */
PF_HOT int32_t pf_short_run(const int32_t *words, int32_t first, int step) {
    const uint32_t clear = ~pf_word_at(words, step > 0 ? first : first - 31);
    return !clear ? 32 : step > 0 ? pf_lowest_bit(clear) : 31 - pf_highest_bit(clear);
}

/* The same without that limit. A run of `most` or more may be longer than it says. */
PF_HOT int32_t pf_run_of_bits(const int32_t *words, int32_t first, int step, int32_t most) {
    int32_t run = 0, more;
    do run += more = pf_short_run(words, first + step * run, step);
    while (more == 32 && run < most);
    return run;
}

#endif
