/* The `particles` of a case. */
#ifndef PF_CASE_PARTICLES_H
#define PF_CASE_PARTICLES_H

#include "host/case/case.h"
#include "host/formats/document.h"

/* `arrays` may be NULL. */
bool pf_read_particles(const pf_document *document, const pf_particle_arrays *arrays,
                       pf_case *spec);

#endif
