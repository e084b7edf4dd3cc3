#include "host/geometry/shape/samples.h"

#include <stdlib.h>

#include "host/geometry/shape/grid.h"

typedef struct {
    pf_field field;
    pf_sample_visitor *visit;
    void *context;
} sampler;

static double seventh_power(double x) {
    const double cube = x * x * x;
    return cube * cube * x;
}

/* The share n_axis^8 / sum n^8 of this family of lines, over the foreshortening |n_axis|. */
static double area_per_line(pf_vec normal, int axis) {
    const pf_vec powers =
        pf_v(seventh_power(normal.x), seventh_power(normal.y), seventh_power(normal.z));
    return fabs(pf_at(powers, axis)) / pf_dot(powers, normal);
}

static pf_surface_sample sample_at(pf_field field, pf_vec position) {
    return (pf_surface_sample){position, pf_unit(pf_field_slope(field, position).gradient), 0};
}

/* A cell owns the three edges that meet at its corner 0. */
static bool sample_cell(const pf_grid_cell *cell, void *context) {
    const sampler *s = context;
    for (int axis = 0; axis < 3; axis++) {
        if (pf_corner_inside(cell, 0) == pf_corner_inside(cell, 1 << axis)) continue;
        pf_surface_sample sample =
            sample_at(s->field, pf_grid_crossing(s->field, cell, 0, 1 << axis));
        sample.area = cell->spacing * cell->spacing * area_per_line(sample.normal, axis);
        if (!s->visit(&sample, s->context)) return false;
    }
    return true;
}

bool pf_samples_visit(pf_field field, double spacing, pf_sample_visitor *visit, void *context) {
    sampler s = {field, visit, context};
    return pf_grid_walk(field, spacing, sample_cell, &s);
}

static bool append(const pf_surface_sample *sample, void *context) {
    pf_surface_samples *samples = context;
    if (samples->count == samples->capacity) {
        const int capacity = 2 * samples->capacity + 4096;
        pf_surface_sample *grown = realloc(samples->items, capacity * sizeof *grown);
        if (!grown) return false;
        samples->items = grown;
        samples->capacity = capacity;
    }
    samples->items[samples->count++] = *sample;
    return true;
}

/* Rays towards the faces and corners of a cube. */
static bool append_around(pf_field field, pf_vec centre, pf_surface_samples *samples) {
    for (int x = -1; x <= 1; x++)
        for (int y = -1; y <= 1; y++)
            for (int z = -1; z <= 1; z++) {
                if ((x + y + z) % 2 == 0) continue;
                const pf_surface_sample sample =
                    sample_at(field, pf_field_exit(field, centre, pf_unit(pf_v(x, y, z))));
                if (!append(&sample, samples)) return false;
            }
    return true;
}

bool pf_samples_collect(pf_field field, double spacing, pf_surface_samples *samples,
                        pf_error *error) {
    samples->count = 0;
    bool ok = pf_samples_visit(field, spacing, append, samples);
    for (int i = 0; ok && i < field.count; i++)
        ok = append_around(field, field.points[i].centre, samples);
    return ok || pf_fail_memory(error);
}

void pf_samples_destroy(pf_surface_samples *samples) {
    free(samples->items);
    *samples = (pf_surface_samples){0};
}
