/* Which contact points can come into range before any particle has used up its allowance of travel.
   The others cost nothing until their surfaces have travelled far enough to need another look. */
#ifndef PF_KERNELS_DEM_WAKING_H
#define PF_KERNELS_DEM_WAKING_H

#include "kernels/dem/probing.h"
#include "kernels/dem/wall_balls.h"

/* Shares of the smaller radius: the margin for a particle that is struck during the step, and the
   travel between searches of bodies that touch. */
#define PF_WAKE_MARGIN 0.02
#define PF_SEARCH_TRAVEL 0.02

PF_FN double pf_allowance_for(const pf_grains *grains, const pf_particle *particle) {
    return 2 * particle->surface_speed + grains->wake_travel;
}

/* Of a face or the walls. */
PF_FN double pf_allowance_of_surface(const pf_world *world, const pf_pair *pair) {
    return pf_is_wall_pair(pair) ? world->walls.allowance : 0;
}

/* Gaps up to `range` matter, and one can close by `approach` before the next look. */
typedef struct {
    double range, approach;
} pf_outlook;

/* Counts down the slack, and renews it if the bounding spheres allow. */
PF_FN bool pf_needs_a_look(const pf_world *world, pf_pair *pair, pf_outlook outlook) {
    const pf_particle *particles = world->grains.particles;
    pair->slack -=
        particles[pair->first].travel +
        (pair->second < 0 ? pf_allowance_of_surface(world, pair) : particles[pair->second].travel);
    if (pair->slack > outlook.approach) return false;
    pair->slack = pf_bounding_gap(world, pair) - outlook.range;
    if (pair->slack <= outlook.approach) return true;
    pair->near.warm = false;
    return false;
}

PF_FN void pf_wake_convex(const pf_world *world, pf_pair *pair, pf_outlook outlook) {
    if (!pair->awake) {
        if (!pf_needs_a_look(world, pair, outlook)) return;
        pf_measure(world, pair);
    } else if (pf_is_round_pair(&world->grains, pair)) {
        pf_measure_round(world, pair, &pair->near);
    }
    pair->awake = pair->near.gap < outlook.range + outlook.approach;
    if (pair->awake) return;
    pair->slack = pair->near.gap - outlook.range;
    pf_put_to_sleep(pair);
}

PF_FN void pf_review_slots(pf_pair *pair, double within, double size) {
    for (pf_pair *slot = pair; slot < pair + pair->slots; slot++) {
        if (!slot->awake) continue;
        if (!slot->near.warm) pair->slack = 0;
        /* A point let go here is further off than the pair travels before its next search. */
        if (slot->near.gap > within + 2 * PF_SEARCH_TRAVEL * size) pf_put_to_sleep(slot);
    }
    pf_merge_slots(pair, size);
}

PF_FN void pf_wake_slots(const pf_world *world, pf_pair *pair, pf_outlook outlook) {
    const double size = pf_pair_size(&world->grains, pair),
                 within = outlook.range + outlook.approach;
    pf_review_slots(pair, within, size);
    if (!pf_needs_a_look(world, pair, outlook)) return;
    const double clearance = pf_probe_pair(world, pair, within + PF_SEARCH_TRAVEL * size);
    pair->slack = pair->crowded ? 0
                                : pf_max(clearance - outlook.range,
                                         outlook.approach + PF_SEARCH_TRAVEL * size);
}

PF_FN void pf_wake_ball(const pf_world *world, pf_pair *pair, pf_outlook outlook) {
    if (!pair->awake && !pf_needs_a_look(world, pair, outlook)) return;
    const pf_surroundings around = {world, world->grains.particles[pair->first].position, 0};
    const double within = outlook.range + outlook.approach;
    pf_search_ball(
        &around, pair,
        pf_max(within,
               pf_ball_outlook(world, pair, world->grains.particles[pair->first].surface_speed)));
    bool awake = false;
    for (int32_t i = 0; i < pair->slots; i++) awake |= pair[i].near.gap < within;
    for (int32_t i = 0; i < pair->slots; i++) {
        if (!awake || !pair[i].near.warm) pf_put_to_sleep(&pair[i]);
        pair[i].awake = awake;
    }
    if (!awake) pair->slack = 0;
}

/* What has touched a wall that is gone is searched afresh. */
PF_FN void pf_drop_vanished(const pf_world *world, pf_pair *pair) {
    for (int32_t i = 0; i < pair->slots; i++) {
        if (!pair[i].awake || world->walls.states[pair[i].near.wall].present) continue;
        pf_put_to_sleep(&pair[i]);
        pair->slack = 0;
    }
}

/* An item a pair. The first of a pair's slots sees to them all. */
PF_FN void pf_wake_pairs(const pf_world *world, int64_t item, int occasion) {
    const pf_grains *grains = &world->grains;
    pf_pair *pair = &grains->neighbours.pairs[item];
    if (pair->slots == 0) return;
    const pf_outlook outlook = {
        grains->law.lubrication_range + PF_WAKE_MARGIN * pf_pair_size(grains, pair),
        pf_allowance_for(grains, &grains->particles[pair->first]) +
            (pair->second < 0 ? pf_allowance_of_surface(world, pair)
                              : pf_allowance_for(grains, &grains->particles[pair->second]))};
    if (pair->slots == 1) {
        pf_wake_convex(world, pair, outlook);
    } else if (pf_is_ball_at_walls(grains, pair)) {
        pf_wake_ball(world, pair, outlook);
    } else {
        if (pf_is_wall_pair(pair)) pf_drop_vanished(world, pair);
        pf_wake_slots(world, pair, outlook);
    }
    const bool at_start = occasion == PF_AFRESH && world->monitor->step == 0;
    for (int32_t slot = 0; slot < pair->slots; slot++) {
        grains->neighbours.awake[item + slot] = pair[slot].awake;
        /* A bed from softer contacts would otherwise leap apart. */
        if (at_start && pair[slot].awake)
            pair[slot].initial_overlap = pf_max(-pair[slot].near.gap, 0);
    }
}

#endif
