/* Checks that a box can follow its particle: along gravity, through still fluid. */
#ifndef PF_CASE_FOLLOW_H
#define PF_CASE_FOLLOW_H

#include "host/case/case.h"
#include "host/formats/document.h"

bool pf_check_follow(const pf_document *document, pf_case *spec);

#endif
