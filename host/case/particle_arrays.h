/* Particles from the arrays of the library's caller. Each row is checked as an entry would be. */
#ifndef PF_CASE_PARTICLE_ARRAYS_H
#define PF_CASE_PARTICLE_ARRAYS_H

#include "host/case/groups.h"

/* Gives a case without "shapes" a sphere, if the arrays name none either. They may be NULL. */
bool pf_supply_sphere(const pf_document *document, const pf_particle_arrays *arrays);

bool pf_groups_add_arrays(pf_group_list *list, const pf_document *document,
                          const pf_particle_arrays *arrays);

#endif
