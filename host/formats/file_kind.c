#include "host/formats/file_kind.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "host/formats/archive.h"

enum { NO_READER = -1, HEAD_BYTES = 1024 };

static const char *const wanted_names[] = {"a case", "a shape file", "a particle file", "a mesh"};

static const char mesh_use[] = "Make a shape file of it with `pebbleflow fit`, and name that as a "
                               "shape's \"file\"",
                  particles_use[] = "Name it as \"file\" in an entry of a case's \"particles\"",
                  vtk_use[] = "Open it in ParaView. Its points, saved from there as CSV, are a "
                              "particle file",
                  unpack[] = "Unpack it, or pack it with gzip instead";

/* What a file starts with counts before how its name ends. */
static const struct {
    const char *start, *ending;
    int kind;
    const char *name, *use;
} signs[] = {
    {PF_ARCHIVE_MAGIC, NULL, NO_READER, "a checkpoint",
     "To go on from it, give its run's case.json to `pebbleflow run`, with --resume and -o set to "
     "that folder. The run's particles.csv is a particle file"},
    {"ITEM:", NULL, PF_FILE_PARTICLES, "a LAMMPS dump", particles_use},
    {"LAMMPS data", NULL, PF_FILE_PARTICLES, "a LAMMPS data file", particles_use},
    {"LammpS RestartT", NULL, NO_READER, "a LAMMPS restart file", "Convert it with write_data"},
    {"# vtk DataFile", NULL, NO_READER, "a VTK file", vtk_use},
    {"<VTKFile", NULL, NO_READER, "a VTK file", vtk_use},
    {"BZh", NULL, NO_READER, "packed with bzip2", unpack},
    {"\xfd"
     "7zXZ",
     NULL, NO_READER, "packed with xz", unpack},
    {"\x28\xb5\x2f\xfd", NULL, NO_READER, "packed with zstd", unpack},
    {"\x89HDF", NULL, NO_READER, "an HDF5 file", "Save its table as CSV"},
    {"\x93NUMPY", NULL, NO_READER, "a NumPy array", "Save it with numpy.savetxt"},
    {"PAR1", NULL, NO_READER, "a Parquet file", "Save its table as CSV"},
    {"ply", NULL, PF_FILE_MESH, "a mesh", mesh_use},
    {NULL, ".stl", PF_FILE_MESH, "a mesh", mesh_use},
    {NULL, ".obj", PF_FILE_MESH, "a mesh", mesh_use},
    {NULL, ".off", PF_FILE_MESH, "a mesh", mesh_use},
    {NULL, ".vtu", NO_READER, "a VTK file", vtk_use},
    {NULL, ".vtp", NO_READER, "a VTK file", vtk_use},
    {NULL, ".bin", NO_READER, "a binary file", "For a LAMMPS dump, convert it with binary2txt"},
    {NULL, ".csv", PF_FILE_PARTICLES, "a table", particles_use},
    {NULL, ".data", PF_FILE_PARTICLES, "a LAMMPS data file", particles_use}};

/* A pipe cannot be read a second time. */
static bool read_head(const char *path, char head[HEAD_BYTES]) {
    struct stat found;
    FILE *stream = stat(path, &found) == 0 && S_ISREG(found.st_mode) ? fopen(path, "rb") : NULL;
    if (!stream) return false;
    head[fread(head, 1, HEAD_BYTES - 1, stream)] = '\0';
    fclose(stream);
    return true;
}

static bool ends_with(const char *path, const char *ending) {
    const size_t length = strlen(path), tail = strlen(ending);
    return length > tail && strcasecmp(path + length - tail, ending) == 0;
}

static void blame(const char *path, const char *found, pf_file_kind wanted, const char *use,
                  pf_error *error) {
    pf_error_set(error, PF_ERROR_INPUT, "%s is %s, not %s. %s", path, found, wanted_names[wanted],
                 use);
}

void pf_name_wrong_kind(const char *path, pf_file_kind wanted, pf_error *error) {
    char head[HEAD_BYTES];
    if (error->status != PF_ERROR_INPUT || !read_head(path, head)) return;
    if (head[strspn(head, " \t\r\n")] == '{') {
        const bool is_case = strstr(head, "\"domain\"") != NULL;
        if (is_case && wanted != PF_FILE_CASE)
            blame(path, "a case", wanted, "Give it to `pebbleflow run`", error);
        else if (wanted == PF_FILE_PARTICLES || wanted == PF_FILE_MESH)
            blame(path, "JSON", wanted, "A shape file goes in a shape's \"file\"", error);
        return;
    }
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++) {
        if (signs[i].start ? strncmp(head, signs[i].start, strlen(signs[i].start)) != 0
                           : !ends_with(path, signs[i].ending))
            continue;
        if (signs[i].kind != (int)wanted) blame(path, signs[i].name, wanted, signs[i].use, error);
        return;
    }
}
