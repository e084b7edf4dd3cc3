/* The data of a report's 3D view. */
#ifndef PF_RESULTS_REPORT_SCENE_H
#define PF_RESULTS_REPORT_SCENE_H

#include "host/results/report/data.h"

/* Adds `scene`, at some of the history's times. The walls' meshes are read into `spec`. */
void pf_add_scene(pf_json_writer *out, const char *folder, pf_case *spec, const pf_history *history,
                  pf_warnings *warnings);

#endif
