#include "host/solver/sim/sampling.h"

#include "host/solver/sim/seating.h"
#include "host/solver/sim/totals.h"
#include "kernels/averages/tiles.h"

void pf_allocate_averages(pf_device *device, const pf_model *model) {
    pf_averages *averages = &device->world.averages;
    const bool wet = device->world.lattice.cells > 0;
    if (wet) PF_NEW_ARRAY(device, averages->means, pf_mean_row_count(averages), NULL);
    if (wet && averages->plan.layers) {
        PF_NEW_ARRAY(device, averages->tile_sums,
                     pf_tile_count(&averages->tiling) * PF_LAYER_SUMS * averages->tiling.width,
                     NULL);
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

void pf_queue_cell_sample(pf_device *device, int parity) {
    const pf_world *world = &device->world;
    if (!world->averages.sample || !world->lattice.cells || !world->lattice.on_card) return;
    pf_queue_mail(device, pf_kernel_deliver_mail);
    pf_launch(device, pf_kernel_sample_cells,
              pf_tile_count(&world->averages.tiling) * world->lattice.size[0], parity);
}

static bool samples_particles(const pf_world *world) {
    return world->averages.sample && world->averages.plan.groups && world->grains.count;
}

void pf_queue_link_sample(pf_device *device, int parity) {
    const pf_world *world = &device->world;
    if (!world->averages.sample || !world->lattice.cells) return;
    pf_launch(device, pf_kernel_merge_tiles, world->averages.plan.layers, 0);
    if (samples_particles(world))
        pf_launch(device, pf_kernel_sample_links, pf_link_items(device), parity);
}

void pf_queue_grain_sample(pf_device *device, int parity) {
    const pf_world *world = &device->world;
    if (!samples_particles(world)) return;
    if (world->lattice.cells)
        pf_launch(device, pf_kernel_sample_swaps, pf_link_items(device), 1 - parity);
    pf_launch(device, pf_kernel_sample_contacts, world->grains.neighbours.capacity, 0);
    pf_launch(device, pf_kernel_sample_grains, world->grains.count, parity);
    pf_launch(device, pf_kernel_merge_tallies, pf_grain_sum_count(&world->averages) / PF_GRAIN_SUMS,
              0);
}
