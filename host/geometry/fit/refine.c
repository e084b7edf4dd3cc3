/* Each point has four unknowns: the change of its position and of its log weight. The residual of a
   sample is its distance from the surface, (phi - 1) / |grad phi|. Plain phi - 1 would favour a
   field that is flat everywhere. */
#include "host/geometry/fit/refine.h"

#include <cminpack.h>
#include <stdlib.h>
#include <string.h>

#include "host/geometry/shape/field.h"

typedef struct {
    const pf_refinement *task;
    const pf_control_point *start;
    pf_control_point *points;
    int count;
} fit_problem;

static pf_control_point changed(pf_control_point point, const double change[4]) {
    return (pf_control_point){pf_add(point.centre, pf_from(change)), point.weight * exp(change[3])};
}

static void apply_changes(const fit_problem *problem, const double *change) {
    for (int i = 0; i < problem->count; i++)
        problem->points[i] = changed(problem->start[i], change + 4 * i);
}

static double distance_to(const fit_problem *problem, pf_vec x) {
    const pf_slope slope = pf_field_slope((pf_field){problem->points, problem->count}, x);
    return (slope.value - 1) / pf_norm(slope.gradient);
}

/* With g = sum K d / |d|^4 and d = x - c, the distance is (M - M^1.5) / |g|. */
static void distance_derivatives(const fit_problem *problem, pf_vec x, double scale, double *row,
                                 size_t stride) {
    const pf_slope slope = pf_field_slope((pf_field){problem->points, problem->count}, x);
    const double steepness = pf_norm(slope.gradient), g = steepness / pow(slope.value, 3);
    const double by_m = scale * (1 - 1.5 / slope.value) / g;
    const double by_g = -scale * (slope.value - 1) / steepness / g;
    const pf_vec normal = pf_unit(slope.gradient);
    for (int i = 0; i < problem->count; i++, row += 4 * stride) {
        const pf_control_point *point = &problem->points[i];
        const pf_vec d = pf_sub(x, point->centre);
        const double inverse = 1 / (pf_dot(d, d) + pf_squared_distance_floor(point));
        const double term = point->weight * inverse, rise = pf_dot(normal, d) * inverse;
        const pf_vec by_centre =
            pf_add_scaled(pf_scale(2 * by_m + 4 * by_g * rise, d), -by_g, normal);
        for (int axis = 0; axis < 3; axis++)
            row[axis * stride] = term * inverse * pf_at(by_centre, axis);
        row[3 * stride] = term * (by_m + by_g * rise);
    }
}

static double hollowness(const fit_problem *problem, pf_vec probe) {
    const double curvature =
        pf_field_curvature_beneath((pf_field){problem->points, problem->count}, probe);
    return problem->task->convexity_weight * (PF_FIT_CURVATURE_MARGIN - curvature);
}

/* By differences, which only the probes in a hollow need. */
static void hollowness_derivatives(const fit_problem *problem, pf_vec probe, double *row,
                                   size_t stride) {
    const double nudge = 1e-7, here = hollowness(problem, probe);
    for (int n = 0; here > 0 && n < 4 * problem->count; n++) {
        const pf_control_point kept = problem->points[n / 4];
        double change[4] = {0};
        change[n % 4] = nudge;
        problem->points[n / 4] = changed(kept, change);
        row[n * stride] = (hollowness(problem, probe) - here) / nudge;
        problem->points[n / 4] = kept;
    }
}

static double tether_of(const fit_problem *problem) {
    return problem->task->tether / sqrt(problem->count);
}

static void fill_residuals(const fit_problem *problem, const double *change, double *residuals) {
    const pf_refinement *task = problem->task;
    for (int i = 0; i < task->sample_count; i++)
        *residuals++ = distance_to(problem, task->samples[i]) / sqrt(task->sample_count);
    for (int i = 0; i < task->probe_count; i++)
        *residuals++ = pf_max(0, hollowness(problem, task->probes[i]));
    for (int n = 0; n < 4 * problem->count; n++) *residuals++ = tether_of(problem) * change[n];
}

/* Column-major, with `stride` rows. */
static void fill_jacobian(const fit_problem *problem, double *row, size_t stride) {
    const pf_refinement *task = problem->task;
    memset(row, 0, 4 * stride * problem->count * sizeof *row);
    for (int i = 0; i < task->sample_count; i++)
        distance_derivatives(problem, task->samples[i], 1 / sqrt(task->sample_count), row++,
                             stride);
    for (int i = 0; i < task->probe_count; i++)
        hollowness_derivatives(problem, task->probes[i], row++, stride);
    for (int n = 0; n < 4 * problem->count; n++) row[n * stride + n] = tether_of(problem);
}

static int evaluate(void *context, int rows, int unknowns, const double *change, double *residuals,
                    double *jacobian, int stride, int request) {
    enum { RESIDUALS = 1, JACOBIAN = 2 };
    (void)rows, (void)unknowns;
    apply_changes(context, change);
    if (request == RESIDUALS) fill_residuals(context, change, residuals);
    if (request == JACOBIAN) fill_jacobian(context, jacobian, stride);
    return 0;
}

/* `memory` starts zeroed. Whatever stops MINPACK, it leaves the best unknowns that it found. */
static void minimise(fit_problem *problem, int m, int n, double *memory, int *pivots) {
    enum { SCALES_GIVEN = 2 };
    const double least_gain = 1e-4, least_step = 1e-8, first_step = 0.5;
    double *change = memory, *scales = change + n, *projected = scales + n, *work = projected + n;
    double *residuals = work + 3 * n, *row_work = residuals + m, *jacobian = row_work + m;
    int evaluations = 0, jacobians = 0;
    for (int i = 0; i < n; i++) scales[i] = 1;
    lmder(evaluate, problem, m, n, change, residuals, jacobian, m, least_gain, least_step, 0,
          problem->task->max_evaluations, scales, SCALES_GIVEN, first_step, 0, &evaluations,
          &jacobians, pivots, projected, work, work + n, work + 2 * n, row_work);
    apply_changes(problem, change);
}

bool pf_fit_refine(const pf_refinement *task, pf_control_point *points, int count,
                   pf_error *error) {
    const size_t n = 4 * (size_t)count, m = task->sample_count + task->probe_count + n;
    pf_control_point *start = calloc(count, sizeof *start);
    double *memory = calloc(6 * n + 2 * m + m * n, sizeof *memory);
    int *pivots = calloc(n, sizeof *pivots);
    const bool ok = start && memory && pivots;
    if (ok) {
        memcpy(start, points, count * sizeof *start);
        fit_problem problem = {task, start, points, count};
        minimise(&problem, (int)m, (int)n, memory, pivots);
    }
    free(start);
    free(memory);
    free(pivots);
    return ok || pf_fail_memory(error);
}
