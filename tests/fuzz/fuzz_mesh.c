/* The input is a mesh file. It goes through the project's own code: the checks before the importer,
   and, read as raw triangles on a coarse grid, the repair. */
#include <stdlib.h>
#include <string.h>

#include "host/formats/meshes/mesh_format.h"
#include "host/geometry/fit/mesh_repair.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void try_checks(const uint8_t *data, size_t size) {
    char *bytes = calloc(size + 1, 1);
    if (!bytes) abort();
    memcpy(bytes, data, size);
    const char *format = NULL;
    size_t prepared = size;
    pf_error error;
    if (pf_mesh_prepare(bytes, &prepared, &format, &error) && (!format || prepared > size + 1))
        abort();
    free(bytes);
}

/* In a closed mesh as many triangles run along an edge as run back. */
static bool is_closed(const pf_mesh *mesh) {
    uint64_t balance = 0;
    for (int i = 0; i < 3 * mesh->triangle_count; i++) {
        const uint64_t from = mesh->triangles[i / 3][i % 3],
                       to = mesh->triangles[i / 3][(i + 1) % 3];
        balance += from * from * from * to - to * to * to * from;
    }
    return balance == 0;
}

static void try_repair(const uint8_t *data, size_t size) {
    pf_mesh mesh = {.vertex_count = 64, .triangle_count = (int)(size / 3)};
    mesh.vertices = calloc(mesh.vertex_count, sizeof *mesh.vertices);
    mesh.triangles = calloc(mesh.triangle_count + 1, sizeof *mesh.triangles);
    if (!mesh.vertices || !mesh.triangles) abort();
    for (int v = 0; v < mesh.vertex_count; v++) mesh.vertices[v] = pf_v(v & 3, v >> 2 & 3, v >> 4);
    for (int i = 0; i < 3 * mesh.triangle_count; i++) mesh.triangles[i / 3][i % 3] = data[i] & 63;
    pf_error error;
    if (pf_mesh_repair(&mesh, NULL, &error) && !is_closed(&mesh)) abort();
    pf_mesh_destroy(&mesh);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    try_checks(data, size);
    try_repair(data, size);
    return 0;
}
