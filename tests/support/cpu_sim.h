/* A simulation of a case's text, on one CPU thread. */
#ifndef PF_TESTS_SUPPORT_CPU_SIM_H
#define PF_TESTS_SUPPORT_CPU_SIM_H

#include <string.h>

#include "host/case/load.h"
#include "host/solver/sim/simulation.h"
#include "tests/support/check.h"

static inline pf_sim *cpu_sim_of(const char *json) {
    pf_case spec;
    pf_error error;
    require(pf_case_parse(&spec, json, strlen(json), NULL, &error), "%s", error.message);
    const pf_backend_options cpu = {.wish = PF_WANT_CPU, .threads = 1};
    pf_sim *sim = pf_sim_create(&spec, &cpu, NULL, &error);
    require(sim, "%s", error.message);
    return sim;
}

#endif
