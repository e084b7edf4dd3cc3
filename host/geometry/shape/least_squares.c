#include "host/geometry/shape/least_squares.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const pf_least_squares *problem;
    double *residuals, *trial_residuals, *trial, *gradient;
    double *jacobian; /* a row for each unknown */
    double *normal, *factor;
} workspace;

static double dot(const double *a, const double *b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) sum += a[i] * b[i];
    return sum;
}

static double cost_at(const pf_least_squares *problem, const double *unknowns, double *residuals) {
    problem->evaluate(problem->context, unknowns, NULL, residuals);
    return dot(residuals, residuals, problem->residual_count);
}

static void linearise(const workspace *w, double *unknowns) {
    const int n = w->problem->unknown_count, m = w->problem->residual_count;
    const double nudge = 1e-7;
    for (int i = 0; i < n; i++) {
        double *row = w->jacobian + i * m;
        const double kept = unknowns[i];
        unknowns[i] += nudge;
        w->problem->evaluate(w->problem->context, unknowns, w->residuals, row);
        unknowns[i] = kept;
        int active = 0;
        w->gradient[i] = 0;
        for (int k = 0; k < m; k++) {
            if (w->residuals[k] == 0) continue;
            row[active] = (row[k] - w->residuals[k]) / nudge;
            w->gradient[i] += row[active++] * w->residuals[k];
        }
        for (int j = 0; j <= i; j++) w->normal[i * n + j] = dot(row, w->jacobian + j * m, active);
    }
}

/* Solves the damped normal equations by Cholesky's method. */
static void propose(const workspace *w, const double *unknowns, double damping) {
    const int n = w->problem->unknown_count;
    double *step = w->trial;
    for (int i = 0; i < n; i++) {
        double *row = w->factor + i * n;
        for (int j = 0; j < i; j++)
            row[j] = (w->normal[i * n + j] - dot(row, w->factor + j * n, j)) / w->factor[j * n + j];
        row[i] = sqrt(w->normal[i * n + i] + damping - dot(row, row, i));
        step[i] = (w->gradient[i] - dot(row, step, i)) / row[i];
    }
    for (int i = n - 1; i >= 0; i--) {
        for (int j = i + 1; j < n; j++) step[i] -= w->factor[j * n + i] * step[j];
        step[i] /= w->factor[i * n + i];
    }
    for (int i = 0; i < n; i++) w->trial[i] = unknowns[i] - step[i];
}

static void iterate(const workspace *w, int max_steps, double *unknowns) {
    const double least_gain = 1e-3, most_damping = 1e9;
    double damping = 1e-3;
    for (int step = 0; step < max_steps; step++) {
        const double cost = cost_at(w->problem, unknowns, w->residuals);
        linearise(w, unknowns);
        double lower = cost;
        while (!(lower < cost)) { /* a step that gives NaN is refused too */
            if (damping > most_damping) return;
            propose(w, unknowns, damping);
            lower = cost_at(w->problem, w->trial, w->trial_residuals);
            damping *= lower < cost ? 0.25 : 4;
        }
        memcpy(unknowns, w->trial, w->problem->unknown_count * sizeof *unknowns);
        if (cost - lower < least_gain * cost || sqrt(lower) < w->problem->small_enough) return;
    }
}

bool pf_least_squares_solve(const pf_least_squares *problem, int max_steps, double *unknowns,
                            pf_error *error) {
    const size_t n = problem->unknown_count, m = problem->residual_count;
    double *memory = calloc(2 * m + 2 * n + n * m + 2 * n * n, sizeof *memory);
    if (!memory) return pf_fail_memory(error);
    workspace w = {.problem = problem, .residuals = memory};
    w.trial_residuals = w.residuals + m;
    w.trial = w.trial_residuals + m;
    w.gradient = w.trial + n;
    w.jacobian = w.gradient + n;
    w.normal = w.jacobian + n * m;
    w.factor = w.normal + n * n;
    iterate(&w, max_steps, unknowns);
    free(memory);
    return true;
}
