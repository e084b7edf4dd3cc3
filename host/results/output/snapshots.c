#include "host/results/output/snapshots.h"

#include <stdlib.h>

#include "host/results/output/folder.h"
#include "host/solver/sim/frozen.h"

bool pf_snapshots_prepare(pf_snapshots *snapshots, const pf_sim *sim, bool aside, pf_error *error) {
    if (aside && pf_selects_every_cell(sim)) snapshots->frozen = pf_frozen_create(sim);
    snapshots->meshes = pf_mesh_shapes(sim, error);
    return snapshots->meshes != NULL;
}

static bool path_of(pf_path *path, const pf_snapshots *snapshots, pf_snapshot_part part, int number,
                    pf_error *error) {
    return pf_path_join(path, snapshots->folder,
                        pf_name_snapshot(pf_snapshot_stem(part), number).text, error);
}

static pf_snapshot_part first_part(const pf_snapshots *snapshots) {
    return snapshots->of_contacts ? PF_CONTACTS_FILE : PF_FLUID_FILE;
}

static pf_snapshot_part end_part(const pf_snapshots *snapshots) {
    return snapshots->of_contacts ? PF_SNAPSHOT_PARTS : PF_CONTACTS_FILE;
}

static bool write_series(const pf_snapshots *snapshots, pf_error *error) {
    for (pf_snapshot_part part = first_part(snapshots); part < end_part(snapshots); part++)
        if (!pf_write_vtk_series(snapshots->folder, part, snapshots->list, snapshots->count, error))
            return false;
    return true;
}

/* Each file is whole before the index names it, so an interrupted run leaves a valid series. */
static bool write_last(const pf_snapshots *snapshots, pf_sim *sim, pf_error *error) {
    const int number = snapshots->count - 1;
    pf_path path;
    if (sim->spec.fluid.present && !(path_of(&path, snapshots, PF_FLUID_FILE, number, error) &&
                                     pf_write_vtk_fields(path.text, sim, error)))
        return false;
    for (pf_snapshot_part part = PF_WALLS_FILE; part <= PF_STILL_WALLS_FILE; part++)
        if (snapshots->list[number].parts >> part & 1 &&
            !(path_of(&path, snapshots, part, number, error) &&
              pf_write_vtk_walls(path.text, sim, part == PF_STILL_WALLS_FILE, error)))
            return false;
    return path_of(&path, snapshots, PF_PARTICLES_FILE, number, error) &&
           pf_write_vtk_particles(path.text, sim, snapshots->meshes, error) &&
           write_series(snapshots, error);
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

/* Walls that never change are written once. */
static int32_t parts_of(const pf_sim *sim, int number) {
    int32_t parts = sim->spec.fluid.present << PF_FLUID_FILE | 1 << PF_PARTICLES_FILE;
    for (int32_t i = 0; i < sim->spec.wall_count; i++)
        parts |= pf_looks_still(sim, i) ? (number == 0) << PF_STILL_WALLS_FILE : 1 << PF_WALLS_FILE;
    return parts;
}

static bool extend_list(pf_snapshots *snapshots, const pf_sim *sim, int32_t parts,
                        pf_error *error) {
    pf_snapshot *list = realloc(snapshots->list, (snapshots->count + 1) * sizeof *list);
    if (!list) return pf_fail_memory(error);
    snapshots->list = list;
    list[snapshots->count++] = (pf_snapshot){pf_sim_time(sim), parts};
    return true;
}

bool pf_snapshots_add_contacts(pf_snapshots *snapshots, const pf_sim *sim, const pf_touch *touches,
                               int32_t count, pf_error *error) {
    pf_path path;
    return path_of(&path, snapshots, PF_CONTACTS_FILE, snapshots->count, error) &&
           pf_write_vtk_contacts(path.text, sim, touches, count, error) &&
           extend_list(snapshots, sim, 1 << PF_CONTACTS_FILE, error) &&
           write_series(snapshots, error);
}

bool pf_snapshots_add(pf_snapshots *snapshots, pf_sim *sim, pf_error *error) {
    if (!pf_snapshots_wait(snapshots, error) ||
        !extend_list(snapshots, sim, parts_of(sim, snapshots->count), error))
        return false;
    if (snapshots->frozen) {
        if (!pf_sim_freeze(sim, snapshots->frozen, error)) return false;
        snapshots->busy = pthread_create(&snapshots->thread, NULL, write_aside, snapshots) == 0;
    }
    return snapshots->busy || write_last(snapshots, sim, error);
}

bool pf_snapshots_sync(pf_snapshots *snapshots, pf_error *error) {
    if (!pf_snapshots_wait(snapshots, error)) return false;
    for (pf_path path; snapshots->synced_count < snapshots->count; snapshots->synced_count++)
        for (pf_snapshot_part part = first_part(snapshots); part < end_part(snapshots); part++)
            if (!path_of(&path, snapshots, part, snapshots->synced_count, error) ||
                !pf_sync_path(path.text, error))
                return false;
    return true;
}

static bool is_later(const char *name, const void *context) {
    const pf_snapshots *snapshots = context;
    bool later = false;
    for (pf_snapshot_part part = first_part(snapshots); part < end_part(snapshots); part++) {
        char prefix[16];
        snprintf(prefix, sizeof prefix, "%s_", pf_snapshot_stem(part));
        later |= pf_file_number(name, prefix, ".vtk") >= snapshots->count;
    }
    return later;
}

bool pf_snapshots_cut_back(pf_snapshots *snapshots, pf_error *error) {
    const char *folder = snapshots->folder;
    for (int i = 0; i < snapshots->count; i++)
        for (pf_snapshot_part part = first_part(snapshots); part < end_part(snapshots); part++)
            snapshots->list[i].parts |=
                pf_file_exists(folder, pf_name_snapshot(pf_snapshot_stem(part), i).text) << part;
    snapshots->synced_count = snapshots->count;
    return write_series(snapshots, error) && pf_remove_files(folder, is_later, snapshots, error);
}

void pf_snapshots_close(pf_snapshots *snapshots, const pf_sim *sim) {
    pf_error reported_before;
    pf_snapshots_wait(snapshots, &reported_before);
    pf_frozen_destroy(snapshots->frozen);
    pf_free_shape_meshes(snapshots->meshes, sim);
    free(snapshots->list);
}
