#include "host/fit/fit.h"

#include <stdlib.h>

#include "host/fit/refine.h"
#include "host/fit/start.h"
#include "host/shape/field.h"

enum { BASE_SAMPLES = 300, SAMPLES_PER_POINT = 16 };
enum { MAX_SAMPLES = BASE_SAMPLES + SAMPLES_PER_POINT * PF_FIT_MAX_POINTS };
enum { CONVEX_ROUNDS = 10, PROBES_PER_SAMPLE = 16, MAX_PROBES = CONVEX_ROUNDS * MAX_SAMPLES / 4 };

typedef struct {
    int count;
    pf_control_point points[PF_FIT_MAX_POINTS];
} point_set;

typedef struct {
    const pf_scan *scan;
    int sample_count, probe_count;
    pf_vec samples[MAX_SAMPLES], probes[MAX_PROBES];
    pf_vec spots[PROBES_PER_SAMPLE * MAX_SAMPLES]; /* where hollows are looked for */
} fit_work;

/* Leaves `shape` empty, without failing, if the points do not form one body. */
static bool try_create(pf_shape *shape, const point_set *set, pf_error *error) {
    return pf_shape_create(shape, set->points, set->count, error) ||
           error->status == PF_ERROR_INPUT;
}

/* Draws the points towards their weighted mean. A factor of 0 leaves a sphere. */
static point_set drawn_in(point_set set, double factor) {
    pf_vec sum = pf_zero();
    double total = 0;
    for (int i = 0; i < set.count; i++) {
        sum = pf_add_scaled(sum, set.points[i].weight, set.points[i].centre);
        total += set.points[i].weight;
    }
    for (int i = 0; i < set.count; i++)
        set.points[i].centre =
            pf_add_scaled(pf_scale((1 - factor) / total, sum), factor, set.points[i].centre);
    return set;
}

/* The guarantee behind the fit: draws the points in until they form one body, convex if asked. */
static bool create_valid(pf_shape *shape, const point_set *set, bool convex, pf_error *error) {
    for (int step = 0;; step++) {
        const double factor = pf_max(1 - 0.005 * step * step, 0);
        const point_set closer = drawn_in(*set, factor);
        if (!try_create(shape, &closer, error)) return false;
        if (shape->points && (shape->convex || !convex)) return true;
        pf_shape_destroy(shape);
        if (factor == 0) return false;
    }
}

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
static bool probe_hollows(fit_work *work, const point_set *set, pf_error *error) {
    const pf_field field = {set->points, set->count};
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
static bool fill_hollows(fit_work *work, point_set *set, pf_error *error) {
    pf_refinement task = {.samples = work->samples,
                          .sample_count = work->sample_count,
                          .probes = work->probes,
                          .convexity_weight = 0.005,
                          .tether = 0.03,
                          .max_evaluations = 8};
    pf_scan_scatter(work->scan, PROBES_PER_SAMPLE * work->sample_count, work->spots);
    work->probe_count = 0;
    for (int round = 0; round < CONVEX_ROUNDS; round++) {
        if (!probe_hollows(work, set, error)) return false;
        if (work->probe_count == task.probe_count) break;
        task.probe_count = work->probe_count;
        if (!pf_fit_refine(&task, set->points, set->count, error)) return false;
        task.convexity_weight *= 2;
    }
    return true;
}

static bool fit_points(fit_work *work, int count, bool convex, pf_shape *shape, pf_error *error) {
    point_set set = {.count = count};
    work->sample_count = BASE_SAMPLES + SAMPLES_PER_POINT * count;
    const pf_refinement task = {.samples = work->samples,
                                .sample_count = work->sample_count,
                                .tether = convex ? 0.03 : 0.005,
                                .max_evaluations = 40};
    if (!pf_scan_sample_surface(work->scan, work->sample_count, work->samples, error) ||
        !pf_fit_start(work->scan, work->samples, work->sample_count, set.points, count, error) ||
        !pf_fit_refine(&task, set.points, count, error) ||
        (convex && !fill_hollows(work, &set, error)) || !create_valid(shape, &set, convex, error))
        return false;
    const pf_vec centre = shape->centre;
    pf_shape_rescale(shape, 1 / pf_shape_equivalent_radius(shape));
    shape->centre = centre;
    return true;
}

/* Fits 1, 2, 4, ... points until the overlap is enough, and keeps the best. */
static bool search(fit_work *work, const pf_fit_options *options, pf_shape *best,
                   double *best_overlap, pf_error *error) {
    const int most = options->points;
    for (int count = options->enough_overlap > 0 ? 1 : most;;
         count = 3 * count > most ? most : 2 * count) {
        pf_shape shape;
        if (!fit_points(work, count, options->convex, &shape, error)) return false;
        const double overlap = pf_scan_overlap(work->scan, &shape);
        if (!best->points || overlap > *best_overlap) {
            pf_shape_destroy(best);
            *best = shape;
            *best_overlap = overlap;
        } else {
            pf_shape_destroy(&shape);
        }
        if (count == most || overlap >= options->enough_overlap) return true;
    }
}

static void compare(const pf_scan *scan, const pf_shape *shape, pf_fit_quality *quality) {
    const pf_vec got = shape->principal_inertia, wanted = scan->principal_inertia;
    quality->volume_error = shape->volume / scan->volume - 1;
    quality->area_error = shape->area / scan->area - 1;
    quality->inertia_error = pf_v(got.x / wanted.x - 1, got.y / wanted.y - 1, got.z / wanted.z - 1);
}

bool pf_fit(const pf_scan *scan, const pf_fit_options *options, pf_shape *shape,
            pf_fit_quality *quality, pf_error *error) {
    *shape = (pf_shape){0};
    *quality = (pf_fit_quality){0};
    if (options->points < 1 || options->points > PF_FIT_MAX_POINTS)
        return pf_fail(error, PF_ERROR_INPUT, "a fit takes 1 to %d control points",
                       PF_FIT_MAX_POINTS);
    fit_work *work = calloc(1, sizeof *work);
    if (!work) return pf_fail_memory(error);
    work->scan = scan;
    const bool ok = search(work, options, shape, &quality->overlap, error);
    free(work);
    if (!ok) {
        pf_shape_destroy(shape);
        return false;
    }
    compare(scan, shape, quality);
    pf_shape_rescale(shape, scan->radius);
    shape->centre = pf_add(shape->centre, scan->centre);
    return true;
}
