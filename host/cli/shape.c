/* pebbleflow shape: the properties of a shape file, and its surface for printing. */
#include "host/geometry/shape/shape.h"
#include "host/case/shapes.h"
#include "host/cli/commands.h"
#include "host/cli/shape_tools.h"
#include "host/formats/stl.h"

static const char usage[] =
    "Usage: pebbleflow shape SHAPE.json [options]\n"
    "\n"
    "Prints the volume, inertia, extents, sphericity and convexity of a shape as JSON.\n"
    "\n"
    "  --stl FILE         also write the surface as a watertight binary STL\n"
    "  --triangles N      about this many triangles in it (default 40000)\n"
    "  --stl-scale S      its units per metre: 1000 for a printer's millimetres (default 1)\n"
    "  -o, --output FILE  also write the control points as a shape file\n"
    "  -h, --help         show this text\n";

enum { STL = 256, TRIANGLES, STL_SCALE };

typedef struct {
    const char *input, *stl, *output;
    int triangles;
    double stl_scale;
    bool help;
} request;

static bool parse(int argc, char **argv, request *r, pf_error *error) {
    static const struct option options[] = {{"stl", required_argument, NULL, STL},
                                            {"triangles", required_argument, NULL, TRIANGLES},
                                            {"stl-scale", required_argument, NULL, STL_SCALE},
                                            {"output", required_argument, NULL, 'o'},
                                            {"help", no_argument, NULL, 'h'},
                                            {0}};
    bool ok = true;
    optind = 0;
    for (int code; ok && (code = getopt_long(argc, argv, ":o:h", options, NULL)) != -1;) {
        if (code == STL) r->stl = optarg;
        if (code == 'o') r->output = optarg;
        if (code == 'h') r->help = true;
        if (code == TRIANGLES)
            ok = pf_option_count("--triangles", 100, 2000000, &r->triangles, error);
        if (code == STL_SCALE)
            ok = pf_option_number("--stl-scale", 1e-12, 1e12, &r->stl_scale, error);
        if (code == ':' || code == '?') ok = pf_option_refuse(code, argv, error);
    }
    if (!ok || r->help) return ok;
    if (optind != argc - 1)
        return pf_fail(error, PF_ERROR_INPUT,
                       "shape takes one shape file; see pebbleflow shape --help");
    r->input = argv[optind];
    return pf_spare_input(r->input, r->stl, error) && pf_spare_input(r->input, r->output, error);
}

static bool write_stl(const request *r, const pf_shape *shape, pf_error *error) {
    pf_mesh mesh;
    if (!pf_shape_surface(shape, r->triangles, &mesh, error)) return false;
    for (int v = 0; v < mesh.vertex_count; v++)
        mesh.vertices[v] = pf_scale(r->stl_scale, pf_add(mesh.vertices[v], shape->centre));
    const bool ok = pf_mesh_write_stl(&mesh, r->stl, error);
    pf_mesh_destroy(&mesh);
    return ok;
}

static void write_matrix(pf_json_writer *out, const char *key, pf_mat matrix) {
    pf_json_open(out, key, '[', PF_JSON_LINES);
    pf_json_vector(out, NULL, matrix.x);
    pf_json_vector(out, NULL, matrix.y);
    pf_json_vector(out, NULL, matrix.z);
    pf_json_close(out, ']');
}

static void write_proportions(pf_json_writer *out, pf_vec lengths) {
    const double longest = pf_max(lengths.x, pf_max(lengths.y, lengths.z));
    const double shortest = pf_min(lengths.x, pf_min(lengths.y, lengths.z));
    const double middle =
        pf_clamp(lengths.x, pf_min(lengths.y, lengths.z), pf_max(lengths.y, lengths.z));
    pf_json_number(out, "elongation", middle / longest);
    pf_json_number(out, "flatness", shortest / middle);
}

static bool print_properties(const pf_shape *shape, pf_error *error) {
    pf_vec extents, principal_extents;
    if (!pf_shape_extents(shape, pf_diagonal(1), &extents, error) ||
        !pf_shape_extents(shape, shape->principal_axes, &principal_extents, error))
        return false;
    const double diameter = 2 * pf_shape_equivalent_radius(shape);
    pf_json_writer out = {0};
    pf_json_open(&out, NULL, '{', PF_JSON_LINES);
    pf_json_number(&out, "points", shape->point_count);
    pf_json_number(&out, "volume", shape->volume);
    pf_json_number(&out, "area", shape->area);
    pf_json_number(&out, "equivalent_diameter", diameter);
    pf_json_number(&out, "sphericity", PF_PI * diameter * diameter / shape->area);
    pf_json_literal(&out, "convex", shape->convex ? "true" : "false");
    pf_json_vector(&out, "centre_of_mass", shape->centre);
    write_matrix(&out, "inertia", shape->inertia);
    pf_json_vector(&out, "principal_inertia", shape->principal_inertia);
    write_matrix(&out, "principal_axes", shape->principal_axes);
    pf_json_vector(&out, "extents", extents);
    pf_json_vector(&out, "principal_extents", principal_extents);
    write_proportions(&out, principal_extents);
    pf_json_number(&out, "bounding_radius", shape->bounding_radius);
    pf_json_number(&out, "inner_radius", shape->inner_radius);
    return pf_json_deliver(&out, NULL, error);
}

int pf_command_shape(int argc, char **argv) {
    request r = {.triangles = 40000, .stl_scale = 1};
    pf_error error;
    if (!parse(argc, argv, &r, &error)) return pf_cli_report(&error);
    if (r.help) {
        fputs(usage, stdout);
        return PF_EXIT_DONE;
    }
    pf_case_shape file;
    if (!pf_shape_file_load(&file, r.input, &error)) return pf_cli_report(&error);
    const bool ok =
        (!r.stl || write_stl(&r, &file.shape, &error)) &&
        (!r.output || pf_write_shape_file(&file.shape, file.sphero_radius, r.output, &error)) &&
        print_properties(&file.shape, &error);
    pf_case_shape_destroy(&file);
    return ok ? PF_EXIT_DONE : pf_cli_report(&error);
}
