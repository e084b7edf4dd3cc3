/* The loads on the faces of the box and on the walls, in a fixed order whatever the threads do. */
#ifndef PF_KERNELS_DEM_SURFACE_LOADS_H
#define PF_KERNELS_DEM_SURFACE_LOADS_H

#include "kernels/dem/pair_geometry.h"
#include "kernels/fluid/covered_density.h"
#include "kernels/fluid/face_runs.h"
#include "kernels/math/team.h"

/* Every surface has as many as the largest face needs, for its cells or for the particles. */
PF_FN int32_t pf_surface_chunks(const pf_world *world) {
    int32_t most = world->grains.count;
    for (int face = 0; face < PF_FACES; face += 2)
        if (pf_face_cells(&world->lattice, face) > most)
            most = pf_face_cells(&world->lattice, face);
    return most / PF_FACE_CHUNK + 1;
}

PF_FN pf_vec pf_middle_of_face(const pf_box *box, int face) {
    return pf_add_scaled(pf_scale(0.5, box->size), -0.5 * pf_at(box->size, face / 2),
                         pf_inward_normal(face));
}

/* Over the cells of a run: a sum, and that of the same terms times their number in the run. */
typedef struct {
    double sum, moment;
} pf_run_sum;

PF_FN void pf_add_to_run(pf_run_sum *total, int32_t i, double term) {
    total->sum += term;
    total->moment += i * term;
}

PF_FN pf_vec pf_arm_of_run(const pf_world *world, pf_face_run run, int face) {
    return pf_sub(pf_v(run.first.x + 0.5, run.first.y + 0.5, run.first.z + 0.5),
                  pf_middle_of_face(&world->box, face));
}

/* Such a node was still under its body in the last step, and is taken to move with the face. */
PF_FN double pf_density_of_refilled(const pf_world *world, pf_face_run run, int32_t i,
                                    pf_vec sliding) {
    const pf_slot_array rest = pf_slots(&world->lattice, 0, pf_next_parity(world));
    return pf_read(rest, pf_cell_in_run(&world->lattice, run, i)) / pf_weight(0) +
           1.5 * pf_dot(sliding, sliding);
}

/* What the nodes of a run, 64 at most, gave the face in the last step. An edge shares it out. Under
   a particle the face bears the reaction to its missing links, and under a wall nothing. */
PF_FN pf_screw pf_run_load_on_face(const pf_world *world, pf_face_run run, int face, int parity) {
    const pf_lattice *lattice = &world->lattice;
    const pf_vec sliding = pf_face_velocity(world, face), arm = pf_arm_of_run(world, run, face);
    uint64_t solid = 0;
    pf_run_sum covered = {0, 0}, under = {0, 0};
    for (int32_t i = 0; lattice->owner && i < run.count; i++) {
        const int32_t cell = pf_cell_in_run(lattice, run, i);
        if (!pf_is_covered(lattice, cell)) continue;
        solid |= (uint64_t)1 << i;
        if (!world->coupling.missing_link_force || pf_is_wall_owner(lattice->owner[cell])) continue;
        pf_add_to_run(&covered, i, 1);
        pf_add_to_run(&under, i,
                      1.5 * pf_dot(sliding, sliding) +
                          pf_density_under(world, run.first.x + i * run.x, run.first.y + i * run.y,
                                           run.first.z));
    }
    pf_screw load = pf_no_screw();
    for (uint32_t links = run.first.crossing; links; links &= links - 1) {
        const int k = pf_lowest_bit(links);
        const pf_route *route = pf_route_of(lattice, run.first, k);
        if (!(route->solid_faces >> face & 1)) continue;
        const float *sent = pf_outbox(lattice, run.first, route, 1 - parity),
                    *received = pf_inbox(lattice, run.first, route, parity),
                    *marks = pf_inbox(lattice, run.first, route, 1 - parity);
        const int64_t stride = pf_mail_stride(lattice, run, route);
        const double rise = pf_half_link_rise(world, k), shares = pf_count_bits(route->solid_faces);
        pf_run_sum exchange = {2 * pf_weight(k) * (under.sum + covered.sum * rise),
                               2 * pf_weight(k) * (under.moment + covered.moment * rise)};
        for (int32_t i = 0; i < run.count; i++)
            if (!(solid >> i & 1U))
                pf_add_to_run(
                    &exchange, i,
                    isnan(marks[i * stride])
                        ? 2 * pf_weight(k) * (pf_density_of_refilled(world, run, i, sliding) + rise)
                        : (double)sent[i * stride] + (received[i * stride] + route->push));
        const pf_vec e = pf_widened(pf_direction(k)),
                     lever = pf_add_scaled(pf_scale(exchange.sum, arm), exchange.moment,
                                           pf_v(run.x, run.y, 0));
        load.linear = pf_add_scaled(load.linear, exchange.sum / shares, e);
        load.angular = pf_add_scaled(load.angular, 1 / shares, pf_cross(lever, e));
    }
    return load;
}

/* The pressure and the flux of momentum along the normal. An outlet's mail holds only what comes
   back in, which along the axis is (u u - u) / 3 for a speed u outwards. */
PF_FN pf_screw pf_run_load_on_outlet(const pf_world *world, pf_face_run run, int face, int parity) {
    const pf_lattice *lattice = &world->lattice;
    const pf_route *route = pf_route_of(lattice, run.first, (face ^ 1) + 1);
    const float *returned = pf_outbox(lattice, run.first, route, 1 - parity);
    pf_run_sum flux = {0, 0};
    for (int32_t i = 0; i < run.count; i++) {
        if (lattice->owner && pf_is_covered(lattice, pf_cell_in_run(lattice, run, i))) continue;
        const double speed =
            0.5 - sqrt(pf_max(0.25 + 3 * returned[i * pf_mail_stride(lattice, run, route)], 0));
        pf_add_to_run(&flux, i, world->monitor->outlet_density / 3 + speed * speed);
    }
    const pf_vec outwards = pf_scale(-1, pf_inward_normal(face)),
                 lever = pf_add_scaled(pf_scale(flux.sum, pf_arm_of_run(world, run, face)),
                                       flux.moment, pf_v(run.x, run.y, 0));
    return pf_screw_of(pf_scale(flux.sum, outwards), pf_cross(lever, outwards));
}

/* Of up to 64 cells of the face, from position `begin` on. */
PF_FN pf_screw pf_fluid_load_on_face(const pf_world *world, int face, int32_t begin, int32_t end) {
    const pf_lattice *lattice = &world->lattice;
    if (end > pf_face_cells(lattice, face)) end = pf_face_cells(lattice, face);
    pf_screw load = pf_no_screw();
    for (int32_t position = begin; position < end;) {
        const pf_face_run run = pf_run_from(lattice, face, position, end);
        const int parity = pf_next_parity(world);
        load = pf_screw_add(load, 1,
                            world->box.faces[face] == PF_FACE_OUTLET
                                ? pf_run_load_on_outlet(world, run, face, parity)
                                : pf_run_load_on_face(world, run, face, parity));
        position += run.count;
    }
    return load;
}

/* From the point that a surface's torque is about, to a particle that touches it. */
PF_FN pf_vec pf_lever_on_surface(const pf_world *world, const pf_pair *pair, int32_t surface) {
    const pf_box *box = &world->box;
    const pf_vec position = world->grains.particles[pair->first].position;
    if (surface < PF_FACES)
        return pf_sub(pf_v(pf_wrapped(box, position, 0), pf_wrapped(box, position, 1),
                           pf_wrapped(box, position, 2)),
                      pf_middle_of_face(box, surface));
    return pf_arm_to_touch(box, &world->walls, surface - PF_FACES, position, pair->near.arm);
}

/* Takes what a particle's films and contacts give it from the surface's load. */
PF_FN void pf_add_reactions(const pf_world *world, int32_t id, int32_t surface,
                            pf_surface_load *load) {
    const pf_neighbours *list = &world->grains.neighbours;
    for (int32_t p = list->pair_starts[id]; p < list->pair_starts[id + 1]; p++) {
        const pf_pair *pair = &list->pairs[p];
        if (pair->second >= 0 || !pair->awake || pf_surface_of(pair) != surface) continue;
        const pf_vec lever = pf_lever_on_surface(world, pair, surface), film = pf_film_force(pair);
        load->fluid =
            pf_screw_add(load->fluid, -1,
                         pf_screw_of(film, pf_add(pair->shearing.angular,
                                                  pf_cross(pf_add(lever, pair->near.arm), film))));
        load->contact = pf_screw_add(
            load->contact, -1,
            pf_screw_of(pair->force, pf_add(pair->torque, pf_cross(lever, pair->force))));
    }
}

PF_FN void pf_pool_screw(pf_team team, pf_screw *screw) {
    double sums[6];
    pf_to(sums, screw->linear);
    pf_to(sums + 3, screw->angular);
    pf_team_sum_doubles(team, sums, 6);
    *screw = pf_screw_of(pf_from(sums), pf_from(sums + 3));
}

PF_FN void pf_pool_loads(pf_team team, pf_surface_load load, pf_surface_load *pooled) {
    pf_pool_screw(team, &load.fluid);
    pf_pool_screw(team, &load.contact);
    if (team.member == 0) *pooled = load;
}

/* An item for each chunk of each surface: that many cells of a face, and as many particles. */
PF_FN void pf_sum_surfaces(const pf_world *world, int64_t item, int argument) {
    (void)argument;
    const pf_team team = pf_team_of(PF_WIDEST_TEAM);
    const int32_t chunks = pf_surface_chunks(world), surface = (int32_t)(item / chunks),
                  begin = (int32_t)(item % chunks) * PF_FACE_CHUNK,
                  run = team.size > 1 ? 1 : PF_FACE_RUN;
    const bool is_face = surface < PF_FACES;
    const int32_t end =
        is_face && pf_is_periodic(&world->box, surface / 2) ? begin : begin + PF_FACE_CHUNK;
    pf_surface_load load = {pf_no_screw(), pf_no_screw()};
    for (int32_t first = begin + team.member * run; is_face && first < end;
         first += team.size * run)
        load.fluid =
            pf_screw_add(load.fluid, 1, pf_fluid_load_on_face(world, surface, first, first + run));
    for (int32_t id = begin + team.member; id < end && id < world->grains.count; id += team.size)
        pf_add_reactions(world, id, surface, &load);
    pf_pool_loads(team, load, &world->chunk_loads[item]);
}

PF_FN pf_vec pf_take_tallies(int64_t tallies[3]) {
    const pf_vec sum = pf_v((double)tallies[0], (double)tallies[1], (double)tallies[2]);
    tallies[0] = tallies[1] = tallies[2] = 0;
    return pf_scale(1 / (double)PF_LOAD_POINT, sum);
}

/* An item a surface. */
PF_FN void pf_merge_surfaces(const pf_world *world, int64_t item, int argument) {
    (void)argument;
    const pf_team team = pf_team_of(PF_WIDEST_TEAM);
    const int32_t count = pf_surface_chunks(world);
    const pf_surface_load *chunks = world->chunk_loads + item * count;
    pf_surface_load load = {pf_no_screw(), pf_no_screw()};
    if (team.member == 0 && item >= PF_FACES && world->walls.tallies) {
        int64_t *tallies = world->walls.tallies + 6 * (item - PF_FACES);
        load.fluid =
            pf_screw_add(pf_screw_of(pf_take_tallies(tallies), pf_take_tallies(tallies + 3)), 1,
                         world->walls.states[item - PF_FACES].swept);
    }
    for (int32_t i = team.member; i < count; i += team.size) {
        load.fluid = pf_screw_add(load.fluid, 1, chunks[i].fluid);
        load.contact = pf_screw_add(load.contact, 1, chunks[i].contact);
    }
    pf_pool_loads(team, load, &world->loads[item]);
}

#endif
