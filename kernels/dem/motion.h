/* Rigid-body motion by velocity Verlet. A particle with no pair in range takes the whole step at
   once; the others take sub-steps, with the pair kernel between one drift and the next kick. */
#ifndef PF_KERNELS_DEM_MOTION_H
#define PF_KERNELS_DEM_MOTION_H

#include "kernels/coupling/window.h"
#include "kernels/dem/pairs.h"
#include "kernels/dem/response.h"
#include "kernels/dem/waking.h"

/* Cells a step. The windows can follow up to 1, but the flow gives up at the speed of sound. */
#define PF_RUNAWAY_SPEED 0.6

PF_FN bool pf_is_free(const pf_body *body) {
    return body->inverse_mass > 0;
}

PF_FN void pf_update_surface_speed(const pf_body *body, pf_particle *particle) {
    /* Turning a sphere does not move its surface. */
    particle->surface_speed = pf_norm(particle->velocity) +
                              (body->point_count > 1 ? body->radius * pf_norm(particle->spin) : 0);
}

/* Euler's equations without torque, by the implicit midpoint rule in body axes. The angular
   momentum is stored in world axes and so is kept exactly; this rule also keeps the energy. */
PF_FN pf_quat pf_tumble(const pf_body *body, const pf_particle *particle, double h) {
    const pf_vec start =
        pf_apply_transposed(pf_rotation(particle->orientation), particle->angular_momentum);
    pf_vec middle = start, spin = pf_apply(body->inverse_inertia, start);
    for (int i = 0; i < 3 && body->point_count > 1; i++) {
        middle = pf_add_scaled(start, 0.5 * h, pf_cross(middle, spin));
        spin = pf_apply(body->inverse_inertia, middle);
    }
    return pf_quat_multiply(particle->orientation, pf_q(1, pf_scale(0.5 * h, spin)));
}

/* The turn at a constant spin. The series is that of tan(angle / 2), good to angle^7. */
PF_FN pf_quat pf_turn_steadily(const pf_particle *particle, double h) {
    const pf_vec half = pf_scale(0.5 * h, particle->spin);
    const double squared = pf_dot(half, half);
    return pf_quat_multiply(pf_q(1, pf_scale(1 + squared * (1.0 / 3 + squared * 2 / 15), half)),
                            particle->orientation);
}

/* The same rule to the square of the angle, for the tiny turns of a grain in a bed. */
PF_FN pf_quat pf_turn_slightly(const pf_particle *particle, double h) {
    const pf_vec change =
        pf_apply(particle->inverse_inertia, pf_cross(particle->angular_momentum, particle->spin));
    const pf_quat q =
        pf_quat_multiply(pf_q(1, pf_scale(0.5 * h, pf_add_scaled(particle->spin, 0.5 * h, change))),
                         particle->orientation);
    const double shrink = 1.5 - 0.5 * (q.w * q.w + q.x * q.x + q.y * q.y + q.z * q.z);
    return pf_q(shrink * q.w, pf_v(shrink * q.x, shrink * q.y, shrink * q.z));
}

PF_FN void pf_drift(const pf_body *body, pf_particle *particle, double h) {
    particle->position = pf_add_scaled(particle->position, h, particle->velocity);
    const double slight_angle = 1e-4;
    if (h * h * pf_dot(particle->spin, particle->spin) < slight_angle * slight_angle)
        particle->orientation = pf_turn_slightly(particle, h);
    else
        particle->orientation = pf_quat_unit(pf_is_free(body) ? pf_tumble(body, particle, h)
                                                              : pf_turn_steadily(particle, h));
    if (pf_is_free(body) && body->point_count > 1) {
        particle->inverse_inertia =
            pf_turn_tensor(pf_rotation(particle->orientation), body->inverse_inertia);
        particle->spin = pf_apply(particle->inverse_inertia, particle->angular_momentum);
    }
    pf_update_surface_speed(body, particle);
    particle->travel += h * particle->surface_speed;
}

PF_FN pf_screw pf_acceleration_under(const pf_body *body, const pf_particle *particle,
                                     pf_screw load) {
    return pf_screw_of(pf_scale(body->inverse_mass, load.linear),
                       pf_apply(particle->inverse_inertia, load.angular));
}

/* Everything but the lattice's force. */
PF_FN pf_screw pf_dry_load(const pf_body *body, const pf_particle *particle) {
    return pf_screw_of(pf_add(particle->contact.linear, body->weight), particle->contact.angular);
}

PF_FN void pf_half_kick(const pf_body *body, pf_particle *particle, double h) {
    particle->hydrodynamic = pf_screw_add(particle->hydrodynamic, 0.5 * h,
                                          pf_screw_add(particle->fluid, 1, particle->lubrication));
    if (!pf_is_free(body)) return;
    const pf_screw load = pf_screw_add(pf_dry_load(body, particle), 1, particle->fluid);
    particle->acceleration = pf_acceleration_under(body, particle, load);
    particle->velocity = pf_add_scaled(particle->velocity, 0.5 * h, particle->acceleration.linear);
    particle->angular_momentum = pf_add_scaled(particle->angular_momentum, 0.5 * h, load.angular);
    particle->spin = pf_apply(particle->inverse_inertia, particle->angular_momentum);
}

PF_FN void pf_open_substep(const pf_grains *grains, int32_t id, double h) {
    const pf_body *body = &grains->bodies[id];
    pf_particle *particle = &grains->particles[id];
    if (grains->responses && pf_is_free(body)) {
        const pf_screw now = pf_screw_of(particle->velocity, particle->spin);
        particle->fluid = pf_respond(
            &grains->responses[id],
            pf_screw_add(now, h,
                         pf_acceleration_under(body, particle, pf_dry_load(body, particle))),
            h);
    } else if (grains->responses) {
        particle->fluid = pf_screw_from(grains->responses[id].force);
    }
    pf_half_kick(body, particle, h);
    pf_drift(body, particle, h);
}

PF_FN void pf_check_particle(const pf_world *world, int32_t id) {
    const pf_body *body = &world->grains.bodies[id];
    const pf_particle *particle = &world->grains.particles[id];
    const double speed = particle->surface_speed, half_skin = 0.5 * world->grains.neighbours.skin;
    const double limit = world->lattice.cells ? PF_RUNAWAY_SPEED : half_skin;
    if (!(speed < limit && particle->travel < limit &&
          pf_dot(particle->spin, particle->spin) < HUGE_VAL))
        pf_report_fault(world, PF_FAULT_RUNAWAY, id);
    for (int face = 0; face < PF_FACES; face++)
        if (pf_is_free(body) && world->box.faces[face] != PF_FACE_PERIODIC &&
            pf_height_above(&world->box, face, particle->position) < 0)
            pf_report_fault(world, PF_FAULT_ESCAPED, id);
    /* The list holds until some particle has moved half the skin. Keep room for the next step. */
    if (pf_norm(pf_sub(particle->position, particle->listed_at)) + 2 * speed > 0.9 * half_skin)
        pf_raise_flag(&world->monitor->wants_neighbours);
    if (!world->box.travel.stride) return;
    if (pf_is_left_behind(&world->box, body, particle->position))
        pf_report_fault(world, PF_FAULT_LEFT_BEHIND, id);
    /* The host moves the box in the same pause. */
    if (id == world->box.travel.particle && pf_has_run_ahead(&world->box, particle->position))
        pf_raise_flag(&world->monitor->wants_neighbours);
}

PF_FN void pf_finish_motion(const pf_world *world, int32_t id, int parity) {
    pf_particle *particle = &world->grains.particles[id];
    pf_update_surface_speed(&world->grains.bodies[id], particle);
    pf_check_particle(world, id);
    if (!world->grains.responses) return;
    const pf_screw change = world->grains.responses[id].mean_change;
    const pf_correction correction = {pf_narrow(change.linear), pf_narrow(change.angular),
                                      (float)world->grains.responses[id].seepage};
    world->coupling.corrections[id] = correction;
    particle->unplaced_travel += particle->travel;
    pf_place_window(world, id, 1 - parity);
}

/* An item a particle: its whole step, or the first half of its first sub-step. */
PF_FN void pf_begin_motion(const pf_world *world, int64_t item, int parity) {
    const pf_grains *grains = &world->grains;
    const int32_t id = (int32_t)item;
    pf_particle *particle = &grains->particles[id];
    pf_gather_contacts(grains, id);
    const bool alone = particle->awake_contacts == 0;
    const double h = alone ? 1 : 1.0 / grains->substeps;
    if (alone) particle->contact = particle->lubrication = pf_no_screw();
    particle->hydrodynamic = pf_no_screw();
    particle->travel = 0;
    if (grains->responses) pf_prepare_response(world, id, h);
    pf_open_substep(grains, id, h);
    if (!alone) return;
    pf_half_kick(&grains->bodies[id], particle, h);
    pf_finish_motion(world, id, parity);
}

/* The argument of pf_continue_motion after any sub-step but the last, where it is the parity. */
enum { PF_MORE_SUBSTEPS = 2 };

/* An item a particle: closes a sub-step with the new pair forces, and opens the next. */
PF_FN void pf_continue_motion(const pf_world *world, int64_t item, int argument) {
    const pf_grains *grains = &world->grains;
    const int32_t id = (int32_t)item;
    if (!grains->particles[id].awake_contacts) return;
    const double h = 1.0 / grains->substeps;
    pf_sum_pair_forces(world, id);
    pf_half_kick(&grains->bodies[id], &grains->particles[id], h);
    if (argument == PF_MORE_SUBSTEPS)
        pf_open_substep(grains, id, h);
    else
        pf_finish_motion(world, id, argument);
}

#endif
