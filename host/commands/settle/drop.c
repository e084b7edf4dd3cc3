#include "host/commands/settle/drop.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/numbers.h"
#include "host/case/load.h"
#include "host/case/to_json.h"
#include "host/formats/json_writer.h"
#include "host/solver/model/drag_curve.h"

/* In spans of the grain. The ends then change the speed by about 0.5%. Slow flow reaches further
   and takes fewer steps, so its box is larger. A grain that is not round is wider than its volume
   suggests and needs finer cells, so its box is smaller. */
typedef struct {
    double width, ahead, behind;
} box_plan;

static const box_plan round_box = {4, 3.3, 3.7}, wide_grain_box = {3.5, 3, 3.2},
                      slow_box = {6, 4.5, 4.5};
static const double slow_reynolds = 20, wide_grain = 1.1;

/* Cells a step at the expected speed, as the solver chooses for a sphere. */
static const double lattice_speed = 0.1, wake_reynolds = 150;

/* A grain that takes more beats than this to gather speed is thrown, not dropped. */
static const double longest_start = 10;

/* Radians from broadside, so that it does not start on a path that is unstable. */
static const double tilt = 0.3;

/* A rod needs room to turn. */
static double span_of(const pf_grain *grain) {
    return pf_max(pf_broadside_diameter(grain), 0.6 * grain->extents.x);
}

static bool is_slow(const pf_drop *drop) {
    return pf_drop_reynolds(drop, drop->sphere_speed) < slow_reynolds;
}

/* The cost goes with the fourth power of the cells in a span. A thin grain is given more all the
   same, so that it is at least 5 cells thick. */
static int usual_cells(const pf_drop *drop) {
    const pf_grain *grain = drop->grain;
    const double in_span = is_slow(drop) ? 14 : 21, most = is_slow(drop) ? 12 : 16;
    return (int)pf_max(pf_min(round(in_span * grain->diameter / span_of(grain)), most),
                       pf_min(ceil(5 * grain->diameter / grain->extents.z), 32));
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

/* That of a sphere of its weight and its outline, within what the solver takes without a warning.
 */
static double expected_speed(const pf_drop *drop) {
    const double widening = pf_broadside_diameter(drop->grain) / drop->grain->diameter;
    return drop->sphere_speed / pf_clamp(widening, 1, 1.7);
}

static void write_times(pf_json_writer *out, const pf_drop *drop, double dx) {
    const double speed = expected_speed(drop);
    pf_json_open(out, "time", '{', PF_JSON_LINES);
    pf_json_number(out, "end", PF_MOST_BEATS * drop->beat);
    /* The solver's own step would be that for the sphere, which is faster. */
    if (pf_drop_reynolds(drop, speed) > wake_reynolds)
        pf_json_number(out, "dt", pf_round_up(lattice_speed * dx / speed, 2));
    pf_json_close(out, '}');
    pf_json_open(out, "output", '{', PF_JSON_LINES);
    pf_json_number(out, "particles_every", drop->beat / PF_ROWS_PER_BEAT);
    pf_json_number(out, "fields_every", 10 * drop->beat);
    pf_json_close(out, '}');
}

static char *write_case(pf_drop *drop) {
    const double dx = drop->grain->diameter / drop->cells, span = span_of(drop->grain),
                 cells = span / dx;
    const box_plan box = is_slow(drop)                               ? slow_box
                         : span > wide_grain * drop->grain->diameter ? wide_grain_box
                                                                     : round_box;
    /* Whole vectors along x. */
    drop->width = 8 * ceil(box.width * cells / 8 - 0.25) * dx;
    const double ahead = ceil(box.ahead * cells) * dx, behind = ceil(box.behind * cells) * dx;
    /* In slow flow, viscosity crosses the box sooner than the grain passes. */
    drop->beat =
        pf_min(span / expected_speed(drop), drop->width * drop->width / (80 * drop->viscosity));
    pf_json_writer out = {0};
    pf_json_open(&out, NULL, '{', PF_JSON_LINES);
    pf_json_string(&out, "description", "One grain in still fluid, from pebbleflow settle.");
    write_domain(&out, pf_v(drop->width, drop->width, ahead + behind), dx);
    pf_json_open(&out, "fluid", '{', PF_JSON_LINES);
    pf_json_number(&out, "density", drop->fluid_density);
    pf_json_number(&out, "kinematic_viscosity", drop->viscosity);
    pf_json_close(&out, '}');
    pf_json_vector(&out, "gravity", pf_v(0, 0, -PF_GRAVITY));
    write_times(&out, drop, dx);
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
        return pf_fail(
            error, PF_ERROR_INPUT,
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
