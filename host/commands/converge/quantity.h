/* The result whose convergence is studied: a column of a run's tables, or of a sweep's. */
#ifndef PF_COMMANDS_CONVERGE_QUANTITY_H
#define PF_COMMANDS_CONVERGE_QUANTITY_H

#include "host/results/history/measures.h"

/* As the command line gives it. */
typedef struct {
    const char *column;
    const char *wall, *time; /* may be NULL */
    int particle, probe;     /* -1 if not given */
} pf_quantity_wish;

typedef enum { PF_OF_SWEEP, PF_OF_FLUID, PF_OF_PARTICLES, PF_OF_WALLS, PF_OF_PROBES } pf_source;

typedef enum {
    PF_LAST_STRETCH,     /* a steady value: the mean over the end of the run */
    PF_TERMINAL_STRETCH, /* likewise, over the window of a sweep's terminal values */
    PF_STATED_TIME,      /* the value at a time or the mean between two, steady or not */
    PF_WHOLE_RUN         /* one that the run itself sums up */
} pf_timing;

typedef struct {
    pf_source source;
    const char *column, *unit;
    pf_measure measure;            /* in a sweep's table */
    const char *const *components; /* of the vector that it is part of, up to a NULL */
    const char *surface;           /* in walls.csv */
    int member; /* the particle or the probe; -1 for the mean over the particles */
    pf_timing timing;
    double from, to;   /* s, of a stated time */
    char subject[200]; /* in words, as in "of particle 3" */
} pf_quantity;

static inline bool pf_is_meant_to_be_steady(const pf_quantity *quantity) {
    return quantity->timing == PF_LAST_STRETCH || quantity->timing == PF_TERMINAL_STRETCH;
}

/* Fails if runs of the case would not have it. The quantity refers to the wish and the case. */
bool pf_choose_quantity(pf_quantity *quantity, const pf_quantity_wish *wish, const pf_case *spec,
                        pf_error *error);

const char *pf_source_name(pf_source source);

#endif
