/* Inlets and outlets, adjusted after each step through what their routes add to the mail.

   What a particle covers of an inlet, the rest of that face delivers. The outlets offer the
   impedance of sound to any change of their summed flux, so that a pressure wave leaves, and then
   let the pressure creep back to 0 (Rudy and Strikwerda 1980). An incompressible flow never changes
   that sum, so neither a steady flow nor a passing eddy notices. */
#ifndef PF_KERNELS_FLUID_OPENINGS_H
#define PF_KERNELS_FLUID_OPENINGS_H

#include "kernels/fluid/face_runs.h"

/* Cells a step through the open part of an inlet, beyond which the flow means nothing. */
#define PF_FASTEST_INFLOW 0.45F

PF_FN int32_t pf_gauging_items(const pf_lattice *lattice, int face) {
    const bool gauged = (lattice->openings.inlets | lattice->openings.outlets) >> face & 1;
    return gauged ? (pf_face_cells(lattice, face) + PF_FACE_RUN - 1) / PF_FACE_RUN : 0;
}

/* The items of each face in turn, at the end of a step of this parity. Tallies an inlet's covered
   cells, and an outlet's flux, of which the population along its axis carries a third. */
PF_FN void pf_gauge_openings(const pf_world *world, int64_t item, int parity) {
    const pf_lattice *lattice = &world->lattice;
    int face = 0;
    for (; item >= pf_gauging_items(lattice, face); face++) item -= pf_gauging_items(lattice, face);
    const bool inlet = lattice->openings.inlets >> face & 1;
    const int outwards = (face ^ 1) + 1;
    const int32_t begin = (int32_t)item * PF_FACE_RUN, left = pf_face_cells(lattice, face) - begin,
                  end = begin + (left < PF_FACE_RUN ? left : (int32_t)PF_FACE_RUN);
    float tally = 0;
    for (int32_t position = begin; position < end; position++) {
        const pf_node node = pf_face_node(lattice, face, position);
        const bool covered = lattice->owner && pf_is_covered(lattice, node.cell);
        if (inlet)
            tally += (float)covered;
        else if (!covered)
            tally -= 3 * *pf_outbox(lattice, node, pf_route_of(lattice, node, outwards), parity);
    }
    pf_atomic_add_long(&world->monitor->face_tallies[face], (int64_t)(PF_FIXED_POINT * tally));
}

PF_FN void pf_update_openings(const pf_world *world) {
    const pf_openings *openings = &world->lattice.openings;
    pf_monitor *monitor = world->monitor;
    float outflow = 0;
    for (int face = 0; face < PF_FACES; face++) {
        const float tally = (float)monitor->face_tallies[face] / PF_FIXED_POINT,
                    cells = (float)pf_face_cells(&world->lattice, face);
        monitor->face_tallies[face] = 0;
        if (!(openings->inlets >> face & 1))
            outflow += tally * openings->outlet_share;
        else if (openings->inflows[face] * cells < PF_FASTEST_INFLOW * (cells - tally))
            monitor->extra_inflows[face] = openings->inflows[face] * tally / (cells - tally);
        else
            pf_report_fault(world, PF_FAULT_INLET_COVERED, face);
    }
    const float impedance = 1.7320508F; /* 1 over the speed of sound */
    if (monitor->knows_outflow)
        monitor->outlet_density +=
            impedance * (outflow - monitor->outflow) - openings->creep * monitor->outlet_density;
    monitor->outflow = outflow;
    monitor->knows_outflow = true;
}

/* One item. With `gauged` 0 it only sets the routes from the monitor, as after a checkpoint. */
PF_FN void pf_adjust_openings(const pf_world *world, int64_t item, int gauged) {
    (void)item;
    if (gauged) pf_update_openings(world);
    pf_routing *routing = world->lattice.routing;
    for (int32_t i = 0; i < routing->adjusted_count; i++) {
        const pf_adjusted_route adjusted = routing->adjusted[i];
        pf_route *route = &routing->routes[adjusted.touched][adjusted.k];
        float added = route->kind == PF_ROUTE_OUTLET ? world->monitor->outlet_density : 0;
        for (uint32_t faces = route->solid_faces; faces; faces &= faces - 1)
            added += 6 * world->monitor->extra_inflows[pf_lowest_bit(faces)];
        route->push = adjusted.stated_push + pf_weight(adjusted.k) * added;
    }
}

#endif
