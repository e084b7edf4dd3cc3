#include "host/results/output/snapshots.h"

#include <stdlib.h>

#include "host/results/output/folder.h"
#include "host/solver/sim/frozen.h"

bool pf_snapshots_prepare(pf_snapshots *snapshots, const pf_sim *sim, bool aside, pf_error *error) {
    if (aside) snapshots->frozen = pf_frozen_create(sim);
    snapshots->meshes = pf_mesh_shapes(sim, error);
    return snapshots->meshes != NULL;
}

static bool path_of(pf_path *path, const pf_snapshots *snapshots, const char *stem, int number,
                    pf_error *error) {
    return pf_path_join(path, snapshots->folder, pf_name_snapshot(stem, number).text, error);
}

/* Each file is whole before the index names it, so an interrupted run leaves a valid series. */
static bool write_last(const pf_snapshots *snapshots, pf_sim *sim, pf_error *error) {
    const int number = snapshots->count - 1;
    pf_path path;
    if (sim->spec.fluid.present && !(path_of(&path, snapshots, "fluid", number, error) &&
                                     pf_write_vtk_fields(path.text, sim, error)))
        return false;
    return path_of(&path, snapshots, "particles", number, error) &&
           pf_write_vtk_particles(path.text, sim, snapshots->meshes, error) &&
           pf_write_vtk_series(snapshots->folder, snapshots->list, snapshots->count, error);
}

static void *write_aside(void *context) {
    pf_snapshots *snapshots = context;
    write_last(snapshots, snapshots->frozen, &snapshots->failure);
    return NULL;
}

bool pf_snapshots_wait(pf_snapshots *snapshots, pf_error *error) {
    if (snapshots->busy) pthread_join(snapshots->thread, NULL);
    snapshots->busy = false;
    if (snapshots->failure.status == PF_OK) return true;
    *error = snapshots->failure;
    return false;
}

bool pf_snapshots_add(pf_snapshots *snapshots, pf_sim *sim, pf_error *error) {
    if (!pf_snapshots_wait(snapshots, error)) return false;
    pf_snapshot *list = realloc(snapshots->list, (snapshots->count + 1) * sizeof *list);
    if (!list) return pf_fail_memory(error);
    snapshots->list = list;
    list[snapshots->count++] = (pf_snapshot){pf_sim_time(sim), !sim->spec.fluid.present, false};
    if (snapshots->frozen) {
        if (!pf_sim_freeze(sim, snapshots->frozen, error)) return false;
        snapshots->busy = pthread_create(&snapshots->thread, NULL, write_aside, snapshots) == 0;
    }
    return snapshots->busy || write_last(snapshots, sim, error);
}

bool pf_snapshots_sync(pf_snapshots *snapshots, pf_error *error) {
    if (!pf_snapshots_wait(snapshots, error)) return false;
    for (pf_path path; snapshots->synced_count < snapshots->count; snapshots->synced_count++)
        if (!path_of(&path, snapshots, "fluid", snapshots->synced_count, error) ||
            !pf_sync_path(path.text, error) ||
            !path_of(&path, snapshots, "particles", snapshots->synced_count, error) ||
            !pf_sync_path(path.text, error))
            return false;
    return true;
}

static bool is_later(const char *name, const void *count) {
    const int number = pf_file_number(name, "fluid_", ".vtk"),
              other = pf_file_number(name, "particles_", ".vtk");
    return (number > other ? number : other) >= *(const int *)count;
}

bool pf_snapshots_cut_back(pf_snapshots *snapshots, pf_error *error) {
    const char *folder = snapshots->folder;
    for (int i = 0; i < snapshots->count; i++) {
        pf_snapshot *snapshot = &snapshots->list[i];
        snapshot->lacks_fluid = !pf_file_exists(folder, pf_name_snapshot("fluid", i).text);
        snapshot->lacks_particles = !pf_file_exists(folder, pf_name_snapshot("particles", i).text);
    }
    snapshots->synced_count = snapshots->count;
    return pf_write_vtk_series(folder, snapshots->list, snapshots->count, error) &&
           pf_remove_files(folder, is_later, &snapshots->count, error);
}

void pf_snapshots_close(pf_snapshots *snapshots, const pf_sim *sim) {
    pf_error reported_before;
    pf_snapshots_wait(snapshots, &reported_before);
    pf_frozen_destroy(snapshots->frozen);
    pf_free_shape_meshes(snapshots->meshes, sim);
    free(snapshots->list);
}
