#include "host/geometry/fit/cloud.h"

#include <stdlib.h>

enum { EVEN_POINTS = 120000, SURFACE_POINTS = 1500, ARRAYS = 7, BLOCK = 1024, GAP_TRIALS = 200 };

/* The near cloud keeps this many of the even one's points at most, and thins out over this depth
   down to this share. */
static const double most_near = 12000, near_depth = 0.1, least_kept = 0.03;
static const double gap_width = 0.2;

static bool allocate(pf_cloud *cloud, pf_error *error) {
    float *arrays = calloc((size_t)ARRAYS * EVEN_POINTS, sizeof *arrays);
    if (!arrays) return pf_fail_memory(error);
    *cloud = (pf_cloud){.x = arrays};
    float **next[] = {&cloud->y,      &cloud->z,     &cloud->share,
                      &cloud->inside, &cloud->field, &cloud->spare};
    for (int i = 1; i < ARRAYS; i++) *next[i - 1] = arrays + (size_t)i * EVEN_POINTS;
    return true;
}

void pf_cloud_destroy(pf_cloud *cloud) {
    free(cloud->x);
    *cloud = (pf_cloud){0};
}

static pf_vec point_of(const pf_cloud *cloud, int i) {
    return pf_v(cloud->x[i], cloud->y[i], cloud->z[i]);
}

static void add(pf_cloud *cloud, pf_vec x, double share, bool inside) {
    const int i = cloud->count++;
    cloud->x[i] = (float)x.x, cloud->y[i] = (float)x.y, cloud->z[i] = (float)x.z;
    cloud->share[i] = (float)share;
    cloud->inside[i] = inside;
}

/* Roberts's sequence fills a box evenly. The box holds the scan with a margin, and the unit ball.
 */
static void fill_evenly(const pf_scan *scan, pf_cloud *even) {
    const double ratio = 1.2207440846057596, margin = 0.3;
    int inside = 0;
    for (int i = 0; i < EVEN_POINTS; i++) {
        double along[3];
        for (int axis = 0; axis < 3; axis++) {
            const double corner = pf_at(scan->corner, axis), low = pf_min(corner - margin, -1.05),
                         high = pf_max(corner + pf_at(scan->extents, axis) + margin, 1.05);
            along[axis] = low + (high - low) * fmod(0.5 + i / pow(ratio, axis + 1), 1);
        }
        pf_vec x = pf_from(along);
        const bool held = pf_scan_nearest_node(scan, &x);
        add(even, x, 1, held);
        inside += held;
    }
    for (int i = 0; i < EVEN_POINTS; i++) even->share[i] /= (float)pf_max(inside, 1);
}

/* Leaves each point's chance to be kept in `field`, and returns their sum. */
static double weigh_by_depth(const pf_scan *scan, const pf_cloud *even) {
    pf_vec surface[SURFACE_POINTS];
    pf_scan_scatter(scan, SURFACE_POINTS, surface);
    double sum = 0;
    for (int first = 0; first < even->count; first += BLOCK) {
        const int end = first + BLOCK < even->count ? first + BLOCK : even->count;
        float *restrict squared = even->field;
        for (int i = first; i < end; i++) squared[i] = INFINITY;
        for (const pf_vec *s = surface; s < surface + SURFACE_POINTS; s++)
            for (int i = first; i < end; i++) {
                const float x = even->x[i] - (float)s->x, y = even->y[i] - (float)s->y,
                            z = even->z[i] - (float)s->z, own = x * x + y * y + z * z;
                squared[i] = own < squared[i] ? own : squared[i];
            }
        for (int i = first; i < end; i++)
            sum += squared[i] = (float)pf_max(exp(-sqrtf(squared[i]) / near_depth), least_kept);
    }
    return sum;
}

bool pf_clouds_create(const pf_scan *scan, pf_cloud *even, pf_cloud *near, pf_error *error) {
    *even = *near = (pf_cloud){0};
    if (!allocate(even, error) || !allocate(near, error)) return false;
    fill_evenly(scan, even);
    /* Any start of the sequence is as even as the whole, so an earlier point is kept first. */
    const double thinning = pf_min(most_near / weigh_by_depth(scan, even), 1);
    for (int i = 0; i < even->count; i++) {
        const double chance = thinning * even->field[i];
        if (i < chance * even->count)
            add(near, point_of(even, i), even->share[i] / chance, even->inside[i] > 0);
    }
    return true;
}

void pf_cloud_evaluate(const pf_cloud *cloud, const pf_control_point *points, int count) {
    float *restrict field = cloud->field;
    for (int first = 0; first < cloud->count; first += BLOCK) {
        const int end = first + BLOCK < cloud->count ? first + BLOCK : cloud->count;
        for (int i = first; i < end; i++) field[i] = 0;
        for (const pf_control_point *point = points; point < points + count; point++) {
            const float cx = (float)point->centre.x, cy = (float)point->centre.y,
                        cz = (float)point->centre.z, weight = (float)point->weight;
            for (int i = first; i < end; i++) {
                const float x = cloud->x[i] - cx, y = cloud->y[i] - cy, z = cloud->z[i] - cz;
                field[i] += weight / (x * x + y * y + z * z + PF_CLOUD_SOFTENING);
            }
        }
    }
}

double pf_cloud_overlap(const pf_cloud *even, const pf_control_point *points, int count) {
    pf_cloud_evaluate(even, points, count);
    double volume = 0, shared = 0, either = 0;
    pf_vec moment = pf_zero();
    for (int i = 0; i < even->count; i++) {
        if (even->field[i] <= 1) continue;
        volume += even->share[i];
        moment = pf_add_scaled(moment, even->share[i], point_of(even, i));
    }
    if (volume <= 0) return 0;
    const double growth = cbrt(1 / volume);
    pf_control_point grown[PF_FIT_MAX_POINTS];
    for (int i = 0; i < count; i++)
        grown[i] = (pf_control_point){
            pf_add_scaled(pf_scale((1 - growth) / volume, moment), growth, points[i].centre),
            growth * growth * points[i].weight};
    pf_cloud_evaluate(even, grown, count);
    for (int i = 0; i < even->count; i++) {
        shared += even->field[i] > 1 && even->inside[i] > 0;
        either += even->field[i] > 1 || even->inside[i] > 0;
    }
    return shared / either;
}

static bool is_missed(const pf_cloud *cloud, int i) {
    return cloud->inside[i] > 0 && cloud->field[i] < 1;
}

/* The mean of the scan's points within the gap's width of x, and the volume of the missed ones. */
static pf_vec mean_around(const pf_cloud *cloud, pf_vec x, double *missed) {
    pf_vec moment = pf_zero();
    double volume = 0;
    *missed = 0;
    for (int i = 0; i < cloud->count; i++) {
        const pf_vec d = pf_sub(point_of(cloud, i), x);
        if (cloud->inside[i] == 0 || pf_dot(d, d) > gap_width * gap_width) continue;
        volume += cloud->share[i];
        moment = pf_add_scaled(moment, cloud->share[i], d);
        if (is_missed(cloud, i)) *missed += cloud->share[i];
    }
    return pf_add_scaled(x, 1 / volume, moment);
}

pf_vec pf_cloud_widest_gap(const pf_cloud *near, const pf_control_point *points, int count) {
    pf_cloud_evaluate(near, points, count);
    pf_vec widest = points[0].centre;
    double most = 0;
    for (int i = 0, tried = 0; i < near->count && tried < GAP_TRIALS; i++) {
        if (!is_missed(near, i)) continue;
        double missed;
        const pf_vec mean = mean_around(near, point_of(near, i), &missed);
        if (missed > most) most = missed, widest = mean;
        tried++;
    }
    return widest;
}
