#include "host/solver/sim/sampling.h"

#include "host/solver/sim/seating.h"
#include "host/solver/sim/totals.h"
#include "kernels/averages/sample_cells.h"

void pf_allocate_averages(pf_device *device, const pf_model *model) {
    pf_averages *averages = &device->world.averages;
    const bool wet = device->world.lattice.cells > 0;
    if (wet) PF_NEW_ARRAY(device, averages->means, pf_mean_row_count(averages), NULL);
    if (wet && averages->plan.layers) {
        const pf_tiling tiling = pf_tiling_of(&device->world);
        PF_NEW_ARRAY(device, averages->tile_sums,
                     pf_tile_count(&tiling) * PF_LAYER_SUMS * tiling.width, NULL);
        PF_NEW_ARRAY(device, averages->layer_sums, (size_t)averages->plan.layers * PF_LAYER_SUMS,
                     NULL);
    }
    if (!averages->plan.groups) return;
    if (model->cuts) PF_NEW_ARRAY(device, averages->cuts, model->spec->shape_count, model->cuts);
    PF_NEW_ARRAY(device, averages->scales, PF_GRAIN_SUMS, model->tally_scales);
    PF_NEW_ARRAY(device, averages->tallies, averages->copies * pf_grain_sum_count(averages), NULL);
    PF_NEW_ARRAY(device, averages->grain_sums, pf_grain_sum_count(averages), NULL);
}

int64_t pf_steps_to_sample(const pf_sampling *plan, int64_t step) {
    if (!plan->interval) return INT64_MAX;
    return plan->first_step + pf_samples_before(plan, step) * plan->interval - step;
}

void pf_queue_cell_sample(pf_device *device) {
    if (!device->sample || !device->world.lattice.cells) return;
    const pf_tiling tiling = pf_tiling_of(&device->world);
    pf_queue_mail(device, pf_kernel_deliver_mail);
    pf_launch(device, pf_kernel_sample_cells, pf_tile_count(&tiling) * tiling.spans,
              device->sample);
    pf_launch(device, pf_kernel_merge_tiles,
              (int64_t)device->world.averages.plan.layers * PF_LAYER_SUMS, 0);
}

static bool samples_particles(const pf_device *device) {
    return device->sample && device->world.averages.plan.groups && device->world.grains.count;
}

void pf_queue_link_sample(pf_device *device, int parity) {
    if (samples_particles(device) && device->world.lattice.cells)
        pf_launch(device, pf_kernel_sample_links, pf_link_items(device), parity);
}

void pf_queue_grain_sample(pf_device *device, int parity) {
    const pf_world *world = &device->world;
    if (!samples_particles(device)) return;
    if (world->coupling.swept)
        pf_launch(device, pf_kernel_sample_swaps, pf_link_items(device), 1 - parity);
    pf_launch(device, pf_kernel_store_grains, world->grains.count, PF_AS_WOKEN);
    pf_launch(device, pf_kernel_sample_grains, world->grains.count, parity);
    pf_launch(device, pf_kernel_merge_tallies, pf_grain_sum_count(&world->averages) / PF_GRAIN_SUMS,
              0);
}
