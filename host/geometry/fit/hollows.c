#include "host/geometry/fit/hollows.h"

#include <stdlib.h>

#include "host/geometry/fit/refine.h"
#include "host/geometry/shape/field.h"

enum {
    CONVEX_ROUNDS = 10,
    PROBES_PER_SAMPLE = 16,
    MAX_PROBES = CONVEX_ROUNDS * PF_FIT_MAX_SAMPLES / 4
};

typedef struct {
    const pf_scan *scan;
    int sample_count, probe_count;
    pf_vec probes[MAX_PROBES];
    pf_vec spots[PROBES_PER_SAMPLE * PF_FIT_MAX_SAMPLES]; /* where hollows are looked for */
} hollow_search;

static bool is_near_any(const pf_vec *points, int count, pf_vec x, double distance) {
    for (int i = 0; i < count; i++)
        if (pf_norm(pf_sub(points[i], x)) < distance) return true;
    return false;
}

typedef struct {
    pf_vec position;
    double curvature;
} hollow;

static int deepest_first(const void *a, const void *b) {
    const double p = ((const hollow *)a)->curvature, q = ((const hollow *)b)->curvature;
    return (p > q) - (p < q);
}

/* Adds probes, spaced apart, where the surface is hollow or nearly so. */
static bool probe_hollows(hollow_search *work, pf_field field, pf_error *error) {
    const int spots = PROBES_PER_SAMPLE * work->sample_count, first = work->probe_count;
    const double spacing = 2 * sqrt(work->scan->area / work->sample_count);
    hollow *hollows = calloc(spots, sizeof *hollows);
    if (!hollows) return pf_fail_memory(error);
    int count = 0;
    for (int i = 0; i < spots; i++) {
        if (!pf_field_project(field, &work->spots[i], 1)) continue;
        hollows[count] = (hollow){work->spots[i], pf_field_curvatures(field, work->spots[i]).least};
        count += hollows[count].curvature < PF_FIT_CURVATURE_MARGIN / 4;
    }
    qsort(hollows, count, sizeof *hollows, deepest_first);
    for (int i = 0; i < count && work->probe_count < MAX_PROBES; i++)
        if (!is_near_any(work->probes + first, work->probe_count - first, hollows[i].position,
                         spacing))
            work->probes[work->probe_count++] = hollows[i].position;
    free(hollows);
    return true;
}

/* Rounds of finding hollows and fitting again with an ever higher price on them. */
static bool fill_hollows(hollow_search *work, const pf_vec *samples, pf_control_point *points,
                         int count, pf_error *error) {
    pf_refinement task = {.samples = samples,
                          .sample_count = work->sample_count,
                          .probes = work->probes,
                          .convexity_weight = 0.005,
                          .tether = 0.03,
                          .max_evaluations = 8};
    pf_scan_scatter(work->scan, PROBES_PER_SAMPLE * work->sample_count, work->spots);
    for (int round = 0; round < CONVEX_ROUNDS; round++) {
        if (!probe_hollows(work, (pf_field){points, count}, error)) return false;
        if (work->probe_count == task.probe_count) break;
        task.probe_count = work->probe_count;
        if (!pf_fit_refine(&task, points, count, error)) return false;
        task.convexity_weight *= 2;
    }
    return true;
}

bool pf_fit_fill_hollows(const pf_scan *scan, const pf_vec *samples, int sample_count,
                         pf_control_point *points, int count, pf_error *error) {
    hollow_search *work = calloc(1, sizeof *work);
    if (!work) return pf_fail_memory(error);
    work->scan = scan;
    work->sample_count = sample_count;
    const bool ok = fill_hollows(work, samples, points, count, error);
    free(work);
    return ok;
}
