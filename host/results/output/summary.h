/* summary.json. */
#ifndef PF_RESULTS_OUTPUT_SUMMARY_H
#define PF_RESULTS_OUTPUT_SUMMARY_H

#include "host/solver/sim/state.h"

typedef struct {
    const char *status;  /* completed, diverged, interrupted or failed */
    const char *message; /* why it did not complete; may be NULL */
    double wall_seconds; /* of the stepping loop, output included */
    int64_t first_step;  /* of that loop: 0, unless the run was resumed */
    const pf_warnings *warnings;
    const pf_vec *transport_rate; /* NULL unless there is a profile up to the present step */
} pf_summary;

bool pf_write_summary(const char *folder, const pf_sim *sim, const pf_summary *summary,
                      pf_error *error);

/* The steps of the run that the folder's summary calls completed; -1 if there is none such. */
int64_t pf_completed_steps(const char *folder);

#endif
