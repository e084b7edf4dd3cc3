/* What moves in a report's 3D view, at each of some rising times. */
#ifndef PF_RESULTS_REPORT_SCENE_PARTS_H
#define PF_RESULTS_REPORT_SCENE_PARTS_H

#include "host/results/report/packing.h"

/* Adds `frames`, with every `stride`-th particle. */
void pf_add_scene_particles(pf_json_writer *out, const char *folder, const pf_case *spec,
                            int stride, const double *times, int count, pf_warnings *warnings);

/* Adds `walls`. Their meshes are read into `spec`. */
void pf_add_scene_walls(pf_json_writer *out, const char *folder, pf_case *spec, const double *times,
                        int count, pf_warnings *warnings);

#endif
