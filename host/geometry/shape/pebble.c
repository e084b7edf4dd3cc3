/* Tries ever denser layouts of control points until one can be made convex in the box. */
#include "host/geometry/shape/pebble.h"

#include <Random123/philox.h>

#include "host/geometry/shape/field.h"
#include "host/geometry/shape/pebble_solver.h"

enum { FEWEST_IRREGULAR_POINTS = 4, DRAWS_PER_LAYOUT = 2 };
static const double length_tolerance = 1e-3;

/* Uniform in the cube from -1 to 1. */
static pf_vec random_vector(uint32_t seed, uint32_t draw, uint32_t index) {
    const philox4x32_ctr_t counter = {{index, draw, 0, 0}};
    const philox4x32_key_t key = {{seed, 0}};
    const philox4x32_ctr_t bits = philox4x32(counter, key);
    return pf_add_scaled(pf_v(-1, -1, -1), 0x1p-31, pf_v(bits.v[0], bits.v[1], bits.v[2]));
}

/* The centre of cell i of `count` that tile -1 to 1. */
static double cell_centre(int i, int count) {
    return (2.0 * i + 1 - count) / count;
}

static int cells_across(double half_width, double spacing, double least_width) {
    return (int)pf_max(round(2 * half_width / spacing), half_width > least_width ? 2 : 1);
}

/* Rows over the focal ellipse, which is where an ellipsoid's field has its sources. Returns the
   number of points with their images; `points` is complete only if that is within the limit. */
static int lay_out(pf_vec half, double spacing, pf_pebble_points *points) {
    const double focal_x = sqrt(half.x * half.x - 1), focal_y = sqrt(half.y * half.y - 1);
    const double round_enough = sqrt(length_tolerance / 2);
    const double row_gap = 1.15; /* a row costs many points, and curvature across rows helps */
    const int rows = cells_across(focal_y, row_gap * spacing, round_enough);
    int total = 0;
    *points = (pf_pebble_points){.mirrored = true};
    for (int j = rows / 2; j < rows; j++) {
        const double y = cell_centre(j, rows), chord = focal_x * sqrt(1 - y * y);
        const int columns = cells_across(chord, spacing, round_enough);
        total += y == 0 ? columns : 2 * columns;
        if (total > PF_PEBBLE_MAX_POINTS) break;
        for (int i = columns / 2; i < columns; i++)
            points->points[points->count++] =
                (pf_control_point){pf_v(chord * cell_centre(i, columns), focal_y * y, 0), 1};
    }
    return total;
}

/* Scales the weights so that the surface passes through the top of the box. */
static void set_thickness(pf_pebble_points *points) {
    const pf_pebble_points all = pf_pebble_unfold(points);
    const double value = pf_metaball_value(all.points, all.count, pf_axis(2));
    for (int i = 0; i < points->count; i++) points->points[i].weight /= value;
}

/* Solves, and keeps the result in `shape` if it passes an exact check. Else `shape` stays empty. */
static bool attempt(const pf_pebble_target *target, pf_pebble_points *points, pf_shape *shape,
                    pf_error *error) {
    bool solved = false;
    if (!pf_pebble_solve(target, points, &solved, error)) return false;
    if (!solved) return true;
    const pf_pebble_points all = pf_pebble_unfold(points);
    if (!pf_shape_create(shape, all.points, all.count, error))
        return error->status == PF_ERROR_INPUT;
    pf_vec extents;
    const bool ok = pf_shape_extents(shape, pf_diagonal(1), &extents, error);
    bool good = ok && shape->convex;
    for (int axis = 0; good && axis < 3; axis++)
        good = fabs(pf_at(extents, axis) / (2 * pf_at(target->half_lengths, axis)) - 1) <
               length_tolerance / 2;
    if (!good) pf_shape_destroy(shape);
    return ok;
}

/* Splits points until there are enough for a body without symmetry, and shakes them. */
static pf_pebble_points shaken(const pf_pebble_points *symmetric, uint32_t seed, int draw) {
    const pf_pebble_points all = pf_pebble_unfold(symmetric);
    const int copies = (FEWEST_IRREGULAR_POINTS + all.count - 1) / all.count;
    const double amplitude = 0.8 / (all.count * copies); /* dense layouts have little slack */
    pf_pebble_points points = {.count = all.count * copies};
    for (int i = 0; i < points.count; i++) {
        const pf_control_point *source = &all.points[i / copies];
        const pf_vec shake = random_vector(seed, draw, PF_PEBBLE_LOBES + i);
        points.points[i] = (pf_control_point){pf_add_scaled(source->centre, amplitude, shake),
                                              source->weight / copies};
    }
    return points;
}

static bool attempt_irregular(pf_vec half, const pf_pebble_points *symmetric, uint32_t seed,
                              pf_shape *shape, pf_error *error) {
    const double lobe_height = 0.08; /* of the radius */
    for (int draw = 0; draw < DRAWS_PER_LAYOUT && !shape->points; draw++) {
        pf_pebble_target target = {.half_lengths = half};
        for (int k = 0; k < PF_PEBBLE_LOBES; k++)
            target.lobes[k] =
                pf_scale(cbrt(lobe_height / (1 + draw)), pf_unit(random_vector(seed, draw, k)));
        pf_pebble_points points = shaken(symmetric, seed, draw);
        if (!attempt(&target, &points, shape, error)) return false;
    }
    return true;
}

static bool fail_out_of_reach(pf_vec half, pf_error *error) {
    return pf_fail(error, PF_ERROR_INPUT,
                   "found no convex pebble of up to %d control points with elongation %.3g and "
                   "flatness %.3g. Bring them closer to 1, or fit a mesh, which need not be convex",
                   PF_PEBBLE_MAX_POINTS, half.y / half.x, 1 / half.y);
}

/* A pebble with half-lengths x >= y >= z = 1. */
static bool search(pf_vec half, uint32_t seed, pf_shape *shape, pf_error *error) {
    /* In half-thicknesses. Points any farther apart leave a waist between them. */
    const double widest_spacing = 1.4, shrink = 0.96, longest = PF_PEBBLE_MAX_POINTS;
    const pf_pebble_target ellipsoid = {.half_lengths = half};
    *shape = (pf_shape){0};
    for (int step = 0, tried = 0; half.x < longest && step < 40; step++) {
        pf_pebble_points points;
        const int count = lay_out(half, widest_spacing * pow(shrink, step), &points);
        if (count > PF_PEBBLE_MAX_POINTS) break;
        if (count == tried) continue;
        tried = count;
        set_thickness(&points);
        if (!attempt(&ellipsoid, &points, shape, error)) return false;
        if (shape->points && seed) {
            pf_shape_destroy(shape);
            if (!attempt_irregular(half, &points, seed, shape, error)) return false;
        }
        if (shape->points) return true;
    }
    return fail_out_of_reach(half, error);
}

/* Replaces the shape with its image under the orthogonal `map`, enlarged by `factor`. */
static bool transform(pf_shape *shape, pf_mat map, double factor, pf_error *error) {
    pf_control_point points[PF_PEBBLE_MAX_POINTS];
    const int count = shape->point_count;
    for (int i = 0; i < count; i++)
        points[i] = (pf_control_point){pf_scale(factor, pf_apply(map, shape->points[i].centre)),
                                       factor * factor * shape->points[i].weight};
    pf_shape_destroy(shape);
    return pf_shape_create(shape, points, count, error);
}

static bool is_length(double value) {
    return value > 0 && isfinite(value);
}

bool pf_pebble_from_axes(pf_shape *shape, pf_vec lengths, pf_error *error) {
    *shape = (pf_shape){0};
    if (!is_length(lengths.x) || !is_length(lengths.y) || !is_length(lengths.z))
        return pf_fail(error, PF_ERROR_INPUT, "the three axis lengths must be positive");
    double given[3], sorted[3] = {0};
    int rank[3] = {0};
    pf_to(given, lengths);
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++)
            rank[i] += given[j] > given[i] || (given[j] == given[i] && j < i);
        sorted[rank[i]] = given[i];
    }
    const pf_mat to_given = pf_rows(pf_axis(rank[0]), pf_axis(rank[1]), pf_axis(rank[2]));
    return search(pf_v(sorted[0] / sorted[2], sorted[1] / sorted[2], 1), 0, shape, error) &&
           transform(shape, to_given, sorted[2] / 2, error);
}

bool pf_pebble_from_form(pf_shape *shape, const pf_pebble_form *form, pf_error *error) {
    *shape = (pf_shape){0};
    if (!is_length(form->diameter))
        return pf_fail(error, PF_ERROR_INPUT, "the diameter must be positive");
    if (!(form->elongation > 0 && form->elongation <= 1 && form->flatness > 0 &&
          form->flatness <= 1))
        return pf_fail(error, PF_ERROR_INPUT,
                       "elongation and flatness are a shorter length over a longer one, so above "
                       "0 and at most 1");
    const pf_vec half = pf_v(1 / form->flatness / form->elongation, 1 / form->flatness, 1);
    return search(half, form->seed, shape, error) &&
           transform(shape, pf_diagonal(1), form->diameter / 2 / pf_shape_equivalent_radius(shape),
                     error);
}
