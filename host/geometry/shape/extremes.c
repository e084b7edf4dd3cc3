#include "host/geometry/shape/extremes.h"

#include <stdlib.h>

enum { MAX_CLIMB_STEPS = 200, SPARE_STARTS = 6, ENOUGH_CANDIDATES = 20000 };

typedef struct {
    pf_field field;
    pf_surface_score score;
    pf_vec reference;
} objective;

typedef struct {
    pf_vec position;
    double score;
} candidate;

static candidate rate(const objective *goal, pf_vec x) {
    switch (goal->score) {
    case PF_SCORE_FAR:
        return (candidate){x, pf_norm(pf_sub(x, goal->reference))};
    case PF_SCORE_NEAR:
        return (candidate){x, -pf_norm(pf_sub(x, goal->reference))};
    case PF_SCORE_ALONG:
        return (candidate){x, pf_dot(x, goal->reference)};
    default:
        return (candidate){x, -pf_field_curvatures(goal->field, x).least};
    }
}

/* The best of a point and its four neighbours on the surface. */
static candidate best_neighbour(const objective *goal, candidate here, double step) {
    const pf_vec normal = pf_unit(pf_field_slope(goal->field, here.position).gradient);
    pf_vec direction = pf_perpendicular(normal);
    candidate best = here;
    for (int turn = 0; turn < 4; turn++, direction = pf_cross(normal, direction)) {
        pf_vec x = pf_add_scaled(here.position, step, direction);
        if (!pf_field_project(goal->field, &x, step)) continue;
        const candidate next = rate(goal, x);
        if (next.score > best.score) best = next;
    }
    return best;
}

/* A compass search, since curvature has no cheap gradient. The error of the score goes as the
   square of the last step. */
static double climb(const objective *goal, candidate here) {
    const double size = pf_field_feature_size(goal->field, here.position);
    double step = size / 16;
    for (int n = 0; n < MAX_CLIMB_STEPS && step > 5e-4 * size; n++) {
        const candidate next = best_neighbour(goal, here, step);
        if (!(next.score > here.score)) step /= 4;
        here = next;
    }
    return here.score;
}

/* Removes the best candidate and those on the same feature, and returns it. */
static candidate take_best(pf_field field, candidate *candidates, int *count) {
    candidate best = candidates[0];
    for (int i = 1; i < *count; i++)
        if (candidates[i].score > best.score) best = candidates[i];
    const double radius = pf_field_feature_size(field, best.position) / 2;
    int kept = 0;
    for (int i = 0; i < *count; i++) {
        const pf_vec d = pf_sub(candidates[i].position, best.position);
        if (pf_dot(d, d) > radius * radius) candidates[kept++] = candidates[i];
    }
    *count = kept;
    return best;
}

bool pf_surface_maximum(pf_field field, const pf_surface_samples *samples, pf_surface_score score,
                        pf_vec reference, double *maximum, pf_error *error) {
    const objective goal = {field, score, reference};
    candidate *candidates = calloc(samples->count, sizeof *candidates);
    if (!candidates) return pf_fail_memory(error);
    /* Quadrature needs a much finer grid than a search does. The nodes around the control points,
       which have no weight, are all kept. */
    const int stride = 1 + samples->count / ENOUGH_CANDIDATES;
    int count = 0;
    for (int i = 0; i < samples->count; i++)
        if (i % stride == 0 || samples->items[i].area == 0)
            candidates[count++] = rate(&goal, samples->items[i].position);
    *maximum = -INFINITY;
    for (int start = 0; start < field.count + SPARE_STARTS && count > 0; start++)
        *maximum = pf_max(climb(&goal, take_best(field, candidates, &count)), *maximum);
    free(candidates);
    return true;
}
