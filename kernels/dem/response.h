/* The lattice's force on a particle, taken at the end of each sub-step (Ladd's implicit update).
   The links then bounce with the step's mean velocity, so momentum is conserved and a resting
   contact stays at rest. In the paper's scheme Z is 0 and the force is constant over the step. */
#ifndef PF_KERNELS_DEM_RESPONSE_H
#define PF_KERNELS_DEM_RESPONSE_H

#include "kernels/fluid/d3q15.h"
#include "kernels/state/world.h"

PF_FN void pf_screw_to(double out[6], pf_screw screw) {
    pf_to(out, screw.linear);
    pf_to(out + 3, screw.angular);
}

PF_FN pf_screw pf_screw_from(const double in[6]) {
    return pf_screw_of(pf_from(in), pf_from(in + 3));
}

PF_FN pf_vec pf_vec_of_sums(const float sums[3]) {
    return pf_v(sums[0], sums[1], sums[2]);
}

/* Totals the particle's segments. A link adds c g g^T to Z, with g = (e, r x e). */
PF_FN void pf_collect_link_sums(const pf_world *world, int32_t id, pf_response *response) {
    const int64_t stride = (int64_t)world->coupling.team * PF_LINK_SUMS;
    double force[6] = {0, 0, 0, 0, 0, 0}, turning[6] = {0, 0, 0, 0, 0, 0};
    pf_mat sliding = pf_diagonal(0), coupled = pf_diagonal(0);
    for (int k = 1; k < PF_Q; k++) {
        const float *sums =
            world->coupling.link_sums + ((int64_t)id * PF_LINK_DIRECTIONS + k - 1) * stride;
        const pf_vec e = pf_v(pf_component(k, 0), pf_component(k, 1), pf_component(k, 2));
        for (int i = 0; i < 6; i++) {
            force[i] += sums[PF_SUM_FORCE + i];
            turning[i] += sums[PF_SUM_TURNING + i];
        }
        sliding = pf_add_outer(sliding, pf_scale(sums[PF_SUM_FRICTION], e), e);
        coupled = pf_add_outer(coupled, e, pf_vec_of_sums(sums + PF_SUM_LEVER));
    }
    const pf_mat crossed = pf_transpose(coupled);
    pf_screw_to(response->force, pf_screw_from(force));
    pf_screw_to(response->friction[0], pf_screw_of(sliding.x, coupled.x));
    pf_screw_to(response->friction[1], pf_screw_of(sliding.y, coupled.y));
    pf_screw_to(response->friction[2], pf_screw_of(sliding.z, coupled.z));
    pf_screw_to(response->friction[3],
                pf_screw_of(crossed.x, pf_v(turning[0], turning[3], turning[4])));
    pf_screw_to(response->friction[4],
                pf_screw_of(crossed.y, pf_v(turning[3], turning[1], turning[5])));
    pf_screw_to(response->friction[5],
                pf_screw_of(crossed.z, pf_v(turning[4], turning[5], turning[2])));
}

/* Interpolated links leak mass, which in a bed changes the flux from one layer to the next. Over a
   closed surface they should pass none, so each takes back a share in proportion to its friction.
 */
PF_FN void pf_seal_links(const pf_world *world, int32_t id, pf_response *response) {
    const int64_t stride = (int64_t)world->coupling.team * PF_LINK_SUMS;
    double leak = 0, friction = 0;
    pf_screw load = pf_no_screw();
    pf_vec moment = pf_zero();
    for (int k = 1; k < PF_Q; k++) {
        const float *sums =
            world->coupling.link_sums + ((int64_t)id * PF_LINK_DIRECTIONS + k - 1) * stride;
        const pf_vec e = pf_v(pf_component(k, 0), pf_component(k, 1), pf_component(k, 2));
        leak += sums[PF_SUM_LEAK];
        moment = pf_add(moment, pf_vec_of_sums(sums + PF_SUM_LEAK_MOMENT));
        friction += sums[PF_SUM_FRICTION];
        load = pf_screw_add(
            load, 1,
            pf_screw_of(pf_scale(sums[PF_SUM_FRICTION], e), pf_vec_of_sums(sums + PF_SUM_LEVER)));
    }
    world->grains.particles[id].skin_flux = moment;
    response->seepage = friction > 0 ? leak / friction : 0;
    pf_screw_to(response->force,
                pf_screw_add(pf_screw_from(response->force), -response->seepage, load));
}

/* Nodes are swept up one by one. Their momentum is passed on over about this many steps, which
   is short beside the time that the flow takes to pass a particle, and evens out the jolts. */
enum { PF_SWEPT_STEPS = 8 };

PF_FN void pf_pass_on_swept(int64_t swept[3], double force[3]) {
    PF_UNROLL
    for (int i = 0; i < 3; i++) {
        const int64_t share = swept[i] / PF_SWEPT_STEPS;
        swept[i] -= share;
        force[i] += (double)share / PF_FIXED_POINT;
    }
}

/* The paper's explicit update, with the mean force of two steps (Ladd 1994). Halfway links in a gap
   reflect the lattice's staggered momentum, which flips each step. A particle that follows that
   force pumps it, and diverges; the mean holds none of it. */
PF_FN void pf_average_two_steps(pf_particle *particle, pf_response *response) {
    const pf_screw now = pf_screw_from(response->force);
    pf_screw_to(response->force,
                pf_screw_add(now, 0.5, pf_screw_add(particle->last_links, -1, now)));
    particle->last_links = now;
}

/* The Cholesky factor of M + h Z, with its diagonal inverted. */
PF_FN void pf_factor_response(pf_response *response, double mass, pf_mat inertia, double h) {
    double(*factor)[6] = response->factor;
    PF_UNROLL
    for (int i = 0; i < 6; i++) {
        const pf_vec turning = i == 3 ? inertia.x : i == 4 ? inertia.y : inertia.z;
        PF_UNROLL
        for (int j = 0; j <= i; j++) {
            double sum = h * response->friction[i][j] + (j >= 3   ? pf_at(turning, j - 3)
                                                         : i == j ? mass
                                                                  : 0);
            for (int k = 0; k < j; k++) sum -= factor[i][k] * factor[j][k];
            factor[i][j] = i == j ? 1 / sqrt(sum) : sum * factor[j][j];
        }
    }
}

PF_FN void pf_prepare_response(const pf_world *world, int32_t id, double h) {
    const pf_body *body = &world->grains.bodies[id];
    const pf_particle *particle = &world->grains.particles[id];
    pf_response *response = &world->grains.responses[id];
    pf_collect_link_sums(world, id, response);
    if (world->coupling.seals_particles) pf_seal_links(world, id, response);
    if (world->coupling.paper) pf_average_two_steps(&world->grains.particles[id], response);
    if (world->coupling.swept) {
        pf_pass_on_swept(world->coupling.swept[id].linear, response->force);
        pf_pass_on_swept(world->coupling.swept[id].angular, response->force + 3);
    }
    response->start = pf_screw_of(particle->velocity, particle->spin);
    response->mean_change = pf_no_screw();
    if (body->inverse_mass > 0)
        pf_factor_response(response, body->mass,
                           pf_turn_tensor(pf_rotation(particle->orientation), body->inertia), h);
}

PF_FN pf_screw pf_force_at(const pf_response *response, pf_screw change) {
    double velocity[6], force[6];
    pf_screw_to(velocity, change);
    PF_UNROLL
    for (int i = 0; i < 6; i++) {
        force[i] = response->force[i];
        for (int j = 0; j < 6; j++) force[i] -= response->friction[i][j] * velocity[j];
    }
    return pf_screw_from(force);
}

PF_FN pf_screw pf_solve_response(const pf_response *response, pf_screw force) {
    double x[6];
    pf_screw_to(x, force);
    PF_UNROLL
    for (int i = 0; i < 6; i++) {
        for (int j = 0; j < i; j++) x[i] -= response->factor[i][j] * x[j];
        x[i] *= response->factor[i][i];
    }
    PF_UNROLL
    for (int i = 5; i >= 0; i--) {
        for (int j = i + 1; j < 6; j++) x[i] -= response->factor[j][i] * x[j];
        x[i] *= response->factor[i][i];
    }
    return pf_screw_from(x);
}

/* The force during a sub-step that would end at the velocities `unforced` without it. */
PF_FN pf_screw pf_respond(pf_response *response, pf_screw unforced, double h) {
    pf_screw change = pf_screw_add(unforced, -1, response->start);
    change = pf_screw_add(change, h, pf_solve_response(response, pf_force_at(response, change)));
    response->mean_change = pf_screw_add(response->mean_change, h, change);
    return pf_force_at(response, change);
}

#endif
