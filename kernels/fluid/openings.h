/* Inlets, outlets and faces whose velocity changes, adjusted after each step through what their
   routes add to the mail.

   An inlet has the area that steady walls leave open. What other bodies cover of that, the rest
   delivers. The outlets offer the impedance of sound to any change of their summed flux, so that a
   pressure wave leaves, and then let the pressure creep back to 0 (Rudy and Strikwerda 1980). An
   incompressible flow never changes that sum, so neither a steady flow nor a passing eddy notices.
 */
#ifndef PF_KERNELS_FLUID_OPENINGS_H
#define PF_KERNELS_FLUID_OPENINGS_H

#include "kernels/fluid/face_runs.h"
#include "kernels/math/team.h"

/* Cells a step through the open part of an inlet, beyond which the flow means nothing. */
#define PF_FASTEST_INFLOW 0.45F

PF_FN int32_t pf_gauging_items(const pf_lattice *lattice, int face) {
    const bool gauged = (lattice->openings.inlets | lattice->openings.outlets) >> face & 1;
    return gauged ? (pf_face_cells(lattice, face) + PF_FACE_RUN - 1) / PF_FACE_RUN : 0;
}

/* Of the particle that covers a cell of a face, if it may be on its way out there. */
PF_FN float pf_leaving_speed(const pf_world *world, int face, int32_t cell, int parity) {
    const int32_t id = world->box.exits >> face & 1 ? world->lattice.owner[cell] : -1;
    if (id < 0) return 0;
    const pf_float3 v = world->coupling.placements[parity][id].velocity;
    return (face & 1 ? 1.0F : -1.0F) * (face < 2 ? v.x : face < 4 ? v.y : v.z);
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
        else if (covered)
            tally += pf_leaving_speed(world, face, node.cell, 1 - parity);
        else
            tally -= 3 * *pf_outbox(lattice, node, pf_route_of(lattice, node, outwards), parity);
    }
    pf_atomic_add_long(&world->monitor->face_tallies[face], (int64_t)(PF_FIXED_POINT * tally));
}

/* At an edge an inlet keeps its flux, and each other component is the mean over the faces that it
   lies along. So a lid brings no mass into a corner, and walls that move alike stay alike. */
PF_FN double pf_edge_velocity(const pf_world *world, int faces, int axis) {
    double sum = 0;
    int count = 0;
    for (int face = 0; face < PF_FACES; face++) {
        if (!(faces >> face & 1) || !pf_bounces(world->box.faces[face])) continue;
        const double velocity = pf_at(pf_face_velocity(world, face), axis);
        if (face / 2 == axis && world->box.faces[face] == PF_FACE_INLET) return velocity;
        if (face / 2 != axis) sum += velocity, count++;
    }
    return count ? sum / count : 0;
}

/* What the walls and inlets among these faces add to a population that bounces off them. */
PF_FN float pf_push_of(const pf_world *world, int faces, int k) {
    double along = 0;
    for (int axis = 0; axis < 3; axis++)
        if (pf_component(k, axis))
            along += pf_component(k, axis) * pf_edge_velocity(world, faces, axis);
    return (float)(-6 * along * pf_weight(k));
}

/* As stated, along the normal. */
PF_FN float pf_inflow(const pf_world *world, int face) {
    if (world->box.faces[face] != PF_FACE_INLET) return 0;
    return (float)((face & 1 ? -1 : 1) * pf_at(pf_face_velocity(world, face), face / 2));
}

/* The speed through the outlets that carries off what a face is to deliver. */
PF_FN float pf_stated_outflow(const pf_world *world, int face) {
    const pf_openings *openings = &world->lattice.openings;
    return pf_inflow(world, face) *
           ((float)pf_face_cells(&world->lattice, face) - openings->walled[face]) *
           openings->outlet_share;
}

/* The outlets take a change of flux that the inlets have made as no wave. */
PF_FN void pf_update_openings(const pf_world *world) {
    const pf_openings *openings = &world->lattice.openings;
    pf_monitor *monitor = world->monitor;
    float outflow = 0;
    for (int face = 0; face < PF_FACES; face++) {
        const float tally = (float)monitor->face_tallies[face] / PF_FIXED_POINT,
                    cells = (float)pf_face_cells(&world->lattice, face),
                    area = cells - openings->walled[face], inflow = pf_inflow(world, face);
        if (world->schedule.moves_faces) outflow -= pf_stated_outflow(world, face);
        monitor->face_tallies[face] = 0;
        if (!(openings->inlets >> face & 1))
            outflow += tally * openings->outlet_share;
        else if (fabsf(inflow) * area < PF_FASTEST_INFLOW * (cells - tally))
            monitor->extra_inflows[face] =
                inflow * (tally - openings->walled[face]) / (cells - tally);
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
    const pf_team team = pf_team_of(PF_WIDEST_TEAM);
    if (gauged && team.member == 0) pf_update_openings(world);
    pf_team_meet();
    pf_routing *routing = world->lattice.routing;
    for (int32_t i = team.member; i < routing->adjusted_count; i += team.size) {
        const pf_adjusted_route adjusted = routing->adjusted[i];
        pf_route *route = &routing->routes[adjusted.touched][adjusted.k];
        float added = route->kind == PF_ROUTE_OUTLET ? world->monitor->outlet_density : 0;
        for (uint32_t faces = route->solid_faces; faces; faces &= faces - 1)
            added += 6 * world->monitor->extra_inflows[pf_lowest_bit(faces)];
        const float stated = world->schedule.moves_faces
                                 ? pf_push_of(world, route->solid_faces, adjusted.k)
                                 : adjusted.stated_push;
        route->push = stated + pf_weight(adjusted.k) * added;
    }
}

#endif
