/* Contact constants and the DEM step, from a collision time and a restitution. */
#ifndef PF_SOLVER_MODEL_CONTACT_DEFAULTS_H
#define PF_SOLVER_MODEL_CONTACT_DEFAULTS_H

#include "host/solver/model/model.h"

/* Fills in the collision time and dem_dt, and in a dry run dt. */
bool pf_choose_contact_steps(pf_case *spec, const pf_scales *scales, pf_warnings *warnings,
                             pf_error *error);

void pf_warn_if_contacts_are_soft(const pf_case *spec, const pf_scales *scales,
                                  pf_warnings *warnings);

pf_contact_law pf_contact_law_of(const pf_case *spec, pf_units units);

#endif
