/* What a sweep's report says of its runs together. */
#ifndef PF_RESULTS_REPORT_STUDY_DATA_H
#define PF_RESULTS_REPORT_STUDY_DATA_H

#include "host/results/report/data.h"
#include "host/results/sweep_folder/ensemble.h"

/* Adds `units`: that of each varied key, or "". */
void pf_add_key_units(pf_json_writer *out, const pf_plan *plan);

/* If a seed is varied, adds `seeds`, which says of each key whether it is one, and `ensembles`. */
bool pf_add_ensembles(pf_json_writer *out, const pf_plan *plan, const pf_row *rows,
                      pf_error *error);

/* Adds `convergence`, if `pebbleflow converge` has left its result in the folder. */
void pf_add_convergence(pf_json_writer *out, const char *folder, pf_warnings *warnings);

#endif
