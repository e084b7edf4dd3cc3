#include "host/geometry/fit/start.h"

#include <stdlib.h>

enum { POOL_PER_CENTRE = 100, LEAST_POOL = 2000, PASSES = 20 };

typedef struct {
    pf_vec sum;
    int count;
} cluster;

static int nearest_centre(const pf_vec *centres, int count, pf_vec x) {
    int nearest = 0;
    double least = INFINITY;
    for (int i = 0; i < count; i++) {
        const pf_vec d = pf_sub(x, centres[i]);
        if (pf_dot(d, d) >= least) continue;
        least = pf_dot(d, d);
        nearest = i;
    }
    return nearest;
}

/* Lloyd's iteration. `clusters` starts zeroed. */
static void settle(const pf_vec *pool, int pool_count, pf_vec *centres, cluster *clusters,
                   int count) {
    for (int pass = 0; pass < PASSES; pass++) {
        for (int i = 0; i < pool_count; i++) {
            cluster *c = &clusters[nearest_centre(centres, count, pool[i])];
            c->sum = pf_add(c->sum, pool[i]);
            c->count++;
        }
        for (int i = 0; i < count; i++) {
            if (clusters[i].count > 0)
                centres[i] = pf_scale(1.0 / clusters[i].count, clusters[i].sum);
            clusters[i] = (cluster){0};
        }
    }
}

static void place_points(const pf_vec *centres, const pf_vec *samples, int sample_count,
                         pf_control_point *points, int count) {
    for (int i = 0; i < count; i++) points[i] = (pf_control_point){centres[i], 1};
    double mean_log = 0;
    for (int i = 0; i < sample_count; i++)
        mean_log += log(pf_metaball_value(points, count, samples[i])) / sample_count;
    for (int i = 0; i < count; i++) points[i].weight = exp(-mean_log);
}

bool pf_fit_start(const pf_scan *scan, const pf_vec *samples, int sample_count,
                  pf_control_point *points, int count, pf_error *error) {
    const int pool_count = LEAST_POOL + POOL_PER_CENTRE * count;
    pf_vec *pool = calloc(pool_count, sizeof *pool), *centres = calloc(count, sizeof *centres);
    cluster *clusters = calloc(count, sizeof *clusters);
    bool ok = (pool && centres && clusters) || pf_fail_memory(error);
    for (int i = 0; ok && i < pool_count; i++)
        pool[i] = scan->interior[(size_t)i * scan->interior_count / pool_count];
    ok = ok && pf_pick_spread(pool, pool_count, centres, count, error);
    if (ok) {
        settle(pool, pool_count, centres, clusters, count);
        place_points(centres, samples, sample_count, points, count);
    }
    free(pool);
    free(centres);
    free(clusters);
    return ok;
}
