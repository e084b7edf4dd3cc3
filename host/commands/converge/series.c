#include "host/commands/converge/series.h"

#include <stdlib.h>

#include "host/results/sweep_folder/statistics.h"
#include "kernels/math/math3.h"

bool pf_series_add(pf_series *series, pf_point point, pf_error *error) {
    if (series->count == series->capacity) {
        if (series->capacity > INT32_MAX / 4) return pf_fail_memory(error);
        const int capacity = 2 * series->capacity + 256;
        pf_point *points = realloc(series->points, capacity * sizeof *points);
        if (!points) return pf_fail_memory(error);
        series->points = points;
        series->capacity = capacity;
    }
    series->points[series->count++] = point;
    return true;
}

void pf_series_destroy(pf_series *series) {
    free(series->points);
    *series = (pf_series){0};
}

pf_point pf_series_mean(const pf_series *series, double from, double to) {
    pf_point mean = {0.5 * (from + to), 0, 0};
    for (const pf_point *a = series->points, *b = a + 1; b < series->points + series->count;
         a++, b++) {
        const double start = pf_max(a->time, from), end = pf_min(b->time, to);
        if (end < start) continue;
        const double along = (0.5 * (start + end) - a->time) / (b->time - a->time),
                     weight = to > from ? (end - start) / (to - from) : 1;
        mean.value += weight * (a->value + along * (b->value - a->value));
        mean.size += weight * (a->size + along * (b->size - a->size));
        if (to == from) break;
    }
    return mean;
}

/* The most that a part of a swing can shift the mean: the range of the integral about that mean. */
static double part_swing(const pf_series *series, double from, double to, double mean) {
    double integral = 0, least = 0, most = 0;
    for (int i = 0; i + 1 < series->count; i++) {
        const pf_series piece = {series->points + i, 2, 2};
        const double start = pf_max(piece.points[0].time, from),
                     end = pf_min(piece.points[1].time, to);
        if (end > start)
            integral += (end - start) * (pf_series_mean(&piece, start, end).value - mean);
        least = pf_min(least, integral);
        most = pf_max(most, integral);
    }
    return (most - least) / (to - from);
}

/* The means of three thirds show a trend if they go one way, by more than the six halves of those
   are rough. A trend that slows does so as an exponential would (Aitken). One that does not is
   taken to last as long again as the run so far. */
pf_unrest pf_unrest_of(const pf_series *series, double from, double to, double value) {
    enum { THIRDS = 3, BLOCKS = 2 * THIRDS };
    const double length = (to - from) / BLOCKS;
    double blocks[BLOCKS], thirds[THIRDS] = {0}, roughness = 0;
    pf_samples samples = {0};
    for (int i = 0; i < BLOCKS; i++) {
        blocks[i] = pf_series_mean(series, from + i * length, from + (i + 1) * length).value;
        thirds[i / 2] += blocks[i] / 2;
        if (i % 2) pf_add_sample(&samples, thirds[i / 2]);
        if (i >= 2)
            roughness = pf_max(roughness, fabs(blocks[i] - 2 * blocks[i - 1] + blocks[i - 2]));
    }
    const double first = thirds[1] - thirds[0], second = thirds[2] - thirds[1],
                 swing = part_swing(series, from, to, samples.mean);
    if (first * second <= 0 || fabs(first + second) <= roughness)
        return (pf_unrest){0, pf_max(pf_mean_of(samples).confidence, swing) +
                                  fabs(samples.mean - value)};
    const double ratio = second / first, longest = to / (2 * length),
                 limit = thirds[2] +
                         second * (ratio < 1 ? pf_min(ratio / (1 - ratio), longest) : longest);
    return (pf_unrest){pf_max(fabs(limit - value), swing), 0};
}
