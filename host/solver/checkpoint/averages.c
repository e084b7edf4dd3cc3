#include "host/solver/checkpoint/averages.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/numbers.h"
#include "host/solver/checkpoint/saved_state.h"
#include "host/solver/sim/sampling.h"

enum { BLOCKS = 3, PIECE_BYTES = 1 << 22 };

typedef struct {
    const char *name, *type;
    size_t width, rows;
    char *on_device; /* NULL if the case has no such sums */
} block;

typedef struct {
    block each[BLOCKS];
} block_list;

static block_list blocks_of(const pf_sim *sim) {
    const pf_averages *averages = &sim->device.world.averages;
    return (block_list){
        {{"averages.cells", "f4", sizeof(pf_mean_row) / 4, pf_mean_row_count(averages),
          (char *)averages->means},
         {"averages.fluid_layers", "f8", PF_LAYER_SUMS, averages->plan.layers,
          (char *)averages->layer_sums},
         {"averages.particle_layers", "f8", PF_GRAIN_SUMS,
          pf_grain_sum_count(averages) / PF_GRAIN_SUMS, (char *)averages->grain_sums}}};
}

/* To `out` if that is given, and else from `in`. */
static bool move_block(pf_archive_writer *out, const pf_archive *in, pf_sim *sim, const block *sums,
                       char *piece, pf_error *error) {
    const size_t bytes = sums->rows * sums->width * pf_type_size(sums->type);
    const pf_block *saved = out ? NULL : pf_archive_find(in, sums->name, sums->type, sums->width);
    if (out) pf_archive_begin(out, sums->name, sums->type, sums->width, sums->rows);
    if (!out && (!saved || saved->header.rows != sums->rows))
        return pf_archive_lacks(in, sums->name, error);
    for (size_t done = 0; done < bytes; done += PIECE_BYTES) {
        const size_t size = bytes - done < PIECE_BYTES ? bytes - done : PIECE_BYTES;
        if (out ? !pf_download(&sim->device, piece, sums->on_device + done, size, error)
                : !pf_archive_read(in, saved, (int64_t)done, piece, size, error))
            return false;
        if (out)
            pf_archive_put(out, piece, size);
        else
            pf_upload(&sim->device, sums->on_device + done, piece, size);
    }
    return true;
}

static bool move_blocks(pf_archive_writer *out, const pf_archive *in, pf_sim *sim,
                        pf_error *error) {
    const block_list blocks = blocks_of(sim);
    char *piece = malloc(PIECE_BYTES);
    bool ok = piece || pf_fail_memory(error);
    for (const block *sums = blocks.each; ok && sums < blocks.each + BLOCKS; sums++)
        ok = !sums->on_device || move_block(out, in, sim, sums, piece, error);
    free(piece);
    return ok;
}

bool pf_save_averages(pf_archive_writer *out, pf_sim *sim, pf_error *error) {
    if (!pf_sim_samples(sim)) return true;
    pf_write_records(out, &pf_sampling_record, &sim->model.world.averages.plan, 1);
    return move_blocks(out, NULL, sim, error);
}

static const char *changed_key(const pf_sampling *was, const pf_sampling *is) {
    return was->first_step != is->first_step ? "output.average_from"
           : was->interval != is->interval   ? "output.average_every"
           : memcmp(&was->cells, &is->cells, sizeof is->cells) != 0
               ? "output.region or output.stride"
           : was->axis != is->axis || was->layers != is->layers ? "output.profile or its layers"
           : was->by_shape != is->by_shape || was->by_material != is->by_material
               ? "output.profile_by"
               : NULL;
}

bool pf_restore_averages(const pf_archive *in, pf_sim *sim, pf_error *error) {
    if (!pf_sim_samples(sim)) return true;
    pf_sampling saved = {0};
    bool whole = true;
    if (!pf_read_records(in, &pf_sampling_record, &saved, 1, &whole, error)) return false;
    const double now = pf_round_up(pf_sim_time(sim), 12);
    if (!whole)
        return pf_fail(error, PF_ERROR_INPUT,
                       "that run took no samples before its checkpoint, so its means cannot start "
                       "at %g s. Set output.average_from to %.12g or later",
                       sim->spec.output.average_from, now);
    const char *key = changed_key(&saved, &sim->model.world.averages.plan);
    if (key)
        return pf_fail(
            error, PF_ERROR_INPUT,
            "%s has changed, so that run's means cannot be added to. Undo the change, or "
            "start them anew by setting output.average_from to %.12g or later",
            key, now);
    return move_blocks(NULL, in, sim, error);
}
