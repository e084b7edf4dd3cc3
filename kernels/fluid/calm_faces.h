/* Bounce-back reflects the lattice's staggered momentum whole: a mode that flips from cell to cell
   and from step to step, and that no collision sees. Without viscosity to spread it, it grows where
   a flow turns a corner. So under the regularised collision, what walls and inlets return is
   blended with what they returned a step before. A steady flow is left as it is. */
#ifndef PF_KERNELS_FLUID_CALM_FACES_H
#define PF_KERNELS_FLUID_CALM_FACES_H

#include "kernels/state/world.h"

/* The share of the step before. A third of this is enough for a lid at any viscosity. */
#define PF_FACE_MEMORY 0.1F

PF_FN int64_t pf_calming_items(const pf_lattice *lattice, int face) {
    const int64_t count = lattice->bouncing[face].end - lattice->bouncing[face].begin;
    return (count + pf_cells_per_item(lattice) - 1) / pf_cells_per_item(lattice);
}

/* The items of each face in turn, after the bulk step of this parity. */
PF_FN void pf_calm_faces(const pf_world *world, int64_t item, int parity) {
    const pf_lattice *lattice = &world->lattice;
    int face = 0;
    for (; item >= pf_calming_items(lattice, face); face++) item -= pf_calming_items(lattice, face);
    const int64_t begin = lattice->bouncing[face].begin + item * pf_cells_per_item(lattice),
                  full = begin + pf_cells_per_item(lattice),
                  end = full < lattice->bouncing[face].end ? full : lattice->bouncing[face].end;
    const float *before = lattice->populations + lattice->mailboxes[parity];
    float *now = lattice->populations + lattice->mailboxes[1 - parity];
    for (int64_t i = begin; i < end; i++) now[i] += PF_FACE_MEMORY * (before[i] - now[i]);
}

#endif
