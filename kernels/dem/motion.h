/* The particles' sub-steps. Each opens with half a kick and the drift, and closes with the
   contacts' new forces and the other half. A particle without a contact takes the whole step at
   once. An item is a place; a CPU calls these for the first of each vector. */
#ifndef PF_KERNELS_DEM_MOTION_H
#define PF_KERNELS_DEM_MOTION_H

#include "kernels/dem/aftermath.h"
#include "kernels/dem/response.h"
#include "kernels/dem/rigid_body.h"
#include "kernels/math/fours.h"

typedef enum { PF_FIRST_SUBSTEP, PF_MIDDLE_SUBSTEP, PF_LAST_SUBSTEP } pf_substep_stage;

/* PF_LANES particles. The CPU's code is compiled for each kind of run. */
typedef struct {
    const pf_working_set *work;
    pf_movers *movers;
    pf_responses *responses;
    int32_t place;
    int lane; /* of the first, in its row */
    bool dry_spheres, wet;
    pf_substep_stage stage;
} pf_batch_of_movers;

/* Between two sub-steps of the others, a particle that takes the whole step stands by. */
PF_HOT double pf_span_of(const pf_batch_of_movers *batch, int lane) {
    const double h = batch->movers->substep[lane];
    return batch->stage == PF_MIDDLE_SUBSTEP && h == 1 ? 0 : h;
}

PF_HOT pf_wide pf_wide_span(const pf_batch_of_movers *batch) {
    const pf_wide h = pf_load_narrowed(batch->movers->substep + batch->lane);
    return batch->stage == PF_MIDDLE_SUBSTEP ? pf_only(PF_MASK(h < 1.0F), h) : h;
}

PF_HOT pf_screw pf_whole_load(const pf_batch_of_movers *batch, int lane) {
    const pf_screw dry = pf_dry_load(batch->movers, lane);
    return batch->wet ? pf_screw_add(dry, 1, pf_screw_at(batch->responses->fluid, lane)) : dry;
}

PF_HOT void pf_set_lane(pf_wide3 *wide, int lane PF_ONE_LANE_UNUSED, pf_vec v) {
    PF_LANE(wide->x, lane) = (float)v.x;
    PF_LANE(wide->y, lane) = (float)v.y;
    PF_LANE(wide->z, lane) = (float)v.z;
}

/* Half a sub-step's part of the mean force of the lattice and the films. */
PF_HOT void pf_add_to_hydrodynamic(const pf_batch_of_movers *batch) {
    pf_responses *responses = batch->responses;
    const pf_wide span = 0.5F * pf_wide_span(batch);
    const int lane = batch->lane;
    PF_UNROLL
    for (int i = 0; i < 6; i++)
        pf_store(responses->hydrodynamic[i] + lane,
                 pf_load(responses->hydrodynamic[i] + lane) +
                     span * (pf_load(responses->fluid[i] + lane) +
                             pf_load(responses->lubrication[i] + lane)));
}

PF_HOT void pf_feel_fluid(const pf_batch_of_movers *batch) {
    const pf_movers *movers = batch->movers;
    pf_responses *responses = batch->responses;
    const int lane = batch->lane;
    pf_wide3 linear = pf_w3_zero(), angular = pf_w3_zero();
    PF_EACH_LANE(i) {
        const pf_screw gained =
            pf_acceleration_under(movers, lane + i, pf_dry_load(movers, lane + i), false);
        pf_set_lane(&linear, i, gained.linear);
        pf_set_lane(&angular, i, gained.angular);
    }
    const pf_wide3 velocity = pf_load3_narrowed(&movers->velocity, lane),
                   spin = pf_load3_narrowed(&movers->spin, lane);
    const pf_wide h = pf_wide_span(batch),
                  now[6] = {velocity.x, velocity.y, velocity.z, spin.x, spin.y, spin.z};
    pf_wide change[6] = {linear.x, linear.y, linear.z, angular.x, angular.y, angular.z};
    PF_UNROLL
    for (int i = 0; i < 6; i++) {
        if (batch->stage == PF_FIRST_SUBSTEP) {
            pf_store(responses->start[i] + lane, now[i]);
            pf_store(responses->mean_change[i] + lane, pf_splat(0));
            pf_store(responses->hydrodynamic[i] + lane, pf_splat(0));
        }
        change[i] = (now[i] - pf_load(responses->start[i] + lane)) + h * change[i];
    }
    pf_respond(responses, lane, change, h);
    pf_add_to_hydrodynamic(batch);
}

/* How the particles look to their contacts. */
PF_HOT void pf_show_turning(const pf_batch_of_movers *batch, pf_wide3 acceleration,
                            pf_wide turning_speed) {
    const pf_working_set *work = batch->work;
    const pf_tensor_row *tensor = &batch->movers->inverse_inertia;
    const double unit = work->mass_unit * work->length_unit * work->length_unit;
    pf_wide3 diagonal = pf_w3_zero(), across = pf_w3_zero();
    PF_EACH_LANE(i) {
        pf_set_lane(&diagonal, i, pf_scale(unit, pf_vec_at(&tensor->diagonal, batch->lane + i)));
        pf_set_lane(&across, i, pf_scale(unit, pf_vec_at(&tensor->across, batch->lane + i)));
    }
    pf_quad *views = work->turnings + PF_VIEW_QUADS * batch->place;
    pf_store_quads(views, PF_VIEW_QUADS, pf_w4(acceleration, turning_speed));
    pf_store_quads(views + 1, PF_VIEW_QUADS, pf_w4(diagonal, pf_splat(0)));
    pf_store_quads(views + 2, PF_VIEW_QUADS, pf_w4(across, pf_splat(0)));
}

PF_HOT void pf_open_substep(const pf_batch_of_movers *batch) {
    pf_movers *movers = batch->movers;
    const int lane = batch->lane;
    if (batch->wet) pf_feel_fluid(batch);
    pf_wide3 shift = pf_w3_zero(), linear = pf_w3_zero(), angular = pf_w3_zero();
    PF_EACH_LANE(i) {
        const double h = pf_span_of(batch, lane + i);
        const pf_screw acceleration =
            pf_kick(movers, lane + i, pf_whole_load(batch, lane + i), 0.5 * h, batch->dry_spheres);
        pf_set_lane(&linear, i, acceleration.linear);
        pf_set_lane(&angular, i, acceleration.angular);
    }
    PF_EACH_LANE(i) {
        pf_drift(movers, lane + i, pf_span_of(batch, lane + i), batch->dry_spheres);
        pf_set_lane(
            &shift, i,
            pf_sub(pf_vec_at(&movers->position, lane + i), pf_vec_at(&movers->woken_at, lane + i)));
    }
    const pf_wide shrink = pf_splat(1 / (float)batch->work->length_unit);
    const pf_wide3 velocity = pf_load3_narrowed(&movers->velocity, lane),
                   spin = pf_load3_narrowed(&movers->spin, lane);
    const pf_wide turning_speed = batch->dry_spheres
                                      ? pf_splat(0)
                                      : pf_load(movers->turning_radius + lane) * pf_w3_norm(spin);
    pf_store(
        movers->step_travel + lane,
        (batch->stage == PF_FIRST_SUBSTEP ? pf_splat(0) : pf_load(movers->step_travel + lane)) +
            pf_wide_span(batch) * (pf_w3_norm(velocity) + turning_speed));
    pf_quad *views = batch->work->motions + PF_VIEW_QUADS * batch->place;
    pf_store_quads(views, PF_VIEW_QUADS, pf_w4(pf_w3_scale(shrink, shift), shrink * linear.x));
    pf_store_quads(views + 1, PF_VIEW_QUADS,
                   pf_w4(pf_w3_scale(shrink, velocity), shrink * linear.y));
    pf_store_quads(views + 2, PF_VIEW_QUADS, pf_w4(spin, shrink * linear.z));
    if (!batch->dry_spheres) pf_show_turning(batch, angular, shrink * turning_speed);
}

/* In FP64, so that the equal and opposite forces of a contact keep the momentum exactly. */
PF_HOT pf_screw pf_sum_loads(const pf_quad *loads, int32_t begin, int32_t end) {
    pf_four sums[2] = {pf_four_zero(), pf_four_zero()};
    for (int32_t i = begin; i < end; i++) {
        PF_UNROLL
        for (int part = 0; part < PF_LOAD_QUADS; part++)
            sums[part] = pf_four_add(sums[part], pf_widened_quad(&loads[PF_LOAD_QUADS * i + part]));
    }
    return pf_screw_of(pf_first_three(sums[0]), pf_first_three(sums[1]));
}

PF_HOT void pf_close_substep(const pf_batch_of_movers *batch, int32_t count) {
    const pf_working_set *work = batch->work;
    const double force_unit = work->mass_unit * work->length_unit;
    for (int i = 0; i < PF_LANES && batch->place + i < count; i++) {
        const int32_t begin = work->load_starts[batch->place + i],
                      end = work->load_starts[batch->place + i + 1], lane = batch->lane + i;
        pf_screw load = pf_sum_loads(work->loads, begin, end);
        if (batch->wet && work->film_loads) {
            /* As it is stored, so that the contacts' part is exactly 0 where nothing touches. */
            pf_set_screw(batch->responses->lubrication, lane,
                         pf_sum_loads(work->film_loads, begin, end));
            load = pf_screw_add(load, 1, pf_screw_at(batch->responses->lubrication, lane));
        }
        pf_set_vec(&batch->movers->force, lane, pf_scale(force_unit, load.linear));
        pf_set_vec(&batch->movers->torque, lane,
                   pf_scale(force_unit * work->length_unit, load.angular));
    }
    if (batch->wet) pf_add_to_hydrodynamic(batch);
    PF_EACH_LANE(i) {
        const int lane = batch->lane + i;
        pf_kick(batch->movers, lane, pf_whole_load(batch, lane), 0.5 * pf_span_of(batch, lane),
                batch->dry_spheres);
    }
}

/* The caller's loads have a closing kick of their own, and join those of the contacts only until
   the sub-step closes. So the records hold none of them, and a run without any pays one test. */
PF_HOT void pf_apply_loads(const pf_batch_of_movers *batch, const pf_grains *grains) {
    pf_movers *movers = batch->movers;
    for (int i = 0; i < PF_LANES && batch->place + i < grains->count; i++) {
        const pf_screw load = grains->applied[grains->neighbours.order[batch->place + i]];
        const int lane = batch->lane + i;
        if (batch->stage != PF_FIRST_SUBSTEP)
            pf_kick(movers, lane, load, 0.5 * pf_span_of(batch, lane), batch->dry_spheres);
        if (batch->stage == PF_LAST_SUBSTEP) continue;
        pf_set_vec(&movers->force, lane, pf_add(pf_vec_at(&movers->force, lane), load.linear));
        pf_set_vec(&movers->torque, lane, pf_add(pf_vec_at(&movers->torque, lane), load.angular));
    }
}

PF_HOT void pf_move_as(const pf_world *world, int32_t place, pf_substep_stage stage, int parity,
                       bool dry_spheres, bool wet) {
    const pf_working_set *work = &world->grains.work;
    const pf_batch_of_movers batch = {work,
                                      &work->movers[place / PF_ROW],
                                      wet ? &work->responses[place / PF_ROW] : NULL,
                                      place,
                                      place % PF_ROW,
                                      dry_spheres,
                                      wet,
                                      stage};
    if (stage == PF_MIDDLE_SUBSTEP && !pf_mask_bits(PF_MASK(pf_wide_span(&batch) > 0.0F))) return;
    pf_ask_for_row(batch.movers + 1,
                   dry_spheres ? offsetof(pf_movers, inverse_inertia.diagonal.y)
                               : sizeof(pf_movers),
                   batch.lane);
    if (stage != PF_FIRST_SUBSTEP) pf_close_substep(&batch, world->grains.count);
    if (world->grains.applied) pf_apply_loads(&batch, &world->grains);
    if (stage != PF_LAST_SUBSTEP) pf_open_substep(&batch);
    if (stage == PF_LAST_SUBSTEP) pf_finish_step(world, place, parity);
}

PF_HOT void pf_move(const pf_world *world, int64_t item, pf_substep_stage stage, int parity) {
    const bool dry_spheres = !world->grains.work.turnings, wet = world->grains.work.responses;
    if (PF_LANES == 1)
        pf_move_as(world, (int32_t)item, stage, parity, dry_spheres, wet);
    else if (wet)
        pf_move_as(world, (int32_t)item, stage, parity, false, true);
    else if (dry_spheres)
        pf_move_as(world, (int32_t)item, stage, parity, true, false);
    else
        pf_move_as(world, (int32_t)item, stage, parity, false, false);
}

PF_HOT void pf_begin_motion(const pf_world *world, int64_t item, int parity) {
    pf_move(world, item, PF_FIRST_SUBSTEP, parity);
}
PF_HOT void pf_continue_motion(const pf_world *world, int64_t item, int parity) {
    pf_move(world, item, PF_MIDDLE_SUBSTEP, parity);
}
PF_HOT void pf_end_motion(const pf_world *world, int64_t item, int parity) {
    pf_move(world, item, PF_LAST_SUBSTEP, parity);
}

#endif
