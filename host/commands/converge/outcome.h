/* What a study has found, in words and as converge.json. */
#ifndef PF_COMMANDS_CONVERGE_OUTCOME_H
#define PF_COMMANDS_CONVERGE_OUTCOME_H

#include "host/commands/converge/study.h"

typedef struct {
    char text[480];
} pf_statement;

/* Which quantity it is, and at what time. */
pf_statement pf_describe_quantity(const pf_study *study);

/* How it has converged, or why not and what to do. */
pf_statement pf_describe_verdict(const pf_study *study);

bool pf_write_outcome(const pf_study *study, pf_error *error);

#endif
