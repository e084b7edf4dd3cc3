#include "host/solver/model/travel.h"

#include "host/base/numbers.h"

/* Diameters from the particle's centre. With less, the ends of the box change its speed by over 1%.
 */
static const double room_ahead = 2.5, room_behind = 2.5;

static const pf_case_particles *followed_group(const pf_case *spec) {
    const pf_case_particles *group = spec->groups;
    for (int id = spec->domain.follow; id >= group->count; group++) id -= group->count;
    return group;
}

/* Where its weight takes a free particle; else where it is sent. */
static int face_ahead(const pf_case *spec) {
    const pf_case_particles *group = followed_group(spec);
    const int axis = pf_travel_axis(spec);
    double heading = pf_at(pf_weight_density(spec, group->density), axis);
    if (heading == 0 || group->motion == PF_MOTION_PRESCRIBED)
        heading = pf_at(group->velocity, axis);
    return 2 * axis + (heading > 0);
}

/* No fluid passes the face ahead, as none passes any level of a vessel with a closed end. The wake
   stays behind, beyond an outlet. */
void pf_open_face_behind(pf_model *model) {
    if (model->spec->domain.follows)
        model->world.box.faces[face_ahead(model->spec) ^ 1] = PF_FACE_OUTLET;
}

static bool check_room(const pf_model *model, int32_t id, pf_error *error) {
    const pf_box *box = &model->world.box;
    const pf_travel *travel = &box->travel;
    /* The followed particle runs up to a stride and a step ahead of the box. */
    pf_body swept = model->bodies[id];
    if (id == travel->particle) swept.radius += travel->stride + 1;
    return !pf_is_left_behind(box, &swept, model->particles[id].position) ||
           pf_fail(error, PF_ERROR_INPUT,
                   "domain.follow: particle %d starts too near an end of the travelling box. Keep "
                   "its centre %g m from both %c faces",
                   id, pf_round_up((swept.radius + PF_TRAVEL_MARGIN) * model->units.length, 3),
                   'x' + travel->axis);
}

static void warn_if_cramped(const pf_model *model, pf_warnings *warnings) {
    const pf_box *box = &model->world.box;
    const int ahead = face_ahead(model->spec);
    const double diameter = 2 * model->bodies[box->travel.particle].size,
                 length = pf_at(box->size, box->travel.axis),
                 front = (ahead & 1 ? length - box->travel.home : box->travel.home) / diameter,
                 back = length / diameter - front;
    if (front < room_ahead - 1e-3 || back < room_behind - 1e-3)
        pf_warn(warnings,
                "domain.follow: the particle keeps its place in the box, %.2g diameters from %s "
                "ahead and %.2g from %s behind, and the ends will change its speed. Give it %g "
                "and %g or more",
                front, pf_face_name(ahead), back, pf_face_name(ahead ^ 1), room_ahead, room_behind);
}

bool pf_plan_travel(pf_model *model, pf_warnings *warnings, pf_error *error) {
    const pf_case *spec = model->spec;
    if (!spec->domain.follows) return true;
    const int32_t id = spec->domain.follow, axis = pf_travel_axis(spec);
    /* A move costs about two steps, and a third of a diameter takes some dozens. */
    model->world.box.travel =
        (pf_travel){.particle = id,
                    .axis = axis,
                    .stride = (int32_t)pf_max(1, round(2 * model->bodies[id].size / 3)),
                    .home = pf_at(model->particles[id].position, axis)};
    for (int32_t other = 0; other < model->world.grains.count; other++)
        if (!check_room(model, other, error)) return false;
    warn_if_cramped(model, warnings);
    return true;
}
