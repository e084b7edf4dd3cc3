#include "host/solver/model/schedule.h"

#include <stdlib.h>

#include "host/solver/model/controls.h"

/* Appends a course of the case, or else the constant, whose lattice unit is `unit`. The rows only
   count while the model has no room for them. */
static int32_t append(pf_model *model, int number, pf_vec constant, double unit) {
    const pf_case *spec = model->spec;
    pf_course course = number ? spec->courses[number - 1] : (pf_course){.mean = constant};
    for (int32_t i = 0; model->courses && i < course.row_count; i++) {
        const pf_course_row row = spec->course_rows[course.first_row + i];
        model->course_rows[model->course_row_count + i] =
            (pf_course_row){row.time / model->units.time, pf_scale(1 / unit, row.value)};
    }
    course.mean = pf_scale(1 / unit, course.mean);
    course.amplitude = pf_scale(1 / unit, course.amplitude);
    course.frequency *= model->units.time;
    course.first_row = model->course_row_count;
    model->course_row_count += course.row_count;
    if (model->courses) model->courses[model->world.schedule.count] = course;
    return model->world.schedule.count++;
}

void pf_fill_control_rows(const pf_model *model, int number, pf_course_row rows[PF_CONTROL_ROWS]) {
    const pf_control *control = &model->controls[number];
    const double shrink = 1 / pf_stated_control(model, number).unit;
    rows[0] = (pf_course_row){(double)control->step, pf_scale(shrink, control->before)};
    rows[1] = (pf_course_row){(double)control->step, pf_scale(shrink, control->value)};
}

static int32_t append_control(pf_model *model, int number) {
    const pf_stated_value stated = pf_stated_control(model, number);
    if (!pf_is_controlled(model, number))
        return append(model, stated.course, stated.constant, stated.unit);
    if (model->courses) {
        pf_fill_control_rows(model, number, model->course_rows + model->course_row_count);
        model->courses[model->world.schedule.count] =
            (pf_course){.first_row = model->course_row_count, .row_count = PF_CONTROL_ROWS};
    }
    model->course_row_count += PF_CONTROL_ROWS;
    return model->world.schedule.count++;
}

/* Groups in a row that have the same course share it. */
static void append_particles(pf_model *model) {
    pf_steering steering = {0, 0};
    int velocity = 0, spin = 0;
    for (int index = 0; index < model->spec->group_count; index++) {
        const pf_case_particles *group = &model->spec->groups[index];
        if (group->count == 0) continue;
        if (group->velocity_course != velocity) {
            velocity = group->velocity_course;
            steering.velocity =
                velocity ? append(model, velocity, pf_zero(), pf_unit_speed(model->units)) : 0;
        }
        if (group->angular_velocity_course != spin) {
            spin = group->angular_velocity_course;
            steering.spin = spin ? append(model, spin, pf_zero(), 1 / model->units.time) : 0;
        }
        model->world.schedule.steers_particles |= velocity || spin;
        if (model->steering) model->steering[index] = steering;
    }
}

static int32_t *course_of_wall(const pf_model *model, int number) {
    const int wall = (number - PF_PARTICLE_COURSES) / 2;
    pf_steering *steering = &model->apparatus.walls.parts[wall].steering;
    return number == pf_wall_control(wall, true) ? &steering->spin : &steering->velocity;
}

int32_t pf_course_of_control(const pf_model *model, int number) {
    return number < PF_PARTICLE_COURSES ? number : *course_of_wall(model, number);
}

/* The walls come last, so that a particle's course keeps its number when one of theirs is set. */
static void append_all(pf_model *model) {
    pf_schedule *schedule = &model->world.schedule;
    schedule->count = model->course_row_count = 0;
    for (int number = 0; number < PF_PARTICLE_COURSES; number++) {
        append_control(model, number);
        if (!pf_may_change(model, number)) continue;
        schedule->changes_weights |= number < PF_FACE_COURSES;
        schedule->moves_faces |= number >= PF_FACE_COURSES;
    }
    append_particles(model);
    for (int number = PF_PARTICLE_COURSES; number < pf_control_count(model->spec); number++)
        if (pf_may_change(model, number))
            *course_of_wall(model, number) = append_control(model, number);
}

void pf_destroy_schedule(pf_model *model) {
    free(model->courses);
    free(model->course_rows);
    free(model->steering);
    model->courses = NULL, model->course_rows = NULL, model->steering = NULL;
}

bool pf_build_schedule(pf_model *model, pf_error *error) {
    if (!model->spec->course_count && !model->controls) return true;
    pf_destroy_schedule(model);
    append_all(model);
    model->courses = calloc((size_t)model->world.schedule.count, sizeof *model->courses);
    model->course_rows = calloc((size_t)model->course_row_count + 1, sizeof *model->course_rows);
    model->steering = calloc((size_t)model->spec->group_count + 1, sizeof *model->steering);
    if (!model->courses || !model->course_rows || !model->steering) return pf_fail_memory(error);
    append_all(model);
    return true;
}
