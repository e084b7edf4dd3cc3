/* Tries ever more points, each count from the one before, and at some counts afresh as well. What
   is tried for N points is the start of what is tried for more, so more never fit worse. */
#include "host/geometry/fit/fit.h"

#include <stdlib.h>

#include "host/geometry/fit/descend.h"
#include "host/geometry/fit/hollows.h"
#include "host/geometry/fit/refine.h"
#include "host/geometry/fit/start.h"
#include "host/geometry/shape/pieces.h"

static const int fresh_counts[] = {1, 2, 3, 4, 6, 8, 10, 12, 16, 20, 30, 40, 60, 100};

enum { BASE_SAMPLES = 300, SAMPLES_PER_POINT = 16, MOST_RECORDS = 4 * PF_FIT_MAX_POINTS };

/* A fit counts as better by more than the error of the estimate. */
static const double least_gain = 0.001;

typedef struct {
    int count;
    double overlap; /* estimated */
    pf_control_point points[PF_FIT_MAX_POINTS];
} point_set;

typedef struct {
    const pf_scan *scan;
    const pf_fit_options *options;
    pf_error *error;
    pf_cloud even, near;
    int sample_count;
    pf_vec samples[PF_FIT_MAX_SAMPLES];
    int record_count;
    point_set records[MOST_RECORDS]; /* each better than those before */
} fit_work;

/* Draws the points towards their weighted mean. A factor of 0 leaves a sphere, and one above 1
   spreads them. */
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

static double drawing_factor(int step) {
    return pf_max(1 - 0.005 * step * step, 0);
}

/* Leaves `shape` empty, without failing, if the points do not form one body. */
static bool try_create(pf_shape *shape, const point_set *set, pf_error *error) {
    return pf_shape_create(shape, set->points, set->count, error) ||
           error->status == PF_ERROR_INPUT;
}

/* Draws the points in until they form one body, convex if asked. */
static bool make_valid(fit_work *work, point_set *set) {
    for (int step = 0; drawing_factor(step) > 0; step++) {
        const point_set closer = drawn_in(*set, drawing_factor(step));
        pf_shape shape = {0};
        pf_error apart;
        bool valid = pf_field_check_joined((pf_field){closer.points, closer.count}, &apart);
        if (valid && work->options->convex) {
            if (!try_create(&shape, &closer, work->error)) return false;
            valid = shape.points && shape.convex;
            pf_shape_destroy(&shape);
        }
        if (!valid) continue;
        *set = closer;
        return true;
    }
    *set = drawn_in(*set, 0);
    return true;
}

static double record_of(const fit_work *work) {
    return work->record_count ? work->records[work->record_count - 1].overlap : -1;
}

/* Sets the overlap of the set, and keeps its valid form if that is the best so far. */
static bool offer(fit_work *work, point_set *set) {
    point_set valid = *set;
    if (!make_valid(work, &valid)) return false;
    set->overlap = valid.overlap = pf_cloud_overlap(&work->even, valid.points, valid.count);
    if (valid.overlap > record_of(work) + least_gain) work->records[work->record_count++] = valid;
    return true;
}

static bool start_afresh(fit_work *work, int count, point_set *set) {
    set->count = count;
    work->sample_count = BASE_SAMPLES + SAMPLES_PER_POINT * count;
    return pf_scan_sample_surface(work->scan, work->sample_count, work->samples, work->error) &&
           pf_fit_start(work->scan, work->samples, work->sample_count, set->points, count,
                        work->error);
}

static bool refine(const fit_work *work, point_set *set, double tether, int evaluations) {
    const pf_refinement task = {.samples = work->samples,
                                .sample_count = work->sample_count,
                                .tether = tether,
                                .max_evaluations = evaluations};
    return pf_fit_refine(&task, set->points, set->count, work->error);
}

static bool try_convex(fit_work *work, int count) {
    point_set set;
    return start_afresh(work, count, &set) && refine(work, &set, 0.03, 40) &&
           pf_fit_fill_hollows(work->scan, work->samples, work->sample_count, set.points, count,
                               work->error) &&
           offer(work, &set);
}

static bool descend(fit_work *work, point_set *set, double sharpness, int steps) {
    return pf_fit_descend(&work->near, sharpness, steps, set->points, set->count, work->error);
}

static bool try_one_more(fit_work *work, point_set *set) {
    const double seed_weight = 0.005;
    const pf_vec gap = pf_cloud_widest_gap(&work->near, set->points, set->count);
    set->points[set->count++] = (pf_control_point){gap, seed_weight};
    return descend(work, set, 40, 20) && offer(work, set);
}

/* `grown` is the set of this count that came from fewer points. It becomes the best of those tried.
   Least squares suit smooth scans, and a start that is spread out suits sharp edges. */
static bool try_afresh(fit_work *work, int count, point_set *grown) {
    point_set smooth, sharp;
    if (!start_afresh(work, count, &smooth)) return false;
    sharp = drawn_in(smooth, 1.15);
    if (!descend(work, &sharp, 15, 100) || !descend(work, &sharp, 40, 100) ||
        !offer(work, &sharp) ||
        !refine(work, &smooth, 0.005, count > PF_FIT_USUAL_POINTS ? 12 : 30) ||
        !offer(work, &smooth))
        return false;
    if (sharp.overlap > grown->overlap) *grown = sharp;
    if (smooth.overlap > grown->overlap) *grown = smooth;
    return descend(work, grown, 100, 200) && offer(work, grown);
}

static bool search(fit_work *work) {
    const pf_fit_options *options = work->options;
    const int *fresh = fresh_counts;
    point_set grown = {0};
    for (int count = 1; count <= options->points; count++) {
        if (!options->convex && count > 1 && !try_one_more(work, &grown)) return false;
        if (count == *fresh) {
            if (!(options->convex ? try_convex(work, count) : try_afresh(work, count, &grown)))
                return false;
            fresh++;
        }
        if (options->enough_overlap > 0 && record_of(work) >= options->enough_overlap + least_gain)
            break;
    }
    return true;
}

/* Halves the heaviest points, which leaves the surface as it is. */
static void split_up_to(point_set *set, int count) {
    while (set->count < count) {
        pf_control_point *heaviest = set->points;
        for (int i = 1; i < set->count; i++)
            if (set->points[i].weight > heaviest->weight) heaviest = &set->points[i];
        heaviest->weight /= 2;
        set->points[set->count++] = *heaviest;
    }
}

/* Only here is a cavity seen. The first record is a sphere. */
static bool create_best(fit_work *work, pf_shape *shape, pf_fit_quality *quality) {
    for (int i = work->record_count - 1; i >= 0 && !shape->points; i--) {
        point_set *set = &work->records[i];
        quality->useful_points = set->count;
        if (!(work->options->enough_overlap > 0)) split_up_to(set, work->options->points);
        if (!try_create(shape, set, work->error)) return false;
    }
    if (!shape->points) return false;
    const pf_vec centre = shape->centre;
    pf_shape_rescale(shape, 1 / pf_shape_equivalent_radius(shape));
    shape->centre = centre;
    quality->overlap = pf_scan_overlap(work->scan, shape);
    for (int i = 0; i < work->record_count && 2 * work->records[i].count <= work->options->points;
         i++)
        quality->last_gain = record_of(work) - work->records[i].overlap;
    return true;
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
    work->options = options;
    work->error = error;
    const bool ok = pf_clouds_create(scan, &work->even, &work->near, error) && search(work) &&
                    create_best(work, shape, quality);
    pf_cloud_destroy(&work->even);
    pf_cloud_destroy(&work->near);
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
