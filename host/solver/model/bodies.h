/* Shapes and particles in lattice units, and the room that each needs on the lattice. */
#ifndef PF_SOLVER_MODEL_BODIES_H
#define PF_SOLVER_MODEL_BODIES_H

#include "host/solver/model/model.h"

/* Refuses shapes that the lattice or the contact search cannot hold. */
bool pf_check_shapes(const pf_model *model, pf_warnings *warnings, pf_error *error);

bool pf_build_points(pf_model *model, pf_error *error);

pf_body pf_body_of(const pf_model *model, const pf_case_particles *group, double scale);

bool pf_build_windows(pf_model *model, pf_error *error);

/* Sets a particle's motion, in lattice units, with all that follows from it. */
void pf_set_motion(const pf_body *body, pf_particle *particle, pf_quat orientation, pf_vec velocity,
                   pf_vec spin);

#endif
