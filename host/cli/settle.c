/* pebbleflow settle: from a grain to its terminal speed. */
#include <stdlib.h>
#include <string.h>

#include "host/cli/commands.h"
#include "host/cli/progress.h"
#include "host/cli/setup.h"
#include "host/cli/signals.h"
#include "host/commands/run/run.h"
#include "host/commands/settle/result.h"
#include "host/results/output/folder.h"
#include "host/results/report/report.h"
#include "host/solver/sim/particles.h"
#include "host/solver/sim/simulation.h"

/* Quartz, and water at 20 C. */
static const char usual_density[] = "2650", water[] = "998.2,1.002e-3";

typedef struct {
    const char *shape, *diameter, *density, *fluid;
    int cells;
    pf_run_options run;
    pf_backend_options backend;
} request;

typedef struct {
    pf_drop drop;
    pf_fall fall;
    pf_progress progress;
    pf_warnings warnings;
    int warned;
} experiment;

/* A number above 0 that `stop` follows. Returns what comes after that, or NULL. */
static const char *read_positive(const char *text, char stop, double *value) {
    char *end;
    *value = strtod(text, &end);
    return end != text && *end == stop && *value >= 1e-12 && *value <= 1e12 ? end + 1 : NULL;
}

static bool read_materials(const request *r, pf_drop *drop, double *diameter, pf_error *error) {
    *diameter = PF_UNSET;
    if (r->diameter && !read_positive(r->diameter, '\0', diameter))
        return pf_fail(error, PF_ERROR_INPUT,
                       "--diameter takes a length in metres, as in 0.002, not \"%s\"", r->diameter);
    if (!read_positive(r->density, '\0', &drop->density))
        return pf_fail(error, PF_ERROR_INPUT,
                       "--density takes a density in kg/m3, as in 2650, not \"%s\"", r->density);
    const char *rest =
        read_positive(strcmp(r->fluid, "water") ? r->fluid : water, ',', &drop->fluid_density);
    if (!rest || !read_positive(rest, '\0', &drop->viscosity))
        return pf_fail(
            error, PF_ERROR_INPUT,
            "--fluid takes water, or a density in kg/m3 and a dynamic viscosity in Pa s, "
            "as in 960,0.058, not \"%s\"",
            r->fluid);
    drop->viscosity /= drop->fluid_density;
    return true;
}

static bool watch(void *context, const pf_sim *sim, double seconds) {
    experiment *e = context;
    if (sim->monitor.step > 0) pf_progress_show(&e->progress, sim, seconds);
    return !pf_caught_signal();
}

static bool review(void *context, pf_sim *sim, bool *enough, pf_error *error) {
    experiment *e = context;
    pf_fall *fall = &e->fall;
    if (!pf_sim_fetch_particles(sim, error)) return false;
    const pf_particle_state state = pf_sim_particle(sim, 0);
    fall->time[fall->count] = pf_sim_time(sim);
    fall->depth[fall->count] =
        (e->drop.density > e->drop.fluid_density ? -1 : 1) * state.position.z;
    fall->velocity[fall->count++] = state.velocity;
    *enough = pf_average_fall(fall, &e->drop).settled || fall->count == PF_MOST_ROWS;
    return true;
}

static void print_grain(const pf_grain *grain) {
    printf("grain      %.4g m across", grain->diameter);
    if (grain->shape.point_count > 1)
        printf(", %.3g x %.3g x %.3g m, shape factor %.2f", grain->extents.x, grain->extents.y,
               grain->extents.z, pf_shape_factor(grain));
    if (grain->overlap < 1)
        printf("; %d points fit the mesh to an overlap of %.3f", grain->shape.point_count,
               grain->overlap);
    putchar('\n');
}

static bool conclude(experiment *e, const char *folder, double seconds, pf_error *error) {
    const pf_settling found = pf_settling_of(&e->fall, &e->drop);
    const double way = e->fall.depth[e->fall.count - 1] - e->fall.depth[0];
    if (!found.mean.settled)
        pf_warn(&e->warnings,
                "the mean speed was still uncertain by %.1f%% at the end of the longest fall; the "
                "stated error includes that",
                100 * found.mean.error);
    if (!found.validated)
        pf_warn(&e->warnings, "this Reynolds number or so thin a grain is outside what has been "
                              "validated, so the stated error is a guess");
    pf_path report;
    pf_warnings omissions = {0};
    if (!pf_write_settling(folder, &found, &e->fall, &e->drop, error) ||
        !pf_path_join(&report, folder, "report.html", error) ||
        !pf_write_report(folder, report.text, &omissions, error))
        return false;
    printf("completed  %.3g diameters after %s\n", way / e->drop.grain->diameter,
           pf_cli_duration(seconds).text);
    printf(
        "speed      %.4g +/- %.2g m/s %s; a sphere of its volume has %.4g by the standard curve\n",
        found.speed, found.speed_error, e->drop.density > e->drop.fluid_density ? "down" : "up",
        e->drop.sphere_speed);
    printf("drag       coefficient %.3g at Re %.4g\npath       %s\nresults    %s: " PF_SETTLE_RESULT
           " and report.html\n",
           found.drag_coefficient, found.reynolds, found.path, folder);
    return true;
}

static bool carry_out(request *r, experiment *e, bool *interrupted, pf_error *error) {
    pf_case spec;
    if (!pf_plan_drop(&e->drop, &spec, &e->warnings, error)) return false;
    pf_sim *sim = pf_sim_plan(&spec, &r->backend, &e->warnings, error);
    if (!sim) return false;
    print_grain(e->drop.grain);
    pf_cli_describe(sim);
    puts("           it stops sooner if the mean speed has converged");
    pf_cli_print_warnings_from(&e->warnings, &e->warned);
    e->progress = pf_progress_start(sim);
    r->run.watch = watch, r->run.review = review, r->run.context = e;
    pf_run_result result;
    pf_catch_signals();
    const bool ok = pf_run(sim, &r->run, &e->warnings, &result, error);
    pf_progress_end(&e->progress);
    pf_sim_destroy(sim);
    *interrupted = ok && result.interrupted;
    if (*interrupted)
        printf("interrupted: %s holds the fall so far, but no " PF_SETTLE_RESULT "\n",
               r->run.folder);
    return ok && (*interrupted || conclude(e, r->run.folder, result.wall_seconds, error));
}

static int settle(request *r) {
    pf_grain grain;
    pf_error error;
    double diameter;
    experiment e = {.drop = {.grain = &grain, .cells = r->cells}};
    if (!read_materials(r, &e.drop, &diameter, &error) ||
        !pf_grain_load(&grain, r->shape, diameter, &e.warnings, &error))
        return pf_cli_report(&error);
    bool interrupted = false;
    const bool ok = carry_out(r, &e, &interrupted, &error);
    pf_cli_print_warnings_from(&e.warnings, &e.warned);
    pf_shape_destroy(&grain.shape);
    if (!ok) return pf_cli_report(&error);
    return interrupted ? PF_EXIT_SIGNAL + pf_caught_signal() : PF_EXIT_DONE;
}

int pf_command_settle(int argc, char **argv) {
    request r = {.density = usual_density, .fluid = "water"};
    const pf_flag flags[] = {
        {"output", 'o', "DIR", "where the results go; by default out/NAME", .text = &r.run.folder},
        {"diameter", 0, "M", "of the sphere of equal volume; by default the file's own size",
         .text = &r.diameter},
        {"density", 0, "KG_M3", "of the grain; by default 2650, quartz", .text = &r.density},
        {"fluid", 0, "FLUID", "water (at 20 C; the default), or DENSITY,DYNAMIC_VISCOSITY",
         .text = &r.fluid},
        {"cells", 0, "N", "across the grain; by default about 16", .number = &r.cells, .least = 6,
         .most = 128},
        {"overwrite", 0, NULL, "replace the results of an earlier run in DIR",
         .toggle = &r.run.overwrite},
        {0}};
    const pf_command_line line = {
        "settle SHAPE [options]",
        "Drops a grain through still fluid, and finds its terminal speed, "
        "drag coefficient and path.\nSHAPE is a shape file, an STL, OBJ, "
        "PLY or OFF mesh, or the word sphere.",
        flags, &r.backend, &r.shape};
    int status;
    if (!pf_parse_command_line(&line, argc, argv, &status)) return status;
    const pf_path usual = pf_default_folder(r.shape);
    if (!r.run.folder) r.run.folder = usual.text;
    return settle(&r);
}
