/* The stages of pf_model_build. */
#ifndef PF_MODEL_STAGES_H
#define PF_MODEL_STAGES_H

#include "host/model/model.h"

enum { PF_MOST_LAYER_CELLS = 1 << 24, PF_MOST_CELLS_SPANNED = PF_MAX_WINDOW - 8 };
#define PF_FEWEST_CELLS_ACROSS 2.0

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

bool pf_is_trt_safe(const pf_case *spec, const pf_scales *scales, double dx);

/* The collision and the step that the case would take with cells of this width. */
pf_collision_choice pf_collision_at(const pf_model *model, double dx);
double pf_best_step(const pf_model *model, double dx);

/* With which TRT or BGK can keep both tau and the speed safe. */
double pf_widest_cell_for_tau(const pf_case *spec, const pf_scales *scales);

/* Fills in the collision, dt and the expected speed. `spec` is the model's. */
bool pf_choose_fluid_step(pf_model *model, pf_case *spec, pf_warnings *warnings, pf_error *error);
pf_collision pf_collision_of(const pf_model *model);

/* Fills in the collision time and dem_dt, and in a dry run dt. */
bool pf_choose_contact_steps(pf_case *spec, const pf_scales *scales, pf_warnings *warnings,
                             pf_error *error);
pf_contact_law pf_contact_law_of(const pf_case *spec, pf_units units);

/* The damping ratio at which a spring and dashpot that never pull give this restitution. */
double pf_damping_ratio(double restitution);

bool pf_build_lattice(pf_model *model, pf_error *error);

/* Parts of that. The second needs the routes. */
void pf_set_initial_flow(pf_model *model);
void pf_plan_openings(pf_model *model);

/* For a box that follows a particle: the first before the lattice, the second after placement. */
void pf_open_face_behind(pf_model *model);
bool pf_plan_travel(pf_model *model, pf_warnings *warnings, pf_error *error);

/* By the largest particle of a group, at its longest. */
double pf_cells_spanned(const pf_case *spec, int group, double dx);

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
