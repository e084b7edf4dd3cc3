#include "host/solver/sim/control_checks.h"

#include "host/case/limits.h"
#include "host/solver/model/estimate.h"
#include "host/solver/sim/softness.h"

/* The case, with the body forces that have been set. */
static pf_case case_under(const pf_sim *sim, const pf_control *controls) {
    pf_case spec = sim->spec;
    if (controls[PF_GRAVITY_COURSE].is_set) spec.gravity = controls[PF_GRAVITY_COURSE].value;
    if (controls[PF_DRIVING_COURSE].is_set)
        spec.fluid.acceleration = controls[PF_DRIVING_COURSE].value;
    return spec;
}

static bool check_body_force(const pf_sim *sim, const pf_control *controls, int number,
                             pf_error *error) {
    const pf_case spec = case_under(sim, controls);
    const pf_vec value = controls[number].value;
    const int axis = pf_travel_axis(&sim->spec);
    if (number == PF_DRIVING_COURSE && !spec.fluid.present)
        return pf_fail(error, PF_ERROR_INPUT, "the case has no \"fluid\". Set gravity instead");
    if (spec.domain.follows && !pf_is_same(value, pf_scale(pf_at(value, axis), pf_axis(axis))))
        return pf_fail(error, PF_ERROR_INPUT,
                       "the box travels along %c, so it must lie along that axis. Leave "
                       "domain.follow out of the case, or apply a force to the particle",
                       'x' + axis);
    double push = number == PF_DRIVING_COURSE ? pf_norm(value) : 0;
    for (const pf_case_particles *group = spec.groups; group < spec.groups + spec.group_count;
         group++)
        if (group->count && group->motion == PF_MOTION_FREE)
            push = pf_max(push, pf_norm(pf_weight_density(&spec, group->density)) /
                                    pf_spring_density(&spec, group->density));
    const double limit = pf_hardest_set_push(&sim->model) * pf_unit_acceleration(sim->model.units);
    return push <= limit ||
           pf_fail(error, PF_ERROR_INPUT,
                   "it would speed things up by %g m/s2, and time.dt allows %g m/s2", push, limit);
}

static bool check_face(const pf_sim *sim, int face, pf_vec velocity, pf_error *error) {
    const pf_face_type type = sim->spec.domain.faces[face].type;
    const double limit = pf_fastest_set_speed(&sim->model) * pf_unit_speed(sim->model.units);
    if (!pf_bounces(type))
        return pf_fail(error, PF_ERROR_INPUT,
                       "only a wall or an inlet takes a velocity. Give the face one of those types "
                       "in domain.boundaries");
    if (type == PF_FACE_WALL && pf_at(velocity, face / 2) != 0)
        return pf_fail(error, PF_ERROR_INPUT,
                       "a face of type \"wall\" only moves along itself, so its %c velocity must "
                       "be 0. For flow through it, make it an \"inlet\" in the case; for a piston, "
                       "add a box to \"walls\"",
                       'x' + face / 2);
    return pf_norm(velocity) <= limit ||
           pf_fail(error, PF_ERROR_INPUT, "it would be %g m/s, and time.dt allows %g m/s",
                   pf_norm(velocity), limit);
}

static bool check_value(const pf_sim *sim, const pf_control *controls, int number,
                        pf_error *error) {
    const pf_vec value = controls[number].value;
    if (!(pf_norm(value) <= PF_LARGEST_NUMBER))
        return pf_fail(error, PF_ERROR_INPUT, "(%g, %g, %g) is not finite, or far too large",
                       value.x, value.y, value.z);
    if (pf_stated_control(&sim->model, number).course)
        return pf_fail(error, PF_ERROR_INPUT,
                       "the case says how it changes in time. Give it three numbers there");
    if (sim->spec.domain.follows && number != PF_GRAVITY_COURSE)
        return pf_fail(error, PF_ERROR_INPUT,
                       "the box travels through still fluid. Leave domain.follow out of the case");
    if (number < PF_FACE_COURSES) return check_body_force(sim, controls, number, error);
    if (number < PF_PARTICLE_COURSES)
        return check_face(sim, number - PF_FACE_COURSES, value, error);
    const pf_wall *wall = &sim->model.apparatus.walls.parts[(number - PF_PARTICLE_COURSES) / 2];
    return sim->monitor.step < wall->end_step ||
           pf_fail(error, PF_ERROR_INPUT, "it has vanished. Raise its \"until\" in the case");
}

bool pf_check_control(const pf_sim *sim, const pf_control *controls, int number, pf_error *error) {
    if (check_value(sim, controls, number, error)) return true;
    pf_error_prefix(error, "cannot set %s", pf_name_control(&sim->spec, number).text);
    return false;
}

/* In a fluid the film slows an impact, so only the weights count there. */
void pf_review_controls(const pf_sim *sim, pf_warnings *warnings) {
    const pf_model *model = &sim->model;
    if (!model->scales.can_collide) return;
    const pf_case spec = case_under(sim, model->controls);
    pf_passage passage = model->scales.passage;
    for (int face = 0; face < PF_FACES; face++)
        passage.speed =
            pf_max(passage.speed, pf_norm(model->controls[PF_FACE_COURSES + face].value));
    for (int wall = 0; wall < spec.wall_count; wall++)
        passage.speed =
            pf_max(passage.speed, pf_norm(model->controls[pf_wall_control(wall, false)].value) +
                                      pf_norm(model->controls[pf_wall_control(wall, true)].value) *
                                          model->apparatus.levers[wall]);
    const pf_scales scales = pf_estimate_scales(&spec, passage);
    pf_warn_if_overloaded(sim, scales.squeeze, spec.fluid.present ? 0 : scales.impact_speed,
                          warnings);
}
