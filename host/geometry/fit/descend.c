/* Each point has four unknowns: its position in tenths of a radius, and its log weight. */
#include "host/geometry/fit/descend.h"

#include <lbfgs.h>

enum { LANES = 8 };

static const double position_unit = 0.1, volume_price = 2;

/* A lighter point would be a pimple, finer than any lattice or contact search. */
static const double least_weight = 0.002;

typedef struct {
    const pf_cloud *cloud;
    double sharpness;
    pf_control_point *points;
} descent;

static void take_unknowns(pf_control_point *points, const double *unknowns, int count) {
    for (int i = 0; i < count; i++, unknowns += 4)
        points[i] = (pf_control_point){pf_scale(position_unit, pf_from(unknowns)),
                                       least_weight + exp(pf_min(unknowns[3], 10))};
}

/* The blurred volume that is on the wrong side, and a price on the error of the whole volume.
   Replaces each value of the field by the derivative of that. */
static double misfit(const pf_cloud *cloud, float sharpness) {
    double wrong = 0, excess = 0;
    for (int i = 0; i < cloud->count; i++) {
        const float depth = sharpness * logf(cloud->field[i]),
                    filled = 1 / (1 + expf(-fminf(fmaxf(depth, -30), 30))),
                    error = filled - cloud->inside[i];
        wrong += cloud->share[i] * error * error;
        excess += cloud->share[i] * error;
        cloud->spare[i] = error;
        cloud->field[i] = 2 * cloud->share[i] * sharpness * filled * (1 - filled) / cloud->field[i];
    }
    for (int i = 0; i < cloud->count; i++)
        cloud->field[i] *= cloud->spare[i] + (float)(volume_price * excess);
    return wrong + volume_price * excess * excess;
}

/* A sum for each lane lets the compiler use vectors. The arrays end in zeros. */
static void pull_on(const pf_cloud *cloud, pf_control_point point, double slope[4]) {
    const float cx = (float)point.centre.x, cy = (float)point.centre.y, cz = (float)point.centre.z;
    float sums[4][LANES] = {{0}};
    for (int first = 0; first < cloud->count; first += LANES) {
        PF_KEEP_LOOP
        for (int lane = 0; lane < LANES; lane++) {
            const int i = first + lane;
            const float x = cloud->x[i] - cx, y = cloud->y[i] - cy, z = cloud->z[i] - cz,
                        inverse = 1 / (x * x + y * y + z * z + PF_CLOUD_SOFTENING),
                        by_weight = cloud->field[i] * inverse, by_place = by_weight * inverse;
            sums[0][lane] += by_place * x;
            sums[1][lane] += by_place * y;
            sums[2][lane] += by_place * z;
            sums[3][lane] += by_weight;
        }
    }
    for (int part = 0; part < 4; part++) {
        slope[part] = 0;
        for (int lane = 0; lane < LANES; lane++) slope[part] += sums[part][lane];
        slope[part] *= part < 3 ? 2 * position_unit * point.weight : point.weight - least_weight;
    }
}

static double evaluate(void *context, const double *unknowns, double *slopes, int size,
                       double step) {
    (void)step;
    const descent *work = context;
    take_unknowns(work->points, unknowns, size / 4);
    pf_cloud_evaluate(work->cloud, work->points, size / 4);
    const double cost = misfit(work->cloud, (float)work->sharpness);
    for (int i = 0; i < size / 4; i++) pull_on(work->cloud, work->points[i], slopes + 4 * i);
    return cost;
}

bool pf_fit_descend(const pf_cloud *near, double sharpness, int steps, pf_control_point *points,
                    int count, pf_error *error) {
    double *unknowns = lbfgs_malloc(4 * count), cost;
    if (!unknowns) return pf_fail_memory(error);
    for (int i = 0; i < count; i++) {
        pf_to(unknowns + 4 * i, pf_scale(1 / position_unit, points[i].centre));
        unknowns[4 * i + 3] = log(pf_max(points[i].weight - least_weight, 0.1 * least_weight));
    }
    lbfgs_parameter_t settings;
    lbfgs_parameter_init(&settings);
    settings.m = 20;
    settings.epsilon = 1e-7;
    settings.max_iterations = steps;
    settings.max_linesearch = 12;
    descent work = {near, sharpness, points};
    /* Whatever else stops it, it leaves the best unknowns that it found. */
    const int status = lbfgs(4 * count, unknowns, &cost, evaluate, NULL, &work, &settings);
    take_unknowns(points, unknowns, count);
    lbfgs_free(unknowns);
    return status != LBFGSERR_OUTOFMEMORY || pf_fail_memory(error);
}
