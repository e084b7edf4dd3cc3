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
    PF_MEASURE_COUNT = PF_FIRST_FROM_SUMMARY + 6
} pf_measure;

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

/* Writes a caution if the terminal values are not steady ones, and else "". */
void pf_doubt_measures(const pf_measures *measures, char *text, size_t size);

#endif
