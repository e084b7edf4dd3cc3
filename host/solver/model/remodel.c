#include "host/solver/model/remodel.h"

#include <stdlib.h>
#include <string.h>

#include "host/solver/model/openings.h"
#include "host/solver/model/schedule.h"
#include "host/solver/model/wall_case.h"
#include "host/solver/model/walls.h"
#include "host/solver/walls/assembly.h"
#include "host/solver/walls/form.h"

static bool is_wall_set(const pf_control *controls, int wall) {
    return controls[pf_wall_control(wall, false)].is_set ||
           controls[pf_wall_control(wall, true)].is_set;
}

static double speed_limit(const pf_model *model) {
    return pf_fastest_set_speed(model) * pf_unit_speed(model->units);
}

static double size_of(const pf_model *model, const pf_control *controls, int number) {
    return pf_norm(controls[number].is_set ? controls[number].value
                                           : pf_stated_control(model, number).constant);
}

static bool check_wall_speeds(const pf_model *model, const pf_control *controls,
                              const double *levers, pf_error *error) {
    for (int wall = 0; wall < model->spec->wall_count; wall++) {
        const double speed = size_of(model, controls, pf_wall_control(wall, false)) +
                             size_of(model, controls, pf_wall_control(wall, true)) * levers[wall];
        if (is_wall_set(controls, wall) && !(speed <= speed_limit(model)))
            return pf_fail(error, PF_ERROR_INPUT,
                           "the surface of wall \"%s\" would move at %g m/s, and time.dt allows %g "
                           "m/s",
                           model->spec->walls[wall].name, speed, speed_limit(model));
    }
    return true;
}

static bool has_same_chart(const pf_apparatus *a, const pf_apparatus *b, int index) {
    pf_vec lows[2], highs[2];
    pf_reachable_bounds(a, index, &lows[0], &highs[0]);
    pf_reachable_bounds(b, index, &lows[1], &highs[1]);
    return pf_is_same(lows[0], lows[1]) && pf_is_same(highs[0], highs[1]);
}

static bool is_built_alike(const pf_apparatus *a, const pf_apparatus *b, int index) {
    const pf_wall *p = &a->walls.parts[index], *q = &b->walls.parts[index];
    const bool charted = a->spec->fluid.present && !p->steady;
    bool alike = p->steady == q->steady && pf_is_same(p->low, q->low) &&
                 pf_is_same(p->high, q->high) && pf_is_same(p->middle, q->middle) &&
                 (!charted || has_same_chart(a, b, index));
    for (int axis = 0; axis < 3; axis++)
        alike &= p->repeats[axis] == q->repeats[axis] &&
                 (!(charted || p->form == PF_FORM_MESH) ||
                  pf_keeps_to(a->spec, &a->spec->walls[index], axis) ==
                      pf_keeps_to(b->spec, &b->spec->walls[index], axis));
    return alike;
}

/* Leaves in `draft` what the model has no more use for. */
static void adopt(pf_model *model, pf_apparatus *draft, const pf_control *controls, bool whole) {
    pf_apparatus *own = &model->apparatus;
    for (int wall = 0; wall < own->walls.count; wall++) {
        if (is_wall_set(controls, wall))
            draft->top_speeds[wall] = pf_min(draft->top_speeds[wall], speed_limit(model));
        own->top_speeds[wall] = draft->top_speeds[wall];
        own->levers[wall] = draft->levers[wall];
        draft->walls.parts[wall].material = own->walls.parts[wall].material;
    }
    own->spec = draft->spec;
    if (!whole) return;
    const pf_apparatus before = *own;
    *own = *draft, *draft = before;
}

/* A mesh that is open beyond a face, say, can only move along that face. */
static bool blame_motion(bool built, pf_error *error) {
    if (!built && error->status == PF_ERROR_INPUT)
        pf_error_prefix(error, "the walls cannot be built for that motion");
    return built;
}

static void warn_of_inlets(const pf_apparatus *before, const pf_apparatus *after,
                           pf_warnings *warnings) {
    for (int face = 0; face < PF_FACES; face++) {
        const double gain = after->passage.open_shares[face] / before->passage.open_shares[face];
        if (before->box.faces[face] == PF_FACE_INLET && gain > 1.001)
            pf_warn(warnings,
                    "a wall on the inlet at %s now moves. An inlet delivers its velocity times the "
                    "area that steady walls leave open, so its flux is now %.3g times as high. "
                    "Lower its velocity to keep the flux",
                    pf_face_name(face), gain);
    }
}

static bool rebuild_walls(pf_model *model, const pf_control *controls, int64_t horizon, bool *whole,
                          pf_warnings *warnings, pf_error *error) {
    const double end =
        horizon > model->steps ? (double)horizon * model->units.time : model->spec->time.end;
    pf_case *wall_case = pf_make_wall_case(model->spec, controls, end);
    pf_apparatus draft = {0};
    bool ok = (wall_case || pf_fail_memory(error)) &&
              blame_motion(pf_build_wall_forms(&draft, wall_case, NULL, error), error) &&
              check_wall_speeds(model, controls, draft.levers, error);
    for (int wall = 0; ok && wall < model->spec->wall_count; wall++)
        *whole |= !is_built_alike(&model->apparatus, &draft, wall);
    if (*whole) {
        pf_apparatus_destroy(&draft);
        ok = blame_motion(pf_build_apparatus(&draft, wall_case, warnings, error), error);
        if (ok) warn_of_inlets(&model->apparatus, &draft, warnings);
    }
    if (ok) {
        adopt(model, &draft, controls, *whole);
        pf_case *before = model->wall_case;
        model->wall_case = wall_case, wall_case = before;
        pf_set_walls_going(model);
    }
    pf_apparatus_destroy(&draft);
    pf_destroy_wall_case(wall_case);
    return ok && pf_time_walls(model, error);
}

static pf_remodelling compare(const pf_model *model, const pf_control *controls) {
    pf_remodelling changed = {0};
    for (int number = 0; number < pf_control_count(model->spec); number++) {
        const pf_control *next = &controls[number];
        if (!next->is_set) continue;
        const bool is_new = !pf_is_controlled(model, number);
        changed.schedule |= is_new;
        changed.wall_speeds |= number >= PF_PARTICLE_COURSES &&
                               (is_new || next->veers != model->controls[number].veers ||
                                !pf_is_same(next->extent, model->controls[number].extent));
    }
    return changed;
}

static bool reschedule(pf_model *model, pf_remodelling *changed, pf_error *error) {
    changed->schedule |= changed->wall_forms;
    if (!changed->schedule) return true;
    model->world.lattice.collision.forced |= pf_is_controlled(model, PF_DRIVING_COURSE);
    if (model->spec->fluid.present) pf_plan_openings(model);
    return pf_build_schedule(model, error);
}

bool pf_remodel(pf_model *model, const pf_control *controls, pf_remodelling *changed,
                pf_warnings *warnings, pf_error *error) {
    const size_t bytes = pf_control_count(model->spec) * sizeof *controls;
    pf_control *copy = malloc(bytes);
    *changed = compare(model, controls);
    if (!copy) return pf_fail_memory(error);
    if (!(changed->wall_speeds
              ? rebuild_walls(model, controls, pf_wall_horizon(model), &changed->wall_forms,
                              warnings, error)
              : check_wall_speeds(model, controls, model->apparatus.levers, error))) {
        free(copy);
        return false;
    }
    free(model->controls);
    model->controls = memcpy(copy, controls, bytes);
    return reschedule(model, changed, error);
}

bool pf_extend_horizon(pf_model *model, int64_t step, pf_remodelling *changed,
                       pf_warnings *warnings, pf_error *error) {
    const double top_speed = model->world.walls.top_speed;
    int64_t horizon = pf_wall_horizon(model);
    *changed = (pf_remodelling){0};
    if (step <= horizon) return true;
    while (horizon < step) horizon = horizon > INT64_MAX / 2 ? INT64_MAX : 2 * horizon;
    if (model->world.walls.moving_count) {
        pf_control *unset = calloc(pf_control_count(model->spec), sizeof *unset);
        const bool ok = (unset || pf_fail_memory(error)) &&
                        rebuild_walls(model, model->controls ? model->controls : unset, horizon,
                                      &changed->wall_forms, warnings, error);
        free(unset);
        if (!ok) return false;
    }
    model->wall_horizon = horizon;
    changed->wall_speeds = changed->wall_forms || model->world.walls.top_speed != top_speed;
    return reschedule(model, changed, error);
}
