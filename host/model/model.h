/* The constant model: a case in lattice units, ready to be put on a device. */
#ifndef PF_MODEL_MODEL_H
#define PF_MODEL_MODEL_H

#include "host/model/scales.h"
#include "kernels/backend.h"

/* The change of the fluid's density beyond which the user is told. */
#define PF_TOLERATED_DENSITY_STRAY 0.05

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

typedef struct {
    const pf_case *spec; /* not owned */
    pf_units units;
    int64_t steps;
    double tau;
    double expected_speed; /* m/s */
    pf_scales scales;
    bool corrects_mass;
    bool chooses_collision; /* the case left it to the solver */
    double free_bytes;      /* of the back end, before the state is made */

    pf_world world; /* its constants; every pointer is NULL */
    pf_routing *routing;
    int64_t population_count, mailbox_count; /* floats in all, and in the mail of one parity */

    pf_model_shape *shapes;
    int32_t point_count;
    pf_control_point *points;
    int32_t patch_count, probe_count; /* none if every shape is convex */
    pf_patch *patches;
    pf_probe *probes;
    int32_t *group_of; /* by particle */
    pf_body *bodies;
    pf_particle *particles; /* at the start */
    pf_window *windows;
    int64_t word_count, link_count, turned_point_count;
} pf_model;

/* Fills in the collision, the time steps and the collision time that the case leaves open. The case
   must outlive the model. The back end only draws random numbers and tells its free memory. After a
   failure there is nothing to destroy. */
bool pf_model_build(pf_model *model, pf_case *spec, pf_backend *backend, pf_warnings *warnings,
                    pf_error *error);
void pf_model_destroy(pf_model *model);

/* trt, regularised, or in the paper's scheme bgk. */
const char *pf_collision_name(const pf_case *spec);

PF_FN const pf_case_particles *pf_group_of(const pf_model *model, int32_t id) {
    return &model->spec->groups[model->group_of[id]];
}

/* Sets a particle's motion, in lattice units, with all that follows from it. */
void pf_set_motion(const pf_body *body, pf_particle *particle, pf_quat orientation, pf_vec velocity,
                   pf_vec spin);

#endif
