/* One HTML file that shows a run or a sweep, and needs no other file and no network. */
#ifndef PF_RESULTS_REPORT_REPORT_H
#define PF_RESULTS_REPORT_REPORT_H

#include "host/base/error.h"

/* A part of the folder that cannot be read is left out with a warning, which the page shows too. */
bool pf_write_report(const char *folder, const char *path, pf_warnings *warnings, pf_error *error);

#endif
