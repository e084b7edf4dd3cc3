#include "host/solver/checkpoint/averages.h"

#include <string.h>

#include "host/base/numbers.h"
#include "host/solver/checkpoint/saved_state.h"
#include "host/solver/sim/sampling.h"

enum { BLOCKS = 3 };

typedef struct {
    pf_device_block each[BLOCKS];
} block_list;

static block_list blocks_of(const pf_sim *sim) {
    const pf_averages *averages = &sim->device.world.averages;
    return (block_list){{{"averages.cells", "f4", sizeof(pf_mean_row) / 4,
                          pf_mean_row_count(averages), averages->means},
                         {"averages.fluid_layers", "f8", PF_LAYER_SUMS, averages->plan.layers,
                          averages->layer_sums},
                         {"averages.particle_layers", "f8", PF_GRAIN_SUMS,
                          pf_grain_sum_count(averages) / PF_GRAIN_SUMS, averages->grain_sums}}};
}

bool pf_save_averages(pf_archive_writer *out, pf_sim *sim, pf_error *error) {
    if (!pf_sim_samples(sim)) return true;
    pf_write_records(out, &pf_sampling_record, &sim->model.world.averages.plan, 1);
    const block_list blocks = blocks_of(sim);
    for (int i = 0; i < BLOCKS; i++)
        if (!pf_save_block(out, &sim->device, blocks.each[i], error)) return false;
    return true;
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
    const block_list blocks = blocks_of(sim);
    for (int i = 0; i < BLOCKS; i++)
        if (!pf_restore_block(in, &sim->device, blocks.each[i], error)) return false;
    return true;
}
