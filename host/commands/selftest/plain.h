/* The kernels as plain loops on the CPU, one item and one lane at a time. Unlike the CPU back end
   they lay out their work as a GPU does, so the two can be compared array by array. */
#ifndef PF_COMMANDS_SELFTEST_PLAIN_H
#define PF_COMMANDS_SELFTEST_PLAIN_H

#include "kernels/backend/backend.h"

void pf_run_plainly(pf_kernel kernel, const pf_world *world, int64_t items, int argument);

#endif
