#include "host/solver/model/walls.h"

#include "host/solver/model/time_step.h"
#include "kernels/coupling/wall_nodes.h"

static const double never = 1e18;

void pf_set_walls_going(pf_model *model) {
    const pf_apparatus *apparatus = &model->apparatus;
    pf_walls *walls = &model->world.walls;
    walls->count = apparatus->walls.count;
    walls->moving_count = apparatus->walls.moving_count;
    walls->top_speed = 0;
    for (int32_t index = 0; index < walls->count; index++) {
        const pf_case_wall *stated = &model->spec->walls[index];
        pf_wall *wall = &apparatus->walls.parts[index];
        wall->motion = pf_screw_of(pf_scale(1 / pf_unit_speed(model->units), stated->velocity),
                                   pf_scale(model->units.time, stated->angular_velocity));
        if (pf_is_set(stated->until))
            wall->end_step = (int64_t)pf_clamp(round(stated->until / model->units.time), 1, never);
        if (!wall->steady)
            walls->top_speed = pf_max(walls->top_speed,
                                      apparatus->top_speeds[index] / pf_unit_speed(model->units));
    }
}

static int64_t steps_within(const pf_walls *walls, double travel) {
    return (int64_t)pf_clamp(travel / walls->top_speed, 1, 1e9);
}

bool pf_time_walls(pf_model *model, pf_error *error) {
    pf_walls *walls = &model->world.walls;
    const pf_grains *grains = &model->world.grains;
    const double half_skin = 0.45 * grains->neighbours.skin;
    walls->site_interval = steps_within(walls, PF_SITE_TRAVEL);
    walls->listing_interval = steps_within(walls, half_skin);
    walls->waking_interval = steps_within(walls, grains->wake_travel);
    walls->allowance = (double)walls->waking_interval * walls->top_speed;
    return !model->scales.particles || walls->top_speed <= half_skin ||
           pf_fail(
               error, PF_ERROR_INPUT,
               "time.dt: a wall would pass the particles too fast for them to meet it. Lower it "
               "to %g or less, or leave it out",
               pf_round_step_down(model->units.time * half_skin / walls->top_speed));
}
