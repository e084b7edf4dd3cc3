/* The kick and the drift of velocity Verlet, for one lane of a row, in FP64. None of this branches
   on the particle, so that a loop over the lanes becomes vector code. */
#ifndef PF_KERNELS_DEM_RIGID_BODY_H
#define PF_KERNELS_DEM_RIGID_BODY_H

#include "kernels/state/grains.h"

PF_HOT pf_vec pf_either(bool first, pf_vec a, pf_vec b) {
    return pf_v(first ? a.x : b.x, first ? a.y : b.y, first ? a.z : b.z);
}

PF_HOT pf_screw pf_acceleration_under(const pf_movers *movers, int lane, pf_screw load,
                                      bool round) {
    return pf_screw_of(pf_scale(movers->inverse_mass[lane], load.linear),
                       round
                           ? pf_scale(movers->inverse_inertia.diagonal.x[lane], load.angular)
                           : pf_apply(pf_tensor_at(&movers->inverse_inertia, lane), load.angular));
}

/* Everything but the lattice's force. */
PF_HOT pf_screw pf_dry_load(const pf_movers *movers, int lane) {
    return pf_screw_of(pf_add(pf_vec_at(&movers->force, lane), pf_vec_at(&movers->weight, lane)),
                       pf_vec_at(&movers->torque, lane));
}

/* Returns the acceleration. A prescribed particle ignores even a load that is not finite. */
PF_HOT pf_screw pf_kick(pf_movers *movers, int lane, pf_screw load, double span, bool round) {
    const bool free = movers->inverse_mass[lane] > 0;
    load = pf_screw_of(pf_either(free, load.linear, pf_zero()),
                       pf_either(free, load.angular, pf_zero()));
    const pf_screw acceleration = pf_acceleration_under(movers, lane, load, round);
    pf_set_vec(&movers->velocity, lane,
               pf_add_scaled(pf_vec_at(&movers->velocity, lane), span, acceleration.linear));
    pf_set_vec(&movers->spin, lane,
               pf_add_scaled(pf_vec_at(&movers->spin, lane), span, acceleration.angular));
    pf_set_vec(&movers->angular_momentum, lane,
               pf_add_scaled(pf_vec_at(&movers->angular_momentum, lane), span, load.angular));
    return acceleration;
}

/* A turn is the tangent of half its angle, along its axis. This is that at a constant spin, by a
   series that is good to angle^7. */
PF_HOT pf_vec pf_steady_turn(pf_vec spin, double h) {
    const pf_vec half = pf_scale(0.5 * h, spin);
    const double squared = pf_dot(half, half);
    return pf_scale(1 + squared * (1.0 / 3 + squared * (2.0 / 15)), half);
}

/* Euler's equations without torque, by the implicit midpoint rule in body axes. The angular
   momentum is stored in world axes and so is kept exactly; this rule also keeps the energy. */
PF_HOT pf_vec pf_tumbling_turn(const pf_movers *movers, int lane, double h) {
    const pf_mat rotation = pf_rotation(pf_orientation_at(movers, lane)),
                 inverse_inertia = pf_tensor_at(&movers->own_inverse_inertia, lane);
    const pf_vec start = pf_apply_transposed(rotation, pf_vec_at(&movers->angular_momentum, lane));
    pf_vec middle = start, spin = pf_apply(inverse_inertia, start);
    PF_UNROLL
    for (int i = 0; i < 3; i++) {
        middle = pf_add_scaled(start, 0.5 * h, pf_cross(middle, spin));
        spin = pf_apply(inverse_inertia, middle);
    }
    return pf_scale(0.5 * h, pf_apply(rotation, spin));
}

PF_HOT void pf_drift(pf_movers *movers, int lane, double h, bool round) {
    const bool free = movers->inverse_mass[lane] > 0;
    const pf_vec spin = pf_vec_at(&movers->spin, lane);
    pf_set_vec(
        &movers->position, lane,
        pf_add_scaled(pf_vec_at(&movers->position, lane), h, pf_vec_at(&movers->velocity, lane)));
    pf_vec turn = pf_steady_turn(spin, h);
    if (!round) turn = pf_either(free, pf_tumbling_turn(movers, lane, h), turn);
    const pf_quat orientation =
        pf_quat_unit(pf_quat_multiply(pf_q(1, turn), pf_orientation_at(movers, lane)));
    pf_set_orientation(movers, lane, orientation);
    if (round) return;
    pf_set_tensor(
        &movers->inverse_inertia, lane,
        pf_turn_tensor(pf_rotation(orientation), pf_tensor_at(&movers->own_inverse_inertia, lane)));
    pf_set_vec(&movers->spin, lane,
               pf_either(free,
                         pf_apply(pf_tensor_at(&movers->inverse_inertia, lane),
                                  pf_vec_at(&movers->angular_momentum, lane)),
                         spin));
}

#endif
