/* The property that the fuzzers of the case reader check. */
#ifndef PF_TESTS_FUZZ_CASE_H
#define PF_TESTS_FUZZ_CASE_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/case/case.h"
#include "host/case/load.h"
#include "host/case/to_json.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void insist(bool holds, const char *message) {
    if (holds) return;
    fprintf(stderr, "%s\n", message);
    abort();
}

/* Any text is either an input error, or a case that is written and read back unchanged. */
static inline void try_case(const char *text, size_t size, pf_case_options options) {
    pf_warnings warnings = {0};
    options.warnings = &warnings;
    pf_case spec;
    pf_error error;
    if (!pf_case_parse(&spec, text, size, &options, &error)) {
        insist(error.status == PF_ERROR_INPUT && error.message[0], error.message);
        return;
    }
    char *first = pf_case_to_json(&spec);
    pf_case_destroy(&spec);
    insist(first, "out of memory");
    insist(pf_case_parse(&spec, first, strlen(first), NULL, &error), error.message);
    char *second = pf_case_to_json(&spec);
    pf_case_destroy(&spec);
    insist(second && strcmp(first, second) == 0, first);
    free(first);
    free(second);
}

#endif
