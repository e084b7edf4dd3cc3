/* Checks that the cells fill the box and that its faces make sense together. */
#ifndef PF_CASE_DOMAIN_H
#define PF_CASE_DOMAIN_H

#include "host/case/case.h"
#include "host/formats/document.h"

bool pf_check_domain(const pf_document *document, pf_case *spec);

#endif
