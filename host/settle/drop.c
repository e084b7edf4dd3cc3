#include "host/settle/drop.h"

#include <stdlib.h>
#include <string.h>

#include "host/case/json_writer.h"
#include "host/model/drag_curve.h"

/* In broadside diameters. The ends then change the speed by under 0.5%. Slow flow reaches further
   and needs fewer cells, so its box is larger. */
typedef struct {
    double width, ahead, behind;
} box_plan;

static const box_plan fast_box = {4, 3.3, 3.7}, slow_box = {6, 4.5, 4.5};
static const double slow_reynolds = 20;

/* A grain that takes more beats than this to gather speed is thrown, not dropped. */
static const double longest_start = 10;

/* Radians from broadside, so that it does not start on a path that is unstable. */
static const double tilt = 0.3;

/* A flat grain gets more, so that it is about 10 cells thick. */
static int usual_cells(const pf_drop *drop) {
    const double least = pf_drop_reynolds(drop, drop->sphere_speed) < slow_reynolds ? 12 : 16;
    return (int)pf_clamp(round(10 * drop->grain->diameter / drop->grain->extents.z), least, 20);
}

static pf_quat release_turn(const pf_grain *grain) {
    const pf_vec up = pf_axis(2), thin = pf_scale(grain->thinnest.z < 0 ? -1 : 1, grain->thinnest);
    const pf_quat broadside = pf_quat_unit(pf_q(1 + pf_dot(thin, up), pf_cross(thin, up)));
    return pf_quat_multiply(pf_q(cos(tilt / 2), pf_scale(sin(tilt / 2), pf_v(0.8, 0.6, 0))),
                            broadside);
}

static void write_domain(pf_json_writer *out, pf_vec size, double dx) {
    pf_json_open(out, "domain", '{', PF_JSON_LINES);
    pf_json_vector(out, "size", size);
    pf_json_number(out, "dx", dx);
    pf_json_literal(out, "boundaries", "{\"x\": \"periodic\", \"y\": \"periodic\"}");
    pf_json_number(out, "follow", 0);
    pf_json_close(out, '}');
}

static void write_grain(pf_json_writer *out, const pf_drop *drop, pf_vec position) {
    const pf_quat turn = release_turn(drop->grain);
    const double start = pf_drop_inertia(drop) * drop->sphere_speed / pf_drop_weight(drop);
    pf_json_open(out, "shapes", '{', PF_JSON_LINES);
    pf_json_open(out, "grain", '{', PF_JSON_LINES);
    if (drop->grain->shape.point_count == 1)
        pf_json_number(out, "diameter", drop->grain->diameter);
    else
        pf_json_points(out, drop->grain->shape.points, drop->grain->shape.point_count, pf_zero());
    pf_json_close(out, '}');
    pf_json_close(out, '}');
    pf_json_open(out, "particles", '[', PF_JSON_LINES);
    pf_json_open(out, NULL, '{', PF_JSON_LINES);
    pf_json_string(out, "shape", "grain");
    pf_json_number(out, "density", drop->density);
    pf_json_vector(out, "position", position);
    pf_json_row(out, "orientation", (double[]){turn.w, turn.x, turn.y, turn.z}, 4);
    if (start > longest_start * drop->beat)
        pf_json_vector(
            out, "velocity",
            pf_v(0, 0, copysign(drop->sphere_speed, drop->fluid_density - drop->density)));
    pf_json_close(out, '}');
    pf_json_close(out, ']');
}

static void write_times(pf_json_writer *out, const pf_drop *drop) {
    pf_json_open(out, "time", '{', PF_JSON_LINES);
    pf_json_number(out, "end", PF_MOST_BEATS * drop->beat);
    pf_json_close(out, '}');
    pf_json_open(out, "output", '{', PF_JSON_LINES);
    pf_json_number(out, "particles_every", drop->beat / PF_ROWS_PER_BEAT);
    pf_json_number(out, "fields_every", 16 * drop->beat);
    pf_json_close(out, '}');
}

static char *write_case(pf_drop *drop) {
    const bool slow = pf_drop_reynolds(drop, drop->sphere_speed) < slow_reynolds;
    const box_plan box = slow ? slow_box : fast_box;
    const double dx = drop->grain->diameter / drop->cells;
    /* A rod needs room to turn. */
    const double span = pf_max(pf_broadside_diameter(drop->grain), 0.6 * drop->grain->extents.x),
                 cells = span / dx;
    /* Whole vectors along x. */
    drop->width = 8 * ceil(box.width * cells / 8 - 0.25) * dx;
    const double ahead = ceil(box.ahead * cells) * dx, behind = ceil(box.behind * cells) * dx;
    /* In slow flow, viscosity crosses the box sooner than the grain passes. */
    drop->beat = pf_min(drop->grain->diameter / drop->sphere_speed,
                        drop->width * drop->width / (80 * drop->viscosity));
    pf_json_writer out = {0};
    pf_json_open(&out, NULL, '{', PF_JSON_LINES);
    pf_json_string(&out, "description", "One grain in still fluid, from pebbleflow settle.");
    write_domain(&out, pf_v(drop->width, drop->width, ahead + behind), dx);
    pf_json_open(&out, "fluid", '{', PF_JSON_LINES);
    pf_json_number(&out, "density", drop->fluid_density);
    pf_json_number(&out, "kinematic_viscosity", drop->viscosity);
    pf_json_close(&out, '}');
    pf_json_vector(&out, "gravity", pf_v(0, 0, -PF_GRAVITY));
    write_times(&out, drop);
    /* Off the lattice's planes of symmetry, which would hold a sphere to the vertical. */
    write_grain(&out, drop,
                pf_v(drop->width / 2 + 0.21 * dx, drop->width / 2 + 0.37 * dx,
                     drop->density > drop->fluid_density ? ahead : behind));
    pf_json_close(&out, '}');
    return pf_json_finish(&out);
}

bool pf_plan_drop(pf_drop *drop, pf_case *spec, pf_warnings *warnings, pf_error *error) {
    const double d = drop->grain->diameter, nu = drop->viscosity,
                 excess = fabs(drop->density / drop->fluid_density - 1), highest_reynolds = 2e5;
    if (excess < 1e-9)
        return pf_fail(error, PF_ERROR_INPUT,
                       "the grain is as dense as the fluid, %g kg/m3, so it neither sinks nor rises",
                       drop->density);
    const double reynolds = pf_sphere_reynolds(excess * PF_GRAVITY * d * d * d / (nu * nu));
    if (reynolds > highest_reynolds)
        return pf_fail(error, PF_ERROR_INPUT,
                       "a grain of %g m would fall at Re %.2g. Above %g its boundary layer turns "
                       "turbulent, which the solver does not model. Is --diameter in metres?",
                       d, reynolds, highest_reynolds);
    drop->sphere_speed = reynolds * nu / d;
    if (!drop->cells) drop->cells = usual_cells(drop);
    char *text = write_case(drop);
    if (!text) return pf_fail_memory(error);
    const pf_case_options options = {.warnings = warnings, .name = "the case for this grain"};
    const bool ok = pf_case_parse(spec, text, strlen(text), &options, error);
    free(text);
    return ok;
}
