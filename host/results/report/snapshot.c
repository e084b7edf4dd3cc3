#include "host/results/report/snapshot.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "host/base/numbers.h"
#include "host/results/output/vtk.h"

typedef struct {
    FILE *stream;
    const char *path;
    int64_t size;
    int64_t velocity, pressure, solid; /* where each array starts */
} vtk_file;

static bool fail_damaged(const vtk_file *file, pf_error *error) {
    return pf_fail(error, PF_ERROR_INPUT, "%s is damaged, or not from this run", file->path);
}

static bool open_file(vtk_file *file, const char *path, pf_error *error) {
    *file = (vtk_file){.stream = fopen(path, "rb"), .path = path};
    if (!file->stream)
        return pf_fail(error, PF_ERROR_INPUT, "cannot read %s: %s", path, strerror(errno));
    struct stat found;
    file->size = fstat(fileno(file->stream), &found) == 0 ? found.st_size : 0;
    return true;
}

enum { LINE = 320 };

/* Reads on to the end of the line that starts so, and gives the rest of it; NULL if none is near.
 */
static char *rest_of_line(const vtk_file *file, const char *start, char line[LINE]) {
    for (int i = 0; i < 16 && fgets(line, LINE, file->stream); i++)
        if (strncmp(line, start, strlen(start)) == 0) return line + strlen(start);
    return NULL;
}

/* The number after the start; -1 if there is no such line. */
static int64_t find_line(const vtk_file *file, const char *start) {
    char line[LINE];
    const char *rest = rest_of_line(file, start, line);
    return rest ? strtoll(rest, NULL, 10) : -1;
}

static bool find_vector(const vtk_file *file, const char *start, pf_vec *vector) {
    char line[LINE], *rest = rest_of_line(file, start, line);
    double parts[3];
    if (!rest) return false;
    const locale_t previous = pf_enter_c_locale();
    for (int axis = 0; axis < 3; axis++) parts[axis] = strtod(rest, &rest);
    pf_leave_c_locale(previous);
    *vector = pf_from(parts);
    return isfinite(pf_norm(*vector));
}

static bool find_array(const vtk_file *file, const char *heading, int64_t bytes, int64_t *start) {
    if (find_line(file, heading) < 0) return false;
    *start = ftello(file->stream);
    return *start + bytes <= file->size && fseeko(file->stream, bytes, SEEK_CUR) == 0;
}

/* Turning words to big-endian and back is the same thing. */
static bool read_words(const vtk_file *file, void *words, size_t count) {
    if (fread(words, 4, count, file->stream) != count) return false;
    pf_to_big_endian(words, count);
    return true;
}

static bool read_fields(void *context, int32_t first, int32_t count, float *velocity,
                        float *pressure, uint8_t *solid, pf_error *error) {
    const vtk_file *file = context;
    return (fseeko(file->stream, file->velocity + 12 * (int64_t)first, SEEK_SET) == 0 &&
            read_words(file, velocity, 3 * (size_t)count) &&
            fseeko(file->stream, file->pressure + 4 * (int64_t)first, SEEK_SET) == 0 &&
            read_words(file, pressure, count) &&
            fseeko(file->stream, file->solid + first, SEEK_SET) == 0 &&
            fread(solid, 1, count, file->stream) == (size_t)count) ||
           fail_damaged(file, error);
}

bool pf_read_vtk_slice(pf_slice *slice, pf_vec *travel, const char *path, const pf_cover *home,
                       pf_plane plane, pf_error *error) {
    *slice = (pf_slice){0};
    vtk_file file;
    if (!open_file(&file, path, error)) return false;
    const pf_vec counts = pf_v(home->counts[0], home->counts[1], home->counts[2]);
    const int64_t points = llround(counts.x * counts.y * counts.z);
    pf_vec first = home->first;
    const bool whole = find_vector(&file, "ORIGIN", &first) &&
                       find_line(&file, "POINT_DATA") == points &&
                       find_array(&file, "VECTORS velocity", 12 * points, &file.velocity) &&
                       find_array(&file, "LOOKUP_TABLE", 4 * points, &file.pressure) &&
                       find_array(&file, "solid", points, &file.solid);
    /* A box of its own, with a cell around each point. */
    const pf_case_domain sampled = {.size = pf_scale(home->spacing, counts), .dx = home->spacing};
    plane.position -= pf_at(home->first, plane.normal) - home->spacing / 2;
    *travel = pf_sub(first, home->first);
    const bool ok =
        whole ? pf_slice_take(slice, &sampled, plane, (pf_field_source){read_fields, &file}, error)
              : fail_damaged(&file, error);
    fclose(file.stream);
    return ok;
}

static bool read_vertices(const vtk_file *file, pf_mesh *mesh, pf_error *error) {
    const int64_t count = find_line(file, "POINTS");
    if (count < 0 || count > file->size / 12 || count > INT32_MAX) return fail_damaged(file, error);
    mesh->vertices = calloc(count + 1, sizeof *mesh->vertices);
    if (!mesh->vertices) return pf_fail_memory(error);
    for (float x[3]; mesh->vertex_count < count;) {
        if (!read_words(file, x, 3) || !isfinite(x[0] + x[1] + x[2]))
            return fail_damaged(file, error);
        mesh->vertices[mesh->vertex_count++] = pf_v(x[0], x[1], x[2]);
    }
    return true;
}

static bool read_triangles(const vtk_file *file, pf_mesh *mesh, pf_error *error) {
    const int64_t count = find_line(file, "POLYGONS");
    if (count < 0 || count > file->size / 16 || count > INT32_MAX) return fail_damaged(file, error);
    mesh->triangles = calloc(count + 1, sizeof *mesh->triangles);
    if (!mesh->triangles) return pf_fail_memory(error);
    for (int32_t words[4]; mesh->triangle_count < count; mesh->triangle_count++) {
        if (!read_words(file, words, 4) || words[0] != 3) return fail_damaged(file, error);
        for (int k = 1; k < 4; k++) {
            if (words[k] < 0 || words[k] >= mesh->vertex_count) return fail_damaged(file, error);
            mesh->triangles[mesh->triangle_count][k - 1] = words[k];
        }
    }
    return true;
}

bool pf_read_vtk_surfaces(pf_mesh *mesh, const char *path, pf_error *error) {
    *mesh = (pf_mesh){0};
    vtk_file file;
    if (!open_file(&file, path, error)) return false;
    const bool ok = read_vertices(&file, mesh, error) &&
                    (mesh->vertex_count == 0 || read_triangles(&file, mesh, error));
    fclose(file.stream);
    return ok;
}
