#include "host/results/report/wall_outlines.h"

#include <stdlib.h>

#include "host/base/buffer.h"
#include "host/results/report/data.h"
#include "host/results/report/wall_motion.h"
#include "host/results/slice/wall_section.h"

enum { PIXELS = 640 }; /* along the longer side */

static void add_path(pf_json_writer *out, const pf_wall_section *section, int height) {
    float distances[PIXELS + 1];
    pf_buffer path = {0};
    pf_buffer_add(&path, "");
    for (int y = 0; y < height; y++) {
        pf_section_row(section, y, distances);
        distances[section->width] = INFINITY;
        for (int x = 0, first = 0; x <= section->width; x++) {
            if (distances[x] < 0.8F) continue;
            if (x > first) pf_buffer_format(&path, "M%d %dh%d", first, y, x - first);
            first = x + 1;
        }
    }
    char *text = pf_buffer_finish(&path);
    out->buffer.failed |= !text;
    pf_json_string(out, NULL, text ? text : "");
    free(text);
}

void pf_add_wall_outlines(pf_json_writer *out, const char *folder, pf_case *spec, pf_plane plane,
                          const double *times, int count, pf_warnings *warnings) {
    pf_wall_motion motion;
    if (!spec->wall_count || !pf_wall_motion_open(&motion, folder, spec, warnings)) return;
    const pf_apparatus *apparatus = &motion.model.apparatus;
    const double width = pf_at(spec->domain.size, plane.right),
                 height = pf_at(spec->domain.size, plane.up),
                 pixel = pf_max(width, height) / PIXELS;
    const pf_wall_section section = {apparatus, apparatus->walls.states, plane, pixel,
                                     (int)round(width / pixel)};
    bool changes = false;
    for (int i = 0; i < spec->wall_count; i++) changes |= pf_wall_changes(&motion, i);
    pf_json_open(out, "walls", '{', PF_JSON_LINES);
    pf_add_number(out, "pixel", pixel);
    pf_json_open(out, "paths", '[', PF_JSON_LINES);
    for (int i = 0; i < (changes ? count : 1); i++) {
        pf_wall_motion_advance(&motion, times[i]);
        add_path(out, &section, (int)round(height / pixel));
    }
    pf_json_close(out, ']');
    pf_json_close(out, '}');
    pf_wall_motion_close(&motion);
}
