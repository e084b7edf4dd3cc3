/* A run's profiles and probes. Each is a list of parts, with a list of numbers for each column that
   has any. A table that the folder lacks adds nothing. */
#ifndef PF_RESULTS_REPORT_ANALYSIS_H
#define PF_RESULTS_REPORT_ANALYSIS_H

#include "host/results/report/data.h"

/* Adds `profile`, `groupProfiles` and `probes`. */
void pf_add_analysis(pf_json_writer *out, const char *folder, pf_warnings *warnings);

/* Adds `profile` with the solid fraction and the velocities alone. */
void pf_add_brief_profile(pf_json_writer *out, const char *folder, pf_warnings *warnings);

#endif
