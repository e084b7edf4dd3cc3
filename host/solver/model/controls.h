/* The constants of a case that may be changed between steps: their numbers, values and limits. */
#ifndef PF_SOLVER_MODEL_CONTROLS_H
#define PF_SOLVER_MODEL_CONTROLS_H

#include "host/solver/model/model.h"

/* Gravity, the driving and the faces have the numbers of their courses. Two for each wall follow.
 */
PF_FN int pf_wall_control(int wall, bool spin) {
    return PF_PARTICLE_COURSES + 2 * wall + spin;
}

PF_FN int pf_control_count(const pf_case *spec) {
    return pf_wall_control(spec->wall_count, false);
}

PF_FN bool pf_is_controlled(const pf_model *model, int number) {
    return model->controls && model->controls[number].is_set;
}

/* Whether it has a course of its own, from the case or from the caller. */
bool pf_may_change(const pf_model *model, int number);

typedef struct {
    pf_vec constant; /* or the peak of its course */
    int course;
    double unit; /* the SI value of its lattice unit */
} pf_stated_value;

pf_stated_value pf_stated_control(const pf_model *model, int number);

/* In SI, at a time that is not before it was last set. `controls` may be NULL. */
pf_vec pf_control_at(const pf_model *model, const pf_control *controls, int number, double time);

typedef struct {
    char text[160];
} pf_control_name;

/* As in `the velocity of wall "lid"`. */
pf_control_name pf_name_control(const pf_case *spec, int number);

/* Cells a step: the most that a caller may give a surface or the fluid. */
#define PF_FASTEST_SET_SPEED 0.45

/* For a surface, in lattice units, in a fluid or without one. */
double pf_fastest_set_speed(const pf_model *model);

/* Likewise: what would take a surface to that speed within ten steps. */
PF_FN double pf_hardest_set_push(const pf_model *model) {
    return 0.1 * pf_fastest_set_speed(model);
}

#endif
