#include "host/results/report/scene.h"

#include <stdlib.h>

#include "host/results/report/scene_parts.h"

enum {
    MOST_PARTICLES = 40000,
    FEWEST_FRAMES = 4,
    MOST_FRAMES = 120,
    POSE_BUDGET = 160000,           /* particles over all frames */
    STORED_TRIANGLE_BUDGET = 80000, /* over all shapes */
    DRAWN_TRIANGLE_BUDGET = 800000, /* in a frame */
    FEWEST_TRIANGLES = 80,
    MOST_TRIANGLES = 2000
};

/* In diameters of the sphere of equal volume. */
static bool add_surface(pf_json_writer *out, const pf_shape *shape, int triangles,
                        pf_error *error) {
    pf_mesh mesh = {0};
    if (!pf_shape_surface(shape, triangles, &mesh, error)) return false;
    uint16_t *points = calloc(3 * (size_t)mesh.vertex_count + 1, sizeof *points),
             *corners = calloc(3 * (size_t)mesh.triangle_count + 1, sizeof *corners);
    const bool ok = (points && corners) || pf_fail_memory(error);
    if (ok) {
        pf_span span;
        pf_mesh_bounds(&mesh, &span.low, &span.high);
        for (int v = 0; v < mesh.vertex_count; v++)
            pf_pack_point(points + 3 * v, mesh.vertices[v], span);
        for (int i = 0; i < 3 * mesh.triangle_count; i++)
            corners[i] = htole16((uint16_t)mesh.triangles[i / 3][i % 3]);
        pf_add_span(out, span, 0.5 / pf_shape_equivalent_radius(shape));
        pf_add_bytes(out, "points", points, 3 * sizeof *points * mesh.vertex_count);
        pf_add_bytes(out, "corners", corners, 3 * sizeof *corners * mesh.triangle_count);
    }
    free(points);
    free(corners);
    pf_mesh_destroy(&mesh);
    return ok;
}

static bool is_used(const pf_case *spec, int shape) {
    for (int i = 0; i < spec->group_count; i++)
        if (spec->groups[i].shape == shape && spec->groups[i].count > 0) return true;
    return false;
}

/* A sphere needs no surface. */
static void add_shapes(pf_json_writer *out, const pf_case *spec, double particles,
                       pf_warnings *warnings) {
    const int triangles =
        (int)pf_clamp(pf_min(STORED_TRIANGLE_BUDGET / pf_max(spec->shape_count, 1),
                             DRAWN_TRIANGLE_BUDGET / particles),
                      FEWEST_TRIANGLES, MOST_TRIANGLES);
    pf_json_open(out, "shapes", '[', PF_JSON_LINES);
    for (int i = 0; i < spec->shape_count; i++) {
        const pf_case_shape *shape = &spec->shapes[i];
        pf_error cause;
        pf_json_open(out, NULL, '{', PF_JSON_ONE_LINE);
        pf_json_string(out, "name", shape->name);
        if (shape->shape.point_count > 1 && is_used(spec, i) &&
            !add_surface(out, &shape->shape, triangles, &cause))
            pf_warn(warnings, "a shape is drawn as a sphere: %s", cause.message);
        pf_json_close(out, '}');
    }
    pf_json_close(out, ']');
}

void pf_add_scene(pf_json_writer *out, const char *folder, pf_case *spec, const pf_history *history,
                  pf_warnings *warnings) {
    if (history->count == 0 || history->particles + spec->wall_count == 0) return;
    const int stride = 1 + (history->particles - 1) / MOST_PARTICLES;
    const double shown = pf_max(ceil((double)history->particles / stride), 1);
    const pf_selection frames = pf_selection_of(
        history->count, (int)pf_clamp(POSE_BUDGET / shown, FEWEST_FRAMES, MOST_FRAMES));
    double times[MOST_FRAMES];
    for (int i = 0; i < frames.count; i++) times[i] = history->moments[pf_selected(frames, i)].time;
    pf_json_open(out, "scene", '{', PF_JSON_LINES);
    pf_add_column(out, "time", times, sizeof *times, pf_selection_of(frames.count, frames.count));
    pf_add_number(out, "stride", stride);
    pf_json_open(out, "materials", '[', PF_JSON_ONE_LINE);
    for (int i = 0; i < spec->material_count; i++)
        pf_json_string(out, NULL, spec->materials[i].name);
    pf_json_close(out, ']');
    add_shapes(out, spec, shown, warnings);
    pf_add_scene_particles(out, folder, spec, stride, times, history->particles ? frames.count : 0,
                           warnings);
    pf_add_scene_walls(out, folder, spec, times, frames.count, warnings);
    pf_json_close(out, '}');
}
