/* Shapes are measured about the weighted mean of their control points, in units of sqrt(sum K). */
#include "host/geometry/shape/shape.h"

#include <stdlib.h>

#include "host/geometry/shape/extremes.h"
#include "host/geometry/shape/mesh.h"
#include "host/geometry/shape/pieces.h"
#include "host/geometry/shape/surface.h"

/* The grid is refined until two in a row agree this well. The finer is several times better. */
static const double agreement = 3e-5, area_agreement = 2e-4;
static const double first_spacing = 0.18, refinement = 0.7;
enum { MAX_SAMPLES = 400000, MAX_GRIDS = 24 };

static pf_field field_of(const pf_shape *shape) {
    return (pf_field){shape->points, shape->point_count};
}

static bool check_points(const pf_control_point *points, int count, pf_error *error) {
    if (count < 1) return pf_fail(error, PF_ERROR_INPUT, "a shape needs a control point");
    for (int i = 0; i < count; i++) {
        if (!isfinite(pf_norm(points[i].centre)))
            return pf_fail(error, PF_ERROR_INPUT, "control point %d has no finite position", i);
        if (!(points[i].weight > 0) || !isfinite(points[i].weight))
            return pf_fail(
                error, PF_ERROR_INPUT,
                "control point %d has the weight %g; weights must be positive and finite", i,
                points[i].weight);
    }
    return true;
}

/* Fills in the points in the working frame, and returns that frame as one control point. */
static pf_control_point normalise(pf_shape *shape, const pf_control_point *points) {
    pf_control_point frame = {points[0].centre, 0};
    for (int i = 0; i < shape->point_count; i++) frame.weight += points[i].weight;
    for (int i = 0; i < shape->point_count; i++)
        frame.centre = pf_add_scaled(frame.centre, points[i].weight / frame.weight,
                                     pf_sub(points[i].centre, points[0].centre));
    for (int i = 0; i < shape->point_count; i++)
        shape->points[i] = (pf_control_point){
            pf_scale(1 / sqrt(frame.weight), pf_sub(points[i].centre, frame.centre)),
            points[i].weight / frame.weight};
    return frame;
}

static bool check_range(const pf_shape *shape, double total_weight, pf_error *error) {
    /* Inertia goes as the fifth power of length, and must stay a normal double. */
    const double widest_ratio = 1e100, least_share = 1e-20;
    if (!(total_weight > 1 / widest_ratio && total_weight < widest_ratio))
        return pf_fail(error, PF_ERROR_INPUT, "the weights add up to %g, which is out of range",
                       total_weight);
    for (int i = 0; i < shape->point_count; i++) {
        if (shape->points[i].weight < least_share)
            return pf_fail(error, PF_ERROR_INPUT,
                           "the weight of control point %d is negligible; remove the point", i);
        if (!(pf_norm(shape->points[i].centre) < widest_ratio))
            return pf_fail(error, PF_ERROR_INPUT,
                           "the surface falls into separate pieces: control point %d is far from "
                           "the others",
                           i);
    }
    return true;
}

static bool is_sphere(const pf_shape *shape) {
    for (int i = 1; i < shape->point_count; i++)
        if (pf_norm(pf_sub(shape->points[i].centre, shape->points[0].centre)) > 0) return false;
    return true;
}

static void measure_unit_sphere(pf_shape *shape) {
    shape->volume = 4 * PF_PI / 3;
    shape->area = 4 * PF_PI;
    shape->inertia = pf_diagonal(0.4 * shape->volume);
    shape->bounding_radius = shape->inner_radius = 1;
    shape->convex = true;
    pf_principal_axes(shape->inertia, &shape->principal_inertia, &shape->principal_axes);
}

static void integrate(pf_shape *shape, const pf_surface_samples *samples) {
    pf_moments moments = {0};
    for (int i = 0; i < samples->count; i++) {
        const pf_surface_sample *sample = &samples->items[i];
        pf_moments_add(&moments, sample->position, pf_scale(sample->area, sample->normal));
    }
    shape->volume = moments.volume;
    shape->area = moments.area;
    shape->centre = pf_moments_centre(&moments);
    shape->inertia = pf_moments_inertia(&moments);
    pf_principal_axes(shape->inertia, &shape->principal_inertia, &shape->principal_axes);
}

static bool agree(double a, double b) {
    return fabs(a - b) < agreement * a;
}

static bool measures_agree(const pf_shape *a, const pf_shape *b) {
    for (int axis = 0; axis < 3; axis++)
        if (!agree(pf_at(a->principal_inertia, axis), pf_at(b->principal_inertia, axis)))
            return false;
    return agree(a->volume, b->volume) && fabs(a->area / b->area - 1) < area_agreement &&
           pf_norm(pf_sub(a->centre, b->centre)) < agreement * pf_shape_equivalent_radius(a);
}

/* Two grids that both step over a bump would agree. One too small to matter is left unresolved. */
static bool resolves_bumps(const pf_shape *shape, const pf_surface_samples *samples) {
    const double harmless = 0.02;
    for (int i = 0; i < samples->count && shape->grid_spacing > harmless; i++) {
        const pf_surface_sample *sample = &samples->items[i];
        const bool beside_a_point = sample->area == 0;
        if (beside_a_point &&
            pf_field_feature_size(field_of(shape), sample->position) < 3 * shape->grid_spacing)
            return false;
    }
    return true;
}

/* The integral of x n^T over a closed surface is the volume times the identity. This second witness
   catches two grids that agree by chance. */
static bool closes(const pf_shape *shape, const pf_surface_samples *samples) {
    pf_mat defect = pf_diagonal(-shape->volume);
    for (int i = 0; i < samples->count; i++) {
        const pf_surface_sample *sample = &samples->items[i];
        defect = pf_add_outer(defect, sample->position, pf_scale(sample->area, sample->normal));
    }
    const double size = pf_norm(pf_v(pf_norm(defect.x), pf_norm(defect.y), pf_norm(defect.z)));
    return size < agreement * shape->volume;
}

static bool measure_mass(pf_shape *shape, pf_surface_samples *samples, pf_error *error) {
    for (int grid = 0; grid < MAX_GRIDS && samples->count < MAX_SAMPLES; grid++) {
        const pf_shape coarser = *shape;
        shape->grid_spacing = first_spacing * pow(refinement, grid);
        if (!pf_samples_collect(field_of(shape), shape->grid_spacing, samples, error)) return false;
        integrate(shape, samples);
        if (measures_agree(shape, &coarser) && closes(shape, samples) &&
            resolves_bumps(shape, samples))
            break;
    }
    return true;
}

/* Every symmetry of the shape leaves the weighted mean of its points in place, but the grid shares
   only some of them. An offset that the grid cannot resolve is therefore none. */
static pf_vec without_grid_noise(const pf_shape *shape) {
    const double noise = agreement / 2 * pf_shape_equivalent_radius(shape);
    double centre[3];
    pf_to(centre, shape->centre);
    for (int axis = 0; axis < 3; axis++)
        if (fabs(centre[axis]) < noise) centre[axis] = 0;
    return pf_from(centre);
}

static bool measure_outline(pf_shape *shape, const pf_surface_samples *samples, pf_error *error) {
    const double margin = 5e-4; /* covers the error of the searches many times over */
    const double flat = 1e-6;   /* a curvature this small counts as none */
    const pf_field field = field_of(shape);
    double far = 0, near = 0, concavity = 0;
    if (!pf_surface_maximum(field, samples, PF_SCORE_FAR, shape->centre, &far, error) ||
        !pf_surface_maximum(field, samples, PF_SCORE_NEAR, shape->centre, &near, error) ||
        !pf_surface_maximum(field, samples, PF_SCORE_CONCAVE, pf_zero(), &concavity, error))
        return false;
    shape->bounding_radius = far * (1 + margin);
    shape->inner_radius = pf_field_value(field, shape->centre) > 1 ? -near * (1 - margin) : 0;
    shape->convex = concavity < flat;
    return true;
}

bool pf_shape_surface(const pf_shape *shape, int triangles, pf_mesh *mesh, pf_error *error) {
    const pf_field field = {shape->points, shape->point_count};
    return pf_mesh_of_field(field, shape->area, shape->volume, triangles, mesh, error);
}

static bool has_dimple(const pf_shape *shape, const pf_surface_samples *samples) {
    for (int i = 0; i < samples->count; i++)
        if (pf_field_curvatures(field_of(shape), samples->items[i].position).greatest < 0)
            return true;
    return false;
}

/* The wall of a cavity is hollow in both directions somewhere, which few shapes are. */
static bool check_solid(const pf_shape *shape, const pf_surface_samples *samples, pf_error *error) {
    enum { TRIANGLES = 8000 };
    if (shape->convex || !has_dimple(shape, samples)) return true;
    pf_mesh mesh;
    int solids = 0, cavities = 0;
    const bool ok = pf_shape_surface(shape, TRIANGLES, &mesh, error) &&
                    pf_mesh_count_shells(&mesh, &solids, &cavities, error);
    pf_mesh_destroy(&mesh);
    if (!ok || cavities == 0) return ok;
    return pf_fail(error, PF_ERROR_INPUT,
                   "the surface falls into separate pieces: the shape encloses a cavity. Add a "
                   "control point inside it");
}

static bool measure(pf_shape *shape, pf_error *error) {
    if (is_sphere(shape)) {
        measure_unit_sphere(shape);
        shape->grid_spacing = first_spacing;
        return true;
    }
    pf_surface_samples samples = {0};
    bool ok = pf_field_check_joined(field_of(shape), error) && measure_mass(shape, &samples, error);
    if (ok) shape->centre = without_grid_noise(shape);
    ok = ok && measure_outline(shape, &samples, error) && check_solid(shape, &samples, error);
    pf_samples_destroy(&samples);
    return ok;
}

bool pf_shape_create(pf_shape *shape, const pf_control_point *points, int count, pf_error *error) {
    *shape = (pf_shape){0};
    if (!check_points(points, count, error)) return false;
    shape->points = calloc(count, sizeof *shape->points);
    if (!shape->points) return pf_fail_memory(error);
    shape->point_count = count;
    const pf_control_point frame = normalise(shape, points);
    if (!check_range(shape, frame.weight, error) || !measure(shape, error)) {
        pf_shape_destroy(shape);
        return false;
    }
    pf_shape_rescale(shape, sqrt(frame.weight));
    shape->centre = pf_add(shape->centre, frame.centre);
    for (int i = 0; i < count; i++)
        shape->points[i] =
            (pf_control_point){pf_sub(points[i].centre, shape->centre), points[i].weight};
    return true;
}

void pf_shape_destroy(pf_shape *shape) {
    free(shape->points);
    *shape = (pf_shape){0};
}

void pf_shape_rescale(pf_shape *shape, double factor) {
    const double squared = factor * factor, fifth = squared * squared * factor;
    for (int i = 0; i < shape->point_count; i++) {
        shape->points[i].centre = pf_scale(factor, shape->points[i].centre);
        shape->points[i].weight *= squared;
    }
    shape->centre = pf_scale(factor, shape->centre);
    shape->volume *= squared * factor;
    shape->area *= squared;
    shape->inertia = pf_mat_scale(fifth, shape->inertia);
    shape->principal_inertia = pf_scale(fifth, shape->principal_inertia);
    shape->bounding_radius *= factor;
    shape->inner_radius *= factor;
    shape->grid_spacing *= factor;
}

double pf_shape_equivalent_radius(const pf_shape *shape) {
    return cbrt(3 * shape->volume / (4 * PF_PI));
}

typedef struct {
    pf_field field;
    double depth, weighted_level, weight;
} core_fit;

/* Least squares on distance: a core at level c misses this sample by (phi - c) / |grad phi|. */
static bool add_to_core_fit(const pf_surface_sample *sample, void *context) {
    core_fit *fit = context;
    const pf_vec slope = pf_field_slope(fit->field, sample->position).gradient;
    const pf_vec beneath = pf_add_scaled(sample->position, -fit->depth, sample->normal);
    const double weight = sample->area / pf_dot(slope, slope);
    fit->weighted_level += weight / sqrt(pf_field_value(fit->field, beneath));
    fit->weight += weight;
    return true;
}

double pf_shape_core_level(const pf_shape *shape, double sphero_radius) {
    if (sphero_radius <= 0) return 1;
    core_fit fit = {.field = field_of(shape), .depth = sphero_radius};
    pf_samples_visit(fit.field, shape->grid_spacing, add_to_core_fit, &fit);
    return fit.weighted_level / fit.weight;
}

bool pf_shape_extents(const pf_shape *shape, pf_mat axes, pf_vec *extents, pf_error *error) {
    const pf_field field = field_of(shape);
    pf_surface_samples samples = {0};
    double reach[6] = {0};
    bool ok = pf_samples_collect(field, shape->grid_spacing, &samples, error);
    for (int side = 0; ok && side < 6; side++) {
        const pf_vec direction =
            pf_scale(side < 3 ? 1 : -1, pf_apply_transposed(axes, pf_axis(side % 3)));
        ok = pf_surface_maximum(field, &samples, PF_SCORE_ALONG, direction, &reach[side], error);
    }
    *extents = pf_add(pf_from(reach), pf_from(reach + 3));
    pf_samples_destroy(&samples);
    return ok;
}
