/* From a file or a text to a checked case. */
#ifndef PF_CASE_LOAD_H
#define PF_CASE_LOAD_H

#include "host/case/case.h"
#include "host/case/options.h"

/* `options` may be NULL. After a failure there is nothing to destroy. */
bool pf_case_load(pf_case *out, const char *path, const pf_case_options *options, pf_error *error);
bool pf_case_parse(pf_case *out, const char *text, size_t size, const pf_case_options *options,
                   pf_error *error);
void pf_case_destroy(pf_case *spec);

#endif
