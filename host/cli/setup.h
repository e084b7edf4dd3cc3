/* From a case file to a planned simulation, and the lines that describe it. */
#ifndef PF_CLI_SETUP_H
#define PF_CLI_SETUP_H

#include "host/cli/options.h"
#include "host/solver/sim/state.h"

bool pf_cli_load(pf_case *spec, const char *path, const pf_text_list *settings,
                 pf_warnings *warnings, pf_error *error);

/* NULL on failure. */
pf_sim *pf_cli_plan(const char *path, const pf_text_list *settings,
                    const pf_backend_options *backend, pf_warnings *warnings, pf_error *error);

void pf_cli_describe(const pf_sim *sim);

typedef struct {
    char text[32];
} pf_duration_text;

/* As in "42 s", "3 min 05 s" or "2 h 10 min". */
pf_duration_text pf_cli_duration(double seconds);

typedef struct {
    char text[32];
} pf_size_text;

pf_size_text pf_cli_size(double bytes);

#endif
