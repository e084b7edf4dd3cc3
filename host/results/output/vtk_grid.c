/* The fields go out a batch of cells at a time, each array to its own place in the file, so a file
   takes no memory in proportion to the lattice. */
#include "host/results/output/vtk_grid.h"

#include <errno.h>
#include <stdlib.h>

#include "host/base/numbers.h"
#include "host/case/output.h"
#include "host/results/output/vtk.h"

typedef struct {
    int count;
    void *values[PF_MOST_GRID_ARRAYS];
    int64_t starts[PF_MOST_GRID_ARRAYS]; /* in the file */
    int cell_bytes[PF_MOST_GRID_ARRAYS];
} arrays;

static void write_geometry(FILE *stream, const pf_sim *sim, const char *title,
                           const pf_cell_selection *cells) {
    const double dx = sim->model.units.length, spacing = cells->stride * dx;
    const pf_vec first = pf_add_scaled(
        pf_sim_origin(sim), dx / 2,
        pf_v(2 * cells->first[0] + 1, 2 * cells->first[1] + 1, 2 * cells->first[2] + 1));
    char text[512];
    pf_format(
        text, sizeof text,
        "# vtk DataFile Version 3.0\n%s\nBINARY\nDATASET STRUCTURED_POINTS\n"
        "DIMENSIONS %d %d %d\nORIGIN %.15g %.15g %.15g\nSPACING %.15g %.15g %.15g\nPOINT_DATA %lld",
        title, cells->count[0], cells->count[1], cells->count[2], first.x, first.y, first.z,
        spacing, spacing, spacing, (long long)pf_selected_count(cells));
    fputs(text, stream);
}

/* Writes the text around the arrays, and notes where each starts. */
static bool write_frame(FILE *stream, const pf_grid_file *layout, int64_t points, arrays *out) {
    for (int i = 0; i < out->count; i++) {
        const char *name = layout->arrays[i].name;
        if (i == 0) fprintf(stream, "\nVECTORS %s float\n", name);
        if (i == 1) fprintf(stream, "\nSCALARS %s float 1\nLOOKUP_TABLE default\n", name);
        if (i == 2) fprintf(stream, "\nFIELD %s %d", layout->field, out->count - 2);
        if (i >= 2)
            fprintf(stream, "\n%s %d %lld %s\n", name, layout->arrays[i].components,
                    (long long)points, layout->arrays[i].bytes ? "unsigned_char" : "float");
        out->starts[i] = ftello(stream);
        if (fseeko(stream, out->cell_bytes[i] * points, SEEK_CUR) != 0) return false;
    }
    return fputc('\n', stream) != EOF;
}

static bool write_arrays(pf_new_file *file, pf_sim *sim, const pf_grid_file *layout, arrays *out,
                         pf_error *error) {
    const pf_cell_selection cells = pf_selected_cells(&sim->spec);
    const int64_t points = pf_selected_count(&cells);
    write_geometry(file->stream, sim, layout->title, &cells);
    if (!write_frame(file->stream, layout, points, out))
        return pf_fail_write(error, file->path.text, errno);
    for (int64_t first = 0; first < points; first += PF_SAMPLE_CELLS) {
        const size_t count = pf_next_batch(points - first);
        if (!layout->read(sim, first, (int32_t)count, out->values, error)) return false;
        for (int i = 0; i < out->count; i++) {
            if (!layout->arrays[i].bytes)
                pf_to_big_endian(out->values[i], layout->arrays[i].components * count);
            if (fseeko(file->stream, out->starts[i] + first * out->cell_bytes[i], SEEK_SET) != 0 ||
                fwrite(out->values[i], out->cell_bytes[i], count, file->stream) != count)
                return pf_fail_write(error, file->path.text, errno);
        }
    }
    return true;
}

bool pf_write_vtk_grid(const char *path, pf_sim *sim, const pf_grid_file *layout, pf_error *error) {
    arrays out = {0};
    bool ok = true;
    for (int i = 0; ok && layout->arrays[i].name; i++, out.count++) {
        out.cell_bytes[i] = layout->arrays[i].components * (layout->arrays[i].bytes ? 1 : 4);
        out.values[i] = malloc((size_t)out.cell_bytes[i] * PF_SAMPLE_CELLS);
        ok = out.values[i] || pf_fail_memory(error);
    }
    if (ok) {
        pf_new_file file;
        ok = pf_new_file_open(&file, path, error) &&
             write_arrays(&file, sim, layout, &out, error) &&
             pf_new_file_commit(&file, false, error);
        pf_new_file_discard(&file);
    }
    for (int i = 0; i < out.count; i++) free(out.values[i]);
    return ok;
}
