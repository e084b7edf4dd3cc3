/* Legacy binary VTK files, and the index that gives ParaView their times. */
#ifndef PF_RESULTS_OUTPUT_VTK_H
#define PF_RESULTS_OUTPUT_VTK_H

#include <endian.h>
#include <string.h>

#include "host/base/files.h"
#include "host/geometry/shape/shape.h"
#include "host/solver/checkpoint/ledger.h"
#include "host/solver/sim/contacts.h"

/* These two are of the cells that the case selects. The means need a sample. */
bool pf_write_vtk_fields(const char *path, pf_sim *sim, pf_error *error);
bool pf_write_vtk_means(const char *path, pf_sim *sim, pf_error *error);
bool pf_selects_every_cell(const pf_sim *sim);

bool pf_write_vtk_contacts(const char *path, const pf_sim *sim, const pf_touch *touches,
                           int32_t count, pf_error *error);

/* About how many triangles a particle gets: fewer where there are many particles. */
int pf_mesh_triangles(const pf_sim *sim);

/* A mesh for each shape of the case. NULL on failure. */
pf_mesh *pf_mesh_shapes(const pf_sim *sim, pf_error *error);
void pf_free_shape_meshes(pf_mesh *meshes, const pf_sim *sim);

/* POLYDATA of the particles' surfaces, with `velocity` on the points and `id` on the triangles. */
bool pf_write_vtk_particles(const char *path, pf_sim *sim, const pf_mesh *meshes, pf_error *error);

/* The same for the walls, with `wall` on the triangles: the index in the case. It takes either
   those that look the same all through the run, or the others. */
bool pf_write_vtk_walls(const char *path, pf_sim *sim, bool still, pf_error *error);
bool pf_looks_still(const pf_sim *sim, int32_t wall);

/* Starts such a file, up to its points. */
bool pf_open_surfaces(pf_new_file *file, const char *path, const char *subject, double time,
                      long long vertices, long long triangles, pf_error *error);

/* The stem of each kind of file in a snapshot. */
const char *pf_snapshot_stem(pf_snapshot_part part);

typedef struct {
    char text[32];
} pf_snapshot_name;

/* STEM_NNNNNN.vtk */
pf_snapshot_name pf_name_snapshot(const char *stem, int number);

/* FOLDER/STEM.vtk.series. One that would be empty is removed. */
bool pf_write_vtk_series(const char *folder, pf_snapshot_part part, const pf_snapshot *snapshots,
                         int count, pf_error *error);

/* The format is big-endian. This turns `count` words of four bytes in place. */
static inline void pf_to_big_endian(void *words, size_t count) {
    for (char *at = words; count > 0; count--, at += 4) {
        uint32_t word;
        memcpy(&word, at, 4);
        word = htobe32(word);
        memcpy(at, &word, 4);
    }
}

/* It leaves the words turned. */
static inline void pf_put_words(FILE *stream, void *words, size_t count) {
    pf_to_big_endian(words, count);
    fwrite_unlocked(words, 4, count, stream);
}

#endif
