#include "host/commands/settle/grain.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "host/case/shapes.h"
#include "host/geometry/fit/fit.h"

/* A shape file starts with a brace, behind any byte-order mark, and no mesh does. A pipe can be
   read only once, and is taken for a mesh. */
static bool is_shape_file(const char *path) {
    const char *suffix = strrchr(path, '.');
    if (suffix && strcasecmp(suffix, ".json") == 0) return true;
    struct stat found;
    FILE *file = stat(path, &found) == 0 && S_ISREG(found.st_mode) ? fopen(path, "rb") : NULL;
    if (!file) return false;
    int first = fgetc(file);
    for (int i = 0; i < 64 && first != EOF && (first <= ' ' || first >= 0xbb); i++)
        first = fgetc(file);
    fclose(file);
    return first == '{';
}

static bool read_shape_file(pf_shape *shape, const char *path, pf_error *error) {
    pf_case_shape file;
    if (!pf_shape_file_load(&file, path, error)) return false;
    *shape = file.shape;
    file.shape = (pf_shape){0};
    pf_case_shape_destroy(&file);
    return true;
}

static bool fit_mesh(pf_grain *grain, const char *path, pf_warnings *warnings, pf_error *error) {
    pf_scan scan;
    if (!pf_scan_load(&scan, path, warnings, error)) return false;
    const pf_fit_options options = {PF_FIT_USUAL_POINTS, PF_FIT_USUAL_OVERLAP, false};
    pf_fit_quality quality;
    const bool ok = pf_fit(&scan, &options, &grain->shape, &quality, error);
    pf_scan_destroy(&scan);
    if (!ok) return false;
    grain->overlap = quality.overlap;
    if (quality.overlap < PF_FIT_POOR_OVERLAP)
        pf_warn(warnings,
                "the fitted shape overlaps the mesh by only %.2f. For a closer one, run pebbleflow "
                "fit with more --points, and settle its shape file",
                quality.overlap);
    return true;
}

static bool measure(pf_grain *grain, pf_error *error) {
    const pf_mat axes = grain->shape.principal_axes;
    pf_vec lengths;
    if (!pf_shape_extents(&grain->shape, axes, &lengths, error)) return false;
    const double longest = pf_max(lengths.x, pf_max(lengths.y, lengths.z)),
                 shortest = pf_min(lengths.x, pf_min(lengths.y, lengths.z));
    grain->extents =
        pf_v(longest, lengths.x + lengths.y + lengths.z - longest - shortest, shortest);
    grain->thinnest = shortest == lengths.z ? axes.z : shortest == lengths.y ? axes.y : axes.x;
    return true;
}

static bool resize(pf_grain *grain, const char *source, double diameter, pf_error *error) {
    const double own = 2 * pf_shape_equivalent_radius(&grain->shape);
    grain->diameter = isnan(diameter) ? own : diameter;
    if (grain->diameter != own) pf_shape_rescale(&grain->shape, diameter / own);
    return !isnan(diameter) || own <= PF_BOULDER_DIAMETER ||
           pf_fail(error, PF_ERROR_INPUT,
                   "%s is %.3g m across, if it is in metres. Give its size with --diameter", source,
                   own);
}

bool pf_grain_load(pf_grain *grain, const char *source, double diameter, pf_warnings *warnings,
                   pf_error *error) {
    *grain = (pf_grain){.overlap = 1};
    const pf_control_point ball = {pf_zero(), diameter * diameter / 4};
    bool ok;
    if (strcmp(source, "sphere") == 0)
        ok = isnan(diameter)
                 ? pf_fail(error, PF_ERROR_INPUT, "a sphere needs a --diameter, in metres")
                 : pf_shape_create(&grain->shape, &ball, 1, error);
    else if (is_shape_file(source))
        ok = read_shape_file(&grain->shape, source, error);
    else
        ok = fit_mesh(grain, source, warnings, error);
    if (!ok) return false;
    if (resize(grain, source, diameter, error) && measure(grain, error)) return true;
    pf_shape_destroy(&grain->shape);
    return false;
}
