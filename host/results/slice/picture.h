/* A picture of a running simulation: the flow in a plane, the particles that it cuts, a legend. */
#ifndef PF_RESULTS_SLICE_PICTURE_H
#define PF_RESULTS_SLICE_PICTURE_H

#include "host/solver/sim/state.h"

/* Writes FOLDER/slice_NNNNNN.png for the present step, and the same as FOLDER/slice.png. The number
   follows from the step alone, so a resumed run needs no count. */
bool pf_write_slice_picture(const char *folder, pf_sim *sim, pf_error *error);

#endif
