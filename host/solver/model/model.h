/* The constant model: a case in lattice units, ready to be put on a device. */
#ifndef PF_SOLVER_MODEL_MODEL_H
#define PF_SOLVER_MODEL_MODEL_H

#include "host/solver/model/scales.h"
#include "kernels/backend/backend.h"

/* The change of the fluid's density beyond which the user is told. */
#define PF_TOLERATED_DENSITY_STRAY 0.05

/* Steps between looks at the whole flow. The longest is also the longest batch of steps. */
enum { PF_SHORTEST_REVIEW = 8, PF_LONGEST_REVIEW = 128 };

/* The SI value of one lattice unit. A dry run keeps metres and kg/m3. */
typedef struct {
    double length, time, density;
} pf_units;

PF_FN double pf_unit_speed(pf_units units) {
    return units.length / units.time;
}
PF_FN double pf_unit_acceleration(pf_units units) {
    return pf_unit_speed(units) / units.time;
}
PF_FN double pf_unit_mass(pf_units units) {
    return units.density * units.length * units.length * units.length;
}
PF_FN double pf_unit_force(pf_units units) {
    return pf_unit_mass(units) * pf_unit_acceleration(units);
}
PF_FN double pf_unit_pressure(pf_units units) {
    return units.density * pf_unit_speed(units) * pf_unit_speed(units);
}

typedef struct {
    int32_t first_point, first_patch, patch_count;
    double core_level;
} pf_model_shape;

/* All that tells one particle of a case from the others. */
typedef struct {
    int32_t label; /* the id that users see */
    double scale;
} pf_identity;

/* What the library's caller has put in the place of one of the case's constants, in SI. */
typedef struct {
    bool is_set;
    bool veers;   /* a wall's values have not all lain along one line */
    int64_t step; /* the first with `value` */
    pf_vec before, value;
    pf_vec extent; /* of a wall: no component has gone beyond this one's size */
} pf_control;

typedef struct {
    const pf_case *spec; /* not owned */
    pf_units units;
    int64_t steps;
    double tau;
    double expected_speed; /* m/s */
    pf_scales scales;
    bool corrects_mass;
    int correction_interval; /* steps; the flow is looked at this often, corrected or not */
    bool chooses_collision;  /* the case left it to the solver */
    double free_bytes;       /* of the back end, before the state is made */

    pf_world world; /* its constants; every pointer is NULL */
    pf_apparatus apparatus;
    pf_routing *routing;
    int64_t population_count, mailbox_count; /* floats in all, and in the mail of one parity */

    pf_model_shape *shapes;
    int32_t point_count;
    pf_control_point *points;
    int32_t patch_count, probe_count; /* none if every shape is convex */
    pf_patch *patches;
    pf_probe *probes;
    pf_pairing *pairings;
    pf_course *courses;
    pf_course_row *course_rows;
    int32_t course_row_count;
    pf_steering *steering; /* by group */
    pf_control *controls;  /* NULL until one is set; see controls.h */
    pf_case *wall_case;    /* what the apparatus is built from once a wall is set; or NULL */
    int64_t wall_horizon;  /* the step up to which the walls are built, once that is past `steps` */
    pf_shape_cuts *cuts;   /* these two for a profile; see pf_averages */
    double tally_scales[PF_GRAIN_SUMS];

    /* The roster: by particle that is present, in the order of their labels. It alone changes
       during a run, with world.grains.count. */
    pf_identity *identities;
    int32_t *group_of;
    pf_body *bodies;
    pf_particle *particles; /* as they go to the device */
    pf_window *windows;
    int64_t word_count, link_count, turned_point_count;
} pf_model;

PF_FN const pf_case_particles *pf_group_of(const pf_model *model, int32_t id) {
    return &model->spec->groups[model->group_of[id]];
}

#endif
