/* All that a few particles do in a step, as one launch on a card: one block takes the kernels in
   turn, in the order of host/solver/sim/step.c. */
#ifndef PF_KERNELS_BACKEND_FEW_H
#define PF_KERNELS_BACKEND_FEW_H

#include "kernels/backend/due.h"
#include "kernels/dem/link_totals.h"
#include "kernels/dem/motion.h"
#include "kernels/dem/press.h"
#include "kernels/dem/solve.h"

#define PF_IN_TURN(name, items, argument)                               \
    for (int32_t item = team.member; item < (items); item += team.size) \
        pf_##name(world, item, argument);                               \
    pf_team_meet()

PF_FN void pf_wake_few(const pf_world *world, pf_team team) {
    const pf_grains *grains = &world->grains;
    PF_IN_TURN(store_grains, grains->count, PF_IF_WANTED);
    PF_IN_TURN(wake_pairs, grains->neighbours.pair_starts[grains->count], PF_IF_WANTED);
    PF_IN_TURN(count_contacts, grains->count, PF_IF_WANTED);
    pf_place_contacts(world, 0, PF_IF_WANTED);
    pf_team_meet();
    PF_IN_TURN(load_grains, grains->count, PF_IF_WANTED);
}

/* One item. */
PF_FN void pf_move_few(const pf_world *world, int64_t unused, int parity) {
    (void)unused;
    const pf_grains *grains = &world->grains;
    const pf_team team = pf_team_of(PF_WIDEST_TEAM);
    const int32_t contacts = world->monitor->contacts, each = pf_team_of(PF_DIRECTIONS_TEAM).size;
    for (int32_t place = team.member / each; grains->work.responses && place < grains->count;
         place += team.size / each)
        pf_total_links(world, place, 0);
    pf_team_meet();
    PF_IN_TURN(begin_motion, grains->count, parity);
    for (int left = contacts ? grains->substeps : 0; left > 0; left--) {
        if (!grains->round) pf_solve_stretch(world, team, 0, contacts);
        pf_team_meet();
        PF_IN_TURN(press_contacts, contacts, 0);
        PF_IN_TURN(continue_motion, left > 1 ? grains->count : 0, parity);
    }
    PF_IN_TURN(end_motion, grains->count, parity);
    if (pf_waking_is_due(world->monitor)) pf_wake_few(world, team);
}

#undef PF_IN_TURN

#endif
