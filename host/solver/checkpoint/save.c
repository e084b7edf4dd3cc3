#include <stdlib.h>
#include <string.h>

#include "host/case/to_json.h"
#include "host/solver/checkpoint/averages.h"
#include "host/solver/checkpoint/checkpoint.h"
#include "host/solver/checkpoint/saved_state.h"
#include "host/solver/checkpoint/set_values.h"
#include "host/solver/sim/faults.h"
#include "host/solver/sim/totals.h"
#include "kernels/fluid/transfer.h"

static bool save_array(pf_archive_writer *out, pf_sim *sim, const pf_record *record,
                       const void *on_device, size_t count, pf_error *error) {
    void *items = calloc(count + 1, record->size);
    if (!items) return pf_fail_memory(error);
    const bool ok = pf_download(&sim->device, items, on_device, count * record->size, error);
    if (ok) pf_write_records(out, record, items, count);
    free(items);
    return ok;
}

static bool save_particles(pf_archive_writer *out, pf_sim *sim, pf_error *error) {
    const pf_grains *grains = &sim->device.world.grains;
    const pf_coupling *coupling = &sim->device.world.coupling;
    pf_archive_begin(out, PF_SKIN_BLOCK, "f8", 1, 1);
    pf_archive_put(out, &grains->neighbours.skin, sizeof grains->neighbours.skin);
    if (!save_array(out, sim, &pf_particle_record, grains->particles, grains->count, error) ||
        !save_array(out, sim, &pf_pair_record, grains->neighbours.pairs, sim->device.pair_count,
                    error))
        return false;
    if (coupling->swept &&
        !save_array(out, sim, &pf_swept_record, coupling->swept, grains->count, error))
        return false;
    return !sim->spec.fluid.present ||
           (save_array(out, sim, &pf_placement_record, coupling->placements[pf_sim_parity(sim)],
                       grains->count, error) &&
            save_array(out, sim, &pf_turned_point_record, coupling->points,
                       sim->model.turned_point_count, error));
}

/* Each under the name that the case has for it, a triangle a row. */
static void save_meshes(pf_archive_writer *out, const pf_case *spec) {
    for (const pf_case_wall *wall = spec->walls; wall < spec->walls + spec->wall_count; wall++) {
        bool saved = !wall->mesh;
        for (const pf_case_wall *other = spec->walls; other < wall && !saved; other++)
            saved = other->mesh && strcmp(other->mesh, wall->mesh) == 0;
        if (saved) continue;
        pf_archive_begin(out, wall->mesh, "f4", 9, wall->triangles.triangle_count);
        for (int t = 0; t < wall->triangles.triangle_count; t++) {
            pf_float3 corners[3];
            for (int k = 0; k < 3; k++)
                corners[k] = pf_narrow(pf_mesh_corner(&wall->triangles, t, k));
            pf_archive_put(out, corners, sizeof corners);
        }
    }
}

static bool save_turnover(pf_archive_writer *out, pf_sim *sim, pf_error *error) {
    const pf_grains *grains = &sim->device.world.grains;
    pf_write_records(out, &pf_identity_record, sim->model.identities, grains->count);
    pf_write_records(out, &pf_feed_record, sim->feeds, sim->spec.group_count);
    return !grains->exits ||
           save_array(out, sim, &pf_exit_record, grains->exits, grains->count, error);
}

static bool save_walls(pf_archive_writer *out, pf_sim *sim, pf_error *error) {
    const pf_walls *walls = &sim->device.world.walls;
    return save_array(out, sim, &pf_wall_state_record, walls->states, walls->count, error) &&
           (sim->has_stale_links ||
            pf_save_block(out, &sim->device, pf_returned_block(walls), error)) &&
           pf_save_block(out, &sim->device, pf_wall_swept_block(walls), error);
}

static bool save_populations(pf_archive_writer *out, pf_sim *sim, int k, pf_error *error) {
    const pf_lattice *lattice = &sim->device.world.lattice;
    pf_archive_begin(out, pf_population_block(k).text, "f4", 1, lattice->cells);
    for (int64_t first = 0; first < lattice->cells && !out->failure; first += PF_SAMPLE_CELLS) {
        const size_t count = pf_next_batch(lattice->cells - first);
        pf_launch(&sim->device, pf_kernel_take_populations, (int64_t)count,
                  pf_transfer_argument((int32_t)first, k));
        if (!pf_download(&sim->device, sim->samples, lattice->samples, count * sizeof(float),
                         error))
            return false;
        pf_archive_put(out, sim->samples, count * sizeof(float));
    }
    return true;
}

bool pf_checkpoint_save(pf_archive_writer *out, pf_sim *sim, pf_error *error) {
    const bool wet = sim->spec.fluid.present;
    pf_flow_state flow;
    if (!pf_check_faults(sim, error) || (wet && !pf_sim_measure_flow(sim, &flow, error)))
        return false;
    char *text = pf_case_to_json(&sim->spec);
    if (!text) return pf_fail_memory(error);
    pf_archive_put_text(out, "version", PF_VERSION);
    pf_archive_put_text(out, "case", text);
    free(text);
    pf_write_records(out, &pf_monitor_record, &sim->monitor, 1);
    save_meshes(out, &sim->spec);
    pf_save_set_values(out, sim);
    if (sim->feeds && !save_turnover(out, sim, error)) return false;
    if (sim->spec.wall_count && !save_walls(out, sim, error)) return false;
    if (sim->model.world.grains.count && !save_particles(out, sim, error)) return false;
    for (int k = 0; wet && k < PF_Q; k++)
        if (!save_populations(out, sim, k, error)) return false;
    return pf_save_averages(out, sim, error);
}
