/* Compares an array on the card with its copy on the CPU, field by field. */
#ifndef PF_COMMANDS_SELFTEST_COMPARE_H
#define PF_COMMANDS_SELFTEST_COMPARE_H

#include "kernels/state/world.h"

enum { PF_MOST_FIELDS = 160 };

typedef struct {
    double
        sizes[PF_MOST_FIELDS]; /* the largest value seen in each field: what tolerances scale by */
    double worst;              /* the largest difference, as a share of its tolerance */
    char evidence[200];        /* where that is */
} pf_comparison;

/* `expected` is one of the arrays of `world`, which is the CPU's. It raises `worst` if need be. */
void pf_compare_array(pf_comparison *comparison, const pf_world *world, const char *expected,
                      const char *found, size_t bytes);

#endif
