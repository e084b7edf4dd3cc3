/* pebbleflow fit: from a scanned mesh to a shape file. */
#include "host/geometry/fit/fit.h"

#include "host/cli/commands.h"
#include "host/cli/shape_tools.h"

static const char usage[] =
    "Usage: pebbleflow fit MESH -o SHAPE.json [options]\n"
    "\n"
    "Fits a metaball of the same volume to an STL, OBJ, PLY or OFF mesh, writes a shape file,\n"
    "and prints the quality of the fit as JSON.\n"
    "\n"
    "  -o, --output FILE  the shape file to write\n"
    "  --points N         use N control points, from 1 to 100; runs cost more with more points\n"
    "  --overlap X        use fewer points if they reach this intersection over union\n"
    "                     (with neither option: --points 40 --overlap 0.99)\n"
    "  --convex           make the shape convex\n"
    "  -h, --help         show this text\n"
    "\n"
    "The mesh is taken to be in metres, unless one of these is given:\n"
    "  --scale S          metres per unit of the mesh: 0.001 for millimetres\n"
    "  --diameter D       the diameter in metres of the sphere of the same volume\n"
    "  --length L         the length in metres of the mesh's longest axis\n";

enum { POINTS = 256, OVERLAP, CONVEX, SCALE, DIAMETER, LENGTH };

typedef struct {
    const char *mesh, *output;
    pf_fit_options fit;
    int size_option; /* SCALE, DIAMETER, LENGTH or 0 */
    double size;
    bool help;
} request;

static bool take_size(request *r, int code, const char *option, pf_error *error) {
    if (r->size_option && r->size_option != code)
        return pf_fail(error, PF_ERROR_INPUT, "give only one of --scale, --diameter and --length");
    r->size_option = code;
    return pf_option_number(option, 1e-12, 1e12, &r->size, error);
}

static bool take_option(request *r, int code, char **argv, pf_error *error) {
    switch (code) {
    case 'o':
        r->output = optarg;
        return true;
    case 'h':
        r->help = true;
        return true;
    case CONVEX:
        r->fit.convex = true;
        return true;
    case POINTS:
        return pf_option_count("--points", 1, PF_FIT_MAX_POINTS, &r->fit.points, error);
    case OVERLAP:
        return pf_option_number("--overlap", 0.01, 1, &r->fit.enough_overlap, error);
    case SCALE:
        return take_size(r, code, "--scale", error);
    case DIAMETER:
        return take_size(r, code, "--diameter", error);
    case LENGTH:
        return take_size(r, code, "--length", error);
    default:
        return pf_option_refuse(code, argv, error);
    }
}

static bool parse(int argc, char **argv, request *r, pf_error *error) {
    static const struct option options[] = {{"output", required_argument, NULL, 'o'},
                                            {"points", required_argument, NULL, POINTS},
                                            {"overlap", required_argument, NULL, OVERLAP},
                                            {"convex", no_argument, NULL, CONVEX},
                                            {"scale", required_argument, NULL, SCALE},
                                            {"diameter", required_argument, NULL, DIAMETER},
                                            {"length", required_argument, NULL, LENGTH},
                                            {"help", no_argument, NULL, 'h'},
                                            {0}};
    optind = 0;
    for (int code; (code = getopt_long(argc, argv, ":o:h", options, NULL)) != -1;)
        if (!take_option(r, code, argv, error)) return false;
    if (r->help) return true;
    if (optind != argc - 1 || !r->output)
        return pf_fail(error, PF_ERROR_INPUT,
                       "fit takes one mesh and -o SHAPE.json; see pebbleflow fit --help");
    r->mesh = argv[optind];
    if (!r->fit.points && !(r->fit.enough_overlap > 0))
        r->fit.enough_overlap = PF_FIT_USUAL_OVERLAP;
    if (!r->fit.points) r->fit.points = PF_FIT_USUAL_POINTS;
    return pf_spare_input(r->mesh, r->output, error);
}

/* Metres per unit of the mesh. */
static double scale_of(const request *r, const pf_scan *scan) {
    const double longest = pf_max(scan->extents.x, pf_max(scan->extents.y, scan->extents.z));
    if (r->size_option == DIAMETER) return r->size / (2 * scan->radius);
    if (r->size_option == LENGTH) return r->size / (longest * scan->radius);
    return r->size_option == SCALE ? r->size : 1;
}

/* Few points always leave room. Beyond those, more help only while the last ones did. */
static const char *remedy(const request *r, const pf_fit_quality *quality) {
    const int few_points = 10;
    const double worthwhile_gain = 0.02;
    if (r->fit.convex) return "thin and angular grains fit better without --convex";
    if (r->fit.points < PF_FIT_MAX_POINTS &&
        (r->fit.points < few_points || quality->last_gain > worthwhile_gain))
        return "more --points will raise it";
    return "no metaball that the fit can find is much closer to this grain";
}

static void advise(const request *r, const pf_shape *shape, const pf_fit_quality *quality,
                   pf_warnings *warnings) {
    const double diameter = 2 * pf_shape_equivalent_radius(shape);
    if (!r->size_option && diameter > PF_BOULDER_DIAMETER)
        pf_warn(warnings,
                "the grain is %.3g m across; if the mesh is not in metres, give --scale, "
                "--diameter or --length",
                diameter);
    if (quality->useful_points <= shape->point_count / 2)
        pf_warn(warnings, "--points %d fits as well, and runs faster", quality->useful_points);
    if (quality->overlap <
        pf_min(PF_FIT_POOR_OVERLAP, r->fit.enough_overlap > 0 ? r->fit.enough_overlap : 1))
        pf_warn(warnings, "the overlap is only %.2f; %s", quality->overlap, remedy(r, quality));
}

static bool print_report(const pf_shape *shape, const pf_fit_quality *quality, double scale,
                         pf_error *error) {
    pf_json_writer out = {0};
    pf_json_open(&out, NULL, '{', PF_JSON_LINES);
    pf_json_number(&out, "points", shape->point_count);
    pf_json_number(&out, "overlap", quality->overlap);
    pf_json_number(&out, "volume_error", quality->volume_error);
    pf_json_number(&out, "area_error", quality->area_error);
    pf_json_vector(&out, "inertia_error", quality->inertia_error);
    pf_json_literal(&out, "convex", shape->convex ? "true" : "false");
    pf_json_number(&out, "scale", scale);
    pf_json_number(&out, "volume", shape->volume);
    pf_json_number(&out, "equivalent_diameter", 2 * pf_shape_equivalent_radius(shape));
    return pf_json_deliver(&out, NULL, error);
}

static bool run(const request *r, pf_warnings *warnings, pf_error *error) {
    pf_scan scan;
    if (!pf_scan_load(&scan, r->mesh, warnings, error)) return false;
    pf_shape shape;
    pf_fit_quality quality;
    bool ok = pf_fit(&scan, &r->fit, &shape, &quality, error);
    if (ok) {
        const double scale = scale_of(r, &scan);
        pf_shape_rescale(&shape, scale);
        advise(r, &shape, &quality, warnings);
        ok = pf_write_shape_file(&shape, 0, r->output, error) &&
             print_report(&shape, &quality, scale, error);
    }
    pf_shape_destroy(&shape);
    pf_scan_destroy(&scan);
    return ok;
}

int pf_command_fit(int argc, char **argv) {
    request r = {0};
    pf_error error;
    if (!parse(argc, argv, &r, &error)) return pf_cli_report(&error);
    if (r.help) {
        fputs(usage, stdout);
        return PF_EXIT_DONE;
    }
    pf_warnings warnings = {0};
    const bool ok = run(&r, &warnings, &error);
    pf_cli_print_warnings(&warnings);
    return ok ? PF_EXIT_DONE : pf_cli_report(&error);
}
