#include <stdlib.h>

#include "host/results/output/wall_surface.h"
#include "host/results/report/scene_parts.h"
#include "host/results/report/wall_motion.h"

enum { TRIANGLE_BUDGET = 40000, FEWEST_TRIANGLES = 400 }; /* over all walls; for each */

/* A mesh that is too fine has its corners moved to a grid, and loses the triangles that collapse.
 */
typedef struct {
    pf_span span;
    double pitch; /* of that grid; 0 for none */
    int64_t count;
    uint16_t (*corners)[3]; /* NULL while they are only counted */
} surface;

static void measure_triangle(void *context, pf_vec a, pf_vec b, pf_vec c) {
    surface *s = context;
    const pf_vec corners[] = {a, b, c};
    for (int k = 0; k < 3; k++) pf_widen_span(&s->span, corners[k]);
}

static pf_vec on_grid(const surface *s, pf_vec point) {
    if (s->pitch == 0) return point;
    const pf_vec cells = pf_scale(1 / s->pitch, pf_sub(point, s->span.low));
    return pf_add_scaled(s->span.low, s->pitch,
                         pf_v(round(cells.x), round(cells.y), round(cells.z)));
}

static void keep_triangle(void *context, pf_vec a, pf_vec b, pf_vec c) {
    surface *s = context;
    const pf_vec corners[] = {on_grid(s, a), on_grid(s, b), on_grid(s, c)};
    for (int k = 0; k < 3; k++)
        if (pf_norm(pf_sub(corners[k], corners[(k + 1) % 3])) == 0) return;
    for (int k = 0; s->corners && k < 3; k++)
        pf_pack_point(s->corners[3 * s->count + k], corners[k], s->span);
    s->count++;
}

static void list_triangles(surface *s, const pf_apparatus *apparatus, int32_t index) {
    s->count = 0;
    pf_list_wall_triangles(apparatus, index, (pf_triangle_sink){keep_triangle, s});
}

static void add_surface(pf_json_writer *out, const pf_apparatus *apparatus, int32_t index) {
    const double most = pf_max((double)TRIANGLE_BUDGET / apparatus->walls.count, FEWEST_TRIANGLES);
    surface s = {.span = pf_empty_span()};
    pf_list_wall_triangles(apparatus, index, (pf_triangle_sink){measure_triangle, &s});
    for (list_triangles(&s, apparatus, index); (double)s.count > most;
         list_triangles(&s, apparatus, index))
        s.pitch = s.pitch ? 1.4 * s.pitch : pf_norm(pf_sub(s.span.high, s.span.low)) / 1000;
    s.corners = calloc(3 * s.count + 1, sizeof *s.corners);
    out->buffer.failed |= !s.corners;
    if (!s.corners) return;
    list_triangles(&s, apparatus, index);
    pf_add_span(out, s.span, apparatus->unit);
    pf_add_bytes(out, "points", s.corners, 3 * s.count * sizeof *s.corners);
    free(s.corners);
}

/* Its centre, and then the rows of its rotation; null once it has vanished. */
static void add_pose(pf_json_writer *out, const pf_apparatus *apparatus, int32_t index) {
    if (!apparatus->walls.states[index].present) {
        pf_json_literal(out, NULL, "null");
        return;
    }
    const pf_wall_pose pose = pf_pose_in_box(&apparatus->box, &apparatus->walls, index);
    const pf_vec rows[] = {pf_scale(apparatus->unit, pose.centre), pose.rotation.x, pose.rotation.y,
                           pose.rotation.z};
    pf_json_open(out, NULL, '[', PF_JSON_ONE_LINE);
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) pf_add_vector(out, NULL, rows[i]);
    pf_json_close(out, ']');
}

void pf_add_scene_walls(pf_json_writer *out, const char *folder, pf_case *spec, const double *times,
                        int count, pf_warnings *warnings) {
    pf_wall_motion motion;
    if (!spec->wall_count || !pf_wall_motion_open(&motion, folder, spec, warnings)) return;
    const pf_apparatus *apparatus = &motion.model.apparatus;
    pf_json_open(out, "walls", '[', PF_JSON_LINES);
    for (int32_t index = 0; index < spec->wall_count; index++) {
        pf_json_open(out, NULL, '{', PF_JSON_ONE_LINE);
        add_surface(out, apparatus, index);
        pf_json_literal(out, "changes", pf_wall_changes(&motion, index) ? "true" : "false");
        pf_json_close(out, '}');
    }
    pf_json_close(out, ']');
    /* The first time has a pose for every wall, and the later ones for those that change. */
    pf_json_open(out, "wallPoses", '[', PF_JSON_LINES);
    for (int i = 0; i < count; i++) {
        pf_wall_motion_advance(&motion, times[i]);
        pf_json_open(out, NULL, '[', PF_JSON_ONE_LINE);
        for (int32_t index = 0; index < spec->wall_count; index++)
            if (i == 0 || pf_wall_changes(&motion, index))
                add_pose(out, apparatus, index);
            else
                pf_json_literal(out, NULL, "0");
        pf_json_close(out, ']');
    }
    pf_json_close(out, ']');
    pf_wall_motion_close(&motion);
}
