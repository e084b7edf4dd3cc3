#include "host/solver/model/controls.h"

#include "host/base/numbers.h"
#include "host/case/courses.h"

/* In a dry run a step may take a surface this share of the list's skin. */
static const double fastest_dry = 0.2;

pf_stated_value pf_stated_control(const pf_model *model, int number) {
    const pf_case *spec = model->spec;
    const double speed = pf_unit_speed(model->units),
                 acceleration = pf_unit_acceleration(model->units);
    if (number == PF_GRAVITY_COURSE)
        return (pf_stated_value){spec->gravity, spec->gravity_course, acceleration};
    if (number == PF_DRIVING_COURSE)
        return (pf_stated_value){spec->fluid.acceleration, spec->fluid.acceleration_course,
                                 acceleration};
    if (number < PF_PARTICLE_COURSES) {
        const pf_case_face *face = &spec->domain.faces[number - PF_FACE_COURSES];
        return (pf_stated_value){face->velocity, face->velocity_course, speed};
    }
    const int index = (number - PF_PARTICLE_COURSES) / 2;
    const pf_case_wall *wall = &spec->walls[index];
    if (number == pf_wall_control(index, false))
        return (pf_stated_value){wall->velocity, wall->velocity_course, speed};
    return (pf_stated_value){wall->angular_velocity, wall->angular_velocity_course,
                             1 / model->units.time};
}

bool pf_may_change(const pf_model *model, int number) {
    return pf_is_controlled(model, number) || pf_stated_control(model, number).course;
}

pf_vec pf_control_at(const pf_model *model, const pf_control *controls, int number, double time) {
    if (controls && controls[number].is_set) return controls[number].value;
    const pf_stated_value stated = pf_stated_control(model, number);
    return pf_value_at(model->spec, stated.course, stated.constant, time);
}

pf_control_name pf_name_control(const pf_case *spec, int number) {
    pf_control_name name;
    const int wall = (number - PF_PARTICLE_COURSES) / 2;
    if (number < PF_FACE_COURSES)
        pf_format(name.text, sizeof name.text, "%s",
                  number == PF_GRAVITY_COURSE ? "gravity" : "fluid.acceleration");
    else if (number < PF_PARTICLE_COURSES)
        pf_format(name.text, sizeof name.text, "the velocity of %s",
                  pf_face_name(number - PF_FACE_COURSES));
    else
        pf_format(name.text, sizeof name.text, "the %svelocity of wall \"%s\"",
                  number == pf_wall_control(wall, true) ? "angular " : "", spec->walls[wall].name);
    return name;
}

double pf_fastest_set_speed(const pf_model *model) {
    const pf_world *world = &model->world;
    return world->lattice.cells ? PF_FASTEST_SET_SPEED
                                : fastest_dry * world->grains.neighbours.skin;
}
