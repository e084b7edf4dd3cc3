/* The few numbers that sum up a run. docs/sweeps.md defines them. */
#ifndef PF_RESULTS_HISTORY_MEASURES_H
#define PF_RESULTS_HISTORY_MEASURES_H

#include <cJSON.h>

#include "host/results/history/history.h"

typedef enum {
    PF_PEAK_SPEED,
    PF_TERMINAL_SPEED,
    PF_REYNOLDS,
    PF_DRAG_COEFFICIENT,
    PF_DRAG_FORCE,
    PF_LIFT_FORCE,
    PF_TORQUE,
    PF_UNSTEADINESS,
    PF_DIAMETER,
    PF_FINAL_X,
    PF_FINAL_Y,
    PF_FINAL_Z,
    PF_MEAN_FLOW_SPEED,
    PF_PEAK_FLOW_SPEED,
    PF_MASS_DRIFT,
    PF_FIRST_FROM_SUMMARY,
    PF_TRANSPORT_RATE = PF_FIRST_FROM_SUMMARY + 6,
    PF_MEASURE_COUNT
} pf_measure;

/* Whether it is taken over the window of terminal values. */
static inline bool pf_is_terminal(pf_measure measure) {
    return measure >= PF_TERMINAL_SPEED && measure <= PF_UNSTEADINESS;
}

typedef struct {
    const char *key, *title, *unit;
} pf_measure_label;

extern const pf_measure_label pf_measure_labels[PF_MEASURE_COUNT];

typedef struct {
    double values[PF_MEASURE_COUNT]; /* NAN where one does not apply */
    double steady_from, steady_to;   /* the times between which the terminal values hold */
} pf_measures;

pf_measures pf_no_measures(void);

/* `summary` may be NULL. */
pf_measures pf_measure_run(const pf_history *history, const pf_case *spec, const cJSON *summary);

/* The share of the path, or of the time, over which terminal values are taken. */
#define PF_WINDOW_SHARE 0.2

/* Beyond this share of a value, its change in time makes it no steady one. */
#define PF_DOUBTFUL_UNSTEADINESS 0.05

/* As if the run had ended at the moment `last`, and the terminal values held from `first` on. */
pf_measures pf_measure_between(const pf_history *history, const pf_case *spec, int first, int last);

/* What a case lacks for its runs to have the measure, as in "a fluid"; NULL if nothing. */
const char *pf_why_unmeasured(pf_measure measure, const pf_case *spec);

/* Writes a caution if the terminal values are not steady ones, and else "". */
void pf_doubt_measures(const pf_measures *measures, char *text, size_t size);

#endif
