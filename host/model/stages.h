/* The stages of pf_model_build. */
#ifndef PF_MODEL_STAGES_H
#define PF_MODEL_STAGES_H

#include "host/model/model.h"

/* What a case leads one to expect, in SI. */
typedef struct {
    int64_t particles, free_particles;
    bool can_collide;
    double smallest_radius, largest_radius; /* equivalent */
    double solid_volume;
    double lightest_mass;  /* of a free particle */
    double lightest_share; /* the least ratio of mass to mass with added mass */
    double given_speed;    /* the highest that the case states */
    double flow_speed;     /* the highest expected anywhere in the fluid */
    double impact_speed;
    double squeeze;  /* the largest lasting contact force per mass with added mass, m/s2 */
    double pressure; /* the largest difference expected within the fluid */
} pf_scales;

pf_scales pf_estimate_scales(const pf_case *spec);

/* The mass that sets a particle's default stiffness: its own and half the displaced fluid's. */
PF_FN double pf_spring_density(const pf_case *spec, double density) {
    return density + (spec->fluid.present ? 0.5 * spec->fluid.density : 0);
}

/* Gravity less buoyancy, and the share of the driving, per volume. */
PF_FN pf_vec pf_weight_density(const pf_case *spec, double density) {
    const double fluid = spec->fluid.present ? spec->fluid.density : 0;
    return pf_add_scaled(pf_scale(density - fluid, spec->gravity), fluid, spec->fluid.acceleration);
}

/* The next lower of ten values a decade whose multiples fall on round times. */
double pf_round_step_down(double step);

bool pf_choose_fluid_step(pf_case *spec, const pf_scales *scales, pf_warnings *warnings,
                          pf_error *error);

/* Fills in the collision time and dem_dt, and in a dry run dt. */
bool pf_choose_contact_steps(pf_case *spec, const pf_scales *scales, pf_warnings *warnings,
                             pf_error *error);
pf_contact_law pf_contact_law_of(const pf_case *spec, pf_units units);

/* The damping ratio at which a spring and dashpot that never pull give this restitution. */
double pf_damping_ratio(double restitution);

bool pf_build_lattice(pf_model *model, pf_error *error);

/* Refuses shapes that the lattice or the contact search cannot hold. */
bool pf_check_shapes(const pf_model *model, pf_warnings *warnings, pf_error *error);
bool pf_build_points(pf_model *model, pf_error *error);
bool pf_build_probes(pf_model *model, pf_error *error);
pf_body pf_body_of(const pf_model *model, const pf_case_particles *group, double scale);
bool pf_build_windows(pf_model *model, pf_error *error);

bool pf_place_particles(pf_model *model, pf_backend *backend, pf_warnings *warnings,
                        pf_error *error);

/* Refuses particles placed by hand that overlap each other or a face. */
bool pf_check_overlaps(const pf_model *model, pf_warnings *warnings, pf_error *error);

/* Pushes the randomly placed particles apart. Sets `packed` if none overlaps in the end. */
bool pf_push_apart(pf_model *model, bool *packed, pf_error *error);

#endif
