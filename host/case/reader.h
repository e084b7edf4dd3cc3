/* The stages that turn a case's tree into a pf_case, in the order they run. Between the first and
   the second, pf_section_read checks each key by itself; the rest check keys against each other. */
#ifndef PF_CASE_READER_H
#define PF_CASE_READER_H

#include "host/case/document.h"

bool pf_apply_settings(pf_document *document);
bool pf_check_domain(const pf_document *document, pf_case *spec);
bool pf_read_shapes(const pf_document *document, pf_case *spec);
bool pf_read_particles(const pf_document *document, pf_case *spec);
bool pf_check_follow(const pf_document *document, pf_case *spec);
void pf_warn_of_unit_slips(const pf_document *document, const pf_case *spec);

/* In kg/m3, under that of any common solid or liquid; in g/cm3, over that of all. */
#define PF_SUSPECT_DENSITY 25.0

/* Warns that the density at `node` looks like one in g/cm3. */
void pf_warn_of_density(const pf_document *document, const cJSON *node);

/* Ends a message about a length that would do if it were a thousandth as long. */
#define PF_MILLIMETRE_HINT ". Lengths are in metres; is it in millimetres?"

PF_FN double pf_longest_side(const pf_case_domain *domain) {
    return pf_max(domain->size.x, pf_max(domain->size.y, domain->size.z));
}

#endif
