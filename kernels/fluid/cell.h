/* Kernels that take one cell at a time: the step of a CUDA thread, and fields in and out. */
#ifndef PF_KERNELS_FLUID_CELL_H
#define PF_KERNELS_FLUID_CELL_H

#include "kernels/fluid/collide.h"
#include "kernels/fluid/solid_bits.h"
#include "kernels/state/world.h"

PF_HOT void pf_load_cell(const pf_lattice *lattice, pf_node node, int parity, bool half,
                         pf_wide f[PF_Q]) {
    PF_UNROLL
    for (int k = 0; k < PF_Q; k++)
        f[pf_opposite(k)] = pf_splat(
            pf_crosses(node, k) ? pf_arriving(lattice, node, k, parity)
                                : pf_read(pf_slots_as(lattice, k, parity, half), node.cell));
}

/* Solid cells collide like the rest, which spares the bulk a flag. Whatever they send towards the
   fluid is replaced by the bounce-back. */
PF_HOT void pf_step_cell(const pf_world *world, int32_t cell, int parity, pf_step_kind kind) {
    const bool half = kind.half;
    const pf_lattice *lattice = &world->lattice;
    pf_node node = pf_node_of(lattice, cell);
    pf_wide f[PF_Q];
    if (node.crossing) {
        pf_load_cell(lattice, node, parity, half, f);
    } else {
        PF_UNROLL
        for (int k = 0; k < PF_Q; k++)
            f[pf_opposite(k)] = pf_splat(pf_read(pf_slots_as(lattice, k, parity, half), cell));
    }
    const pf_collision collision = kind.forced ? pf_collision_now(lattice) : lattice->collision;
    pf_collide(&collision, kind, world->monitor->density_shift, 1, f);
    const pf_wuint dither = pf_dither(pf_splat_int(cell), half ? world->monitor->step : 0);
    PF_UNROLL
    for (int k = 0; k < PF_Q; k++)
        pf_write(pf_slots_as(lattice, k, parity, half), cell, PF_LANE(f[k], 0),
                 PF_LANE(dither, 0) >> k);
    if (!node.crossing) return;
    /* This adds 0, as no kernel runs once halted. A compiler that cannot know so finds the node
       again, where keeping it beside this collision would spill on sm_120. */
    if (kind.regularised && half)
        node = pf_node_of(lattice, cell + pf_shared_read(&world->monitor->halted));
    uint32_t outlets = 0;
    PF_UNROLL
    for (int k = 1; k < PF_Q; k++) {
        if (!pf_crosses(node, k)) continue;
        const pf_route *route = pf_route_of(lattice, node, k);
        *pf_outbox(lattice, node, route, parity) = PF_LANE(f[k], 0);
        outlets |= (uint32_t)(route->kind == PF_ROUTE_OUTLET) << k;
    }
    for (; outlets; outlets &= outlets - 1) {
        const pf_route *route = pf_route_of(lattice, node, pf_lowest_bit(outlets));
        *pf_outbox(lattice, node, route, parity) =
            pf_outlet_population(lattice, cell, route, parity);
    }
}

PF_FN void pf_set_cell(const pf_lattice *lattice, pf_node node, int parity, float density,
                       pf_wide3 velocity) {
    const pf_collision *collision = &lattice->collision;
    const pf_moments moments =
        pf_accelerated(lattice, pf_moments_at(collision, pf_splat(density), velocity), -0.5F);
    PF_UNROLL
    for (int k = 0; k < PF_Q; k++) {
        const pf_wide value = pf_equilibrium(pf_opposite(k), moments);
        pf_set_arriving(lattice, node, k, parity, PF_LANE(value, 0));
    }
}

/* Only for kernels that free every cell. */
PF_FN void pf_free_cell(const pf_lattice *lattice, int32_t cell) {
    lattice->owner[cell] = PF_FLUID;
    if (cell % 32 == 0) pf_clear_solid_words(lattice, cell / 32);
}

/* An item a cell: the equilibrium of the case's initial flow. */
PF_FN void pf_start_flow(const pf_world *world, int64_t item, int parity) {
    const pf_lattice *lattice = &world->lattice;
    const pf_node node = pf_node_of(lattice, (int32_t)item);
    pf_wide3 u = pf_splat3(lattice->initial_velocity);
    u = pf_w3_add_scaled(u, pf_splat((float)node.x), pf_splat3(lattice->initial_gradient[0]));
    u = pf_w3_add_scaled(u, pf_splat((float)node.y), pf_splat3(lattice->initial_gradient[1]));
    u = pf_w3_add_scaled(u, pf_splat((float)node.z), pf_splat3(lattice->initial_gradient[2]));
    pf_set_cell(lattice, node, parity, 0, u);
    if (lattice->owner) pf_free_cell(lattice, node.cell);
}

PF_HOT int pf_next_parity(const pf_world *world) {
    return (int)(world->monitor->step & 1);
}

/* An item a sample: the equilibrium of the samples, from `first_cell` on. */
PF_FN void pf_impose_samples(const pf_world *world, int64_t item, int first_cell) {
    const pf_lattice *lattice = &world->lattice;
    const pf_cell_sample sample = lattice->samples[item];
    pf_set_cell(lattice, pf_node_of(lattice, first_cell + (int32_t)item), pf_next_parity(world),
                sample.density, pf_splat3(sample.velocity));
}

/* The arriving populations of `count` cells in a row, a lane each. */
PF_HOT void pf_load_cells(const pf_lattice *lattice, int32_t first, int count, int parity,
                          pf_wide f[PF_Q]) {
    PF_UNROLL
    for (int k = 0; k < PF_Q; k++)
        f[pf_opposite(k)] = pf_read_run(pf_slots(lattice, k, parity), first);
    const pf_node start = pf_node_of(lattice, first);
    if (!start.faces && start.x + count < lattice->size[0]) return;
    for (int lane = 0; lane < count; lane++) {
        const pf_node node = pf_node_of(lattice, first + lane);
        if (!node.crossing) continue;
        PF_UNROLL
        for (int k = 1; k < PF_Q; k++)
            if (pf_crosses(node, k))
                PF_LANE(f[pf_opposite(k)], lane) = pf_arriving(lattice, node, k, parity);
    }
}

PF_HOT pf_cell_sample pf_sample_of(const pf_lattice *lattice, pf_moments moments, int32_t cell,
                                   int lane PF_ONE_LANE_UNUSED) {
    const pf_wide3 u = moments.velocity;
    const pf_cell_sample sample = {{PF_LANE(u.x, lane), PF_LANE(u.y, lane), PF_LANE(u.z, lane)},
                                   PF_LANE(moments.density, lane),
                                   lattice->owner ? lattice->owner[cell] : PF_FLUID};
    return sample;
}

/* An item a sample, though the first of each vector does the work of all. The host gives solid
   cells their particle's velocity. */
PF_FN void pf_take_samples(const pf_world *world, int64_t item, int first_cell) {
    if (item % PF_LANES) return;
    const pf_lattice *lattice = &world->lattice;
    const int32_t first = first_cell + (int32_t)item;
    const int count = lattice->cells - first < PF_LANES ? lattice->cells - first : PF_LANES;
    pf_wide f[PF_Q];
    pf_load_cells(lattice, first, count, pf_next_parity(world), f);
    const pf_moments moments = pf_accelerated(lattice, pf_moments_of(&lattice->collision, f), 0.5F);
    for (int lane = 0; lane < count; lane++)
        lattice->samples[item + lane] = pf_sample_of(lattice, moments, first + lane, lane);
}

/* An item a sample, whose `owner` holds the number of the cell that is wanted. */
PF_FN void pf_take_listed_samples(const pf_world *world, int64_t item, int argument) {
    (void)argument;
    const pf_lattice *lattice = &world->lattice;
    const int32_t cell = lattice->samples[item].owner;
    pf_wide f[PF_Q];
    pf_load_cell(lattice, pf_node_of(lattice, cell), pf_next_parity(world), lattice->half, f);
    lattice->samples[item] = pf_sample_of(
        lattice, pf_accelerated(lattice, pf_moments_of(&lattice->collision, f), 0.5F), cell, 0);
}

#endif
