/* What the public functions share. */
#ifndef PF_API_HANDLE_H
#define PF_API_HANDLE_H

#include "host/solver/sim/contacts.h"

struct pf_simulation {
    pf_sim *sim;
    char *case_json;
    pf_warnings warnings;
    const char *warning_texts[PF_MAX_WARNINGS];
    const char **wall_names;
    bool has_loads;   /* the simulation's `loads` are those of the last step */
    bool has_touches; /* those below are the present ones */
    int32_t touch_count;
    pf_touch *touches;
};

/* The status of a call, whose error goes to the caller if it failed and the caller wants it. */
PF_FN pf_status pf_hand_over(bool ok, const pf_error *found, pf_error *wanted) {
    if (!ok && wanted) *wanted = *found;
    return ok ? PF_OK : found->status;
}

#define PF_GIVEN(argument, error) \
    ((argument) != NULL || pf_fail(error, PF_ERROR_INPUT, "`" #argument "` is NULL"))

/* The loads on the walls are worked out from the state, so they are taken before that is changed.
 */
bool pf_keep_wall_loads(pf_simulation *simulation, pf_error *error);

#endif
