#include <stdlib.h>

#include "host/case/output.h"
#include "host/formats/json_file.h"
#include "host/formats/png.h"
#include "host/results/output/folder.h"
#include "host/results/output/vtk.h"
#include "host/results/report/data.h"
#include "host/results/report/snapshot.h"
#include "host/results/report/wall_outlines.h"
#include "host/results/slice/palette.h"

enum {
    FEWEST_FRAMES = 12,
    MOST_FRAMES = 120,
    CELL_BUDGET = 6000000, /* over all frames */
    OUTLINE_UNITS = 8000   /* along the longer side */
};

typedef struct {
    double time;
    pf_slice slice;
    char *outlines;
} frame;

typedef struct {
    const char *folder;
    const pf_case *spec;
    pf_plane plane;
    pf_cover cover; /* before the box has travelled */
    double unit;    /* of the outlines, m */
    int count;
    frame frames[MOST_FRAMES];
} film;

static bool read_frame(const film *f, int number, frame *out, pf_error *error) {
    pf_path path;
    pf_mesh mesh = {0};
    pf_vec origin = pf_zero();
    const bool ok =
        (!f->spec->fluid.present ||
         (pf_path_join(&path, f->folder, pf_name_snapshot("fluid", number).text, error) &&
          pf_read_vtk_slice(&out->slice, &origin, path.text, &f->cover, f->plane, error))) &&
        pf_path_join(&path, f->folder, pf_name_snapshot("particles", number).text, error) &&
        pf_read_vtk_surfaces(&mesh, path.text, error);
    for (int v = 0; v < mesh.vertex_count; v++) mesh.vertices[v] = pf_sub(mesh.vertices[v], origin);
    out->outlines = ok ? pf_trace_outlines(&mesh, &f->spec->domain, f->plane, f->unit) : NULL;
    pf_mesh_destroy(&mesh);
    if (!out->outlines) pf_slice_destroy(&out->slice);
    return ok && (out->outlines || pf_fail_memory(error));
}

/* A plane that misses the cells that the snapshots hold goes to the middle of those. */
static void find_cover(film *f) {
    const pf_cell_selection cells = pf_selected_cells(f->spec);
    const double dx = f->spec->domain.dx;
    const int normal = f->plane.normal;
    f->cover = (pf_cover){.spacing = cells.stride * dx,
                          .counts = {cells.count[0], cells.count[1], cells.count[2]}};
    f->cover.first =
        pf_scale(dx, pf_v(cells.first[0] + 0.5, cells.first[1] + 0.5, cells.first[2] + 0.5));
    const double half = 0.5 * f->cover.spacing * (cells.count[normal] - 1),
                 middle = pf_at(f->cover.first, normal) + half;
    if (fabs(f->plane.position - middle) > (half + 0.5 * f->cover.spacing) * (1 + 1e-9))
        f->plane.position = middle;
}

static void read_frames(film *f, const cJSON *files, pf_warnings *warnings) {
    pf_error cause;
    if (f->spec->fluid.present) find_cover(f);
    const double cells =
        pf_max((double)f->cover.counts[f->plane.right] * f->cover.counts[f->plane.up], 1);
    const pf_selection chosen = pf_selection_of(
        cJSON_GetArraySize(files), (int)pf_clamp(CELL_BUDGET / cells, FEWEST_FRAMES, MOST_FRAMES));
    for (int i = 0; i < chosen.count; i++) {
        const cJSON *file = cJSON_GetArrayItem(files, pf_selected(chosen, i));
        const int number = pf_file_number(pf_text_in(file, "name"), "particles_", ".vtk");
        frame *next = &f->frames[f->count];
        next->time = pf_number_in(file, "time");
        if (number < 0 || !isfinite(next->time))
            pf_error_set(&cause, PF_ERROR_INPUT, "particles.vtk.series lacks a name or a time");
        else
            f->count += read_frame(f, number, next, &cause);
    }
    if (f->count < chosen.count)
        pf_warn(warnings, "%d of %d frames are left out: %s", chosen.count - f->count, chosen.count,
                cause.message);
}

static int ascending(const void *first, const void *second) {
    const float a = *(const float *)first, b = *(const float *)second;
    return (a > b) - (a < b);
}

/* One scale for all frames. Pressure and vorticity spike at an impact, so a typical frame sets
   theirs. */
static double limit_of(const film *f, pf_slice_field field) {
    const pf_case_slice *wish = &f->spec->output.slice;
    if (field == wish->field && pf_is_set(wish->limit)) return wish->limit;
    float largest[MOST_FRAMES];
    for (int i = 0; i < f->count; i++) largest[i] = f->frames[i].slice.largest[field];
    qsort(largest, f->count, sizeof *largest, ascending);
    const float typical = largest[3 * f->count / 4];
    return pf_round_limit(pf_label_of(field).has_sign && typical > 0 ? typical
                                                                     : largest[f->count - 1]);
}

/* A pixel for each cell; the browser smooths it. */
static void add_image(pf_json_writer *out, const pf_slice *slice, pf_slice_field field,
                      const pf_palette *palette, double limit) {
    uint8_t *shades = malloc((size_t)slice->width * slice->height);
    for (int y = 0; shades && y < slice->height; y++)
        for (int x = 0; x < slice->width; x++)
            shades[(slice->height - 1 - y) * slice->width + x] =
                pf_shade_of(palette, slice->fields[field][y * slice->width + x], limit);
    pf_png png = {0};
    pf_error ignored;
    out->buffer.failed |= !shades || !pf_png_encode(&png, shades, slice->width, slice->height,
                                                    palette->shades, PF_SHADES, &ignored);
    pf_add_png(out, NULL, png.bytes, png.size);
    free(png.bytes);
    free(shades);
}

static void add_field(pf_json_writer *out, const film *f, pf_slice_field field) {
    const pf_field_label label = pf_label_of(field);
    const pf_palette palette = pf_palette_of(label.has_sign);
    const double limit = limit_of(f, field);
    pf_json_open(out, NULL, '{', PF_JSON_LINES);
    pf_json_string(out, "name", label.name);
    pf_json_string(out, "unit", label.unit);
    pf_add_number(out, "from", label.has_sign ? -limit : 0);
    pf_add_number(out, "to", limit);
    pf_png bar;
    pf_error ignored;
    out->buffer.failed |= !pf_png_encode(&bar, palette.shades, PF_SHADES, 1, NULL, 0, &ignored);
    pf_add_png(out, "bar", bar.bytes, bar.size);
    free(bar.bytes);
    pf_json_open(out, "images", '[', PF_JSON_LINES);
    for (int i = 0; i < f->count; i++) add_image(out, &f->frames[i].slice, field, &palette, limit);
    pf_json_close(out, ']');
    pf_json_close(out, '}');
}

/* What the images cover, m: the left, the bottom, the width and the height. */
static void add_cover(pf_json_writer *out, const film *f) {
    const pf_cover *s = &f->cover;
    const double cover[] = {pf_at(s->first, f->plane.right) - s->spacing / 2,
                            pf_at(s->first, f->plane.up) - s->spacing / 2,
                            s->spacing * s->counts[f->plane.right],
                            s->spacing * s->counts[f->plane.up]};
    pf_add_column(out, "cover", cover, sizeof *cover, pf_selection_of(4, 4));
}

static void add_film(pf_json_writer *out, const film *f) {
    pf_json_open(out, "film", '{', PF_JSON_LINES);
    pf_add_number(out, "unit", f->unit);
    if (f->spec->fluid.present) add_cover(out, f);
    pf_add_column(out, "time", &f->frames->time, sizeof(frame),
                  pf_selection_of(f->count, f->count));
    pf_json_open(out, "outlines", '[', PF_JSON_LINES);
    for (int i = 0; i < f->count; i++) pf_json_string(out, NULL, f->frames[i].outlines);
    pf_json_close(out, ']');
    pf_json_open(out, "fields", '[', PF_JSON_LINES);
    for (pf_slice_field field = 0; f->spec->fluid.present && field < PF_SLICE_FIELDS; field++)
        add_field(out, f, field);
    pf_json_close(out, ']');
    pf_json_close(out, '}');
}

void pf_add_frames(pf_json_writer *out, const char *folder, pf_case *spec, pf_warnings *warnings) {
    film f = {.folder = folder, .spec = spec, .plane = pf_plane_of(spec)};
    const pf_vec size = spec->domain.size;
    f.unit = pf_max(pf_at(size, f.plane.right), pf_at(size, f.plane.up)) / OUTLINE_UNITS;
    if (spec->output.fields_every > 0) {
        pf_error cause;
        cJSON *series = pf_load_json(folder, "particles.vtk.series", &cause);
        if (!series)
            pf_warn(warnings, "the VTK files are left out: %s", cause.message);
        else
            read_frames(&f, pf_member(series, "files"), warnings);
        cJSON_Delete(series);
    }
    pf_json_open(out, "plane", '{', PF_JSON_ONE_LINE);
    pf_add_number(out, "normal", f.plane.normal);
    pf_add_number(out, "right", f.plane.right);
    pf_add_number(out, "up", f.plane.up);
    pf_add_number(out, "position", f.plane.position);
    pf_json_close(out, '}');
    if (f.count > 0) {
        double times[MOST_FRAMES];
        for (int i = 0; i < f.count; i++) times[i] = f.frames[i].time;
        add_film(out, &f);
        pf_add_wall_outlines(out, folder, spec, f.plane, times, f.count, warnings);
    } else {
        pf_add_pictures(out, folder, warnings);
    }
    for (int i = 0; i < f.count; i++) {
        pf_slice_destroy(&f.frames[i].slice);
        free(f.frames[i].outlines);
    }
}
