/* Warns of values that are possible, but more likely were given in the wrong unit. */
#ifndef PF_CASE_UNIT_SLIPS_H
#define PF_CASE_UNIT_SLIPS_H

#include "host/case/case.h"
#include "host/formats/document.h"

void pf_warn_of_unit_slips(const pf_document *document, const pf_case *spec);

/* In kg/m3, under that of any common solid or liquid; in g/cm3, over that of all. */
#define PF_SUSPECT_DENSITY 25.0

/* Warns that the density at `node` looks like one in g/cm3. */
void pf_warn_of_density(const pf_document *document, const cJSON *node);

/* Ends a message about a length that would do if it were a thousandth as long. */
#define PF_MILLIMETRE_HINT ". Lengths are in metres; is it in millimetres?"

#endif
