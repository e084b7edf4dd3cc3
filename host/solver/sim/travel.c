#include "host/solver/sim/travel.h"

#include "host/solver/sim/faults.h"
#include "host/solver/sim/totals.h"
#include "kernels/coupling/travel.h"

static void queue_move(pf_device *device, int shift) {
    const pf_world *world = &device->world;
    const int32_t end_cells = pf_face_cells(&world->lattice, pf_leading_face(world, shift)),
                  words = (world->lattice.cells - 1) / 32 + 1;
    const int64_t zero = 0;
    pf_upload(device, world->coupling.end_density, &zero, sizeof zero);
    pf_queue_mail(device, pf_kernel_deliver_mail);
    pf_launch(device, pf_kernel_sum_end_density, end_cells, shift);
    pf_launch(device, pf_kernel_move_layers, (int64_t)(PF_Q + 1) * pf_bundle_count(world), shift);
    pf_launch(device, pf_kernel_fill_layers, end_cells, shift);
    pf_queue_mail(device, pf_kernel_post_mail);
    pf_launch(device, pf_kernel_gather_solid_bits, words, shift);
    pf_launch(device, pf_kernel_spread_solid_bits, words, shift);
    pf_launch(device, pf_kernel_move_particles, world->grains.count, shift);
}

bool pf_catch_up(pf_sim *sim, pf_error *error) {
    pf_device *device = &sim->device;
    const pf_box *box = &device->world.box;
    if (!box->travel.stride) return true;
    pf_vec position;
    if (!pf_download(device, &position,
                     &device->world.grains.particles[box->travel.particle].position,
                     sizeof position, error))
        return false;
    if (!pf_has_run_ahead(box, position)) return true;
    const int shift = (int)pf_lead_of(box, position);
    sim->monitor.travelled += shift;
    pf_upload(device, device->world.monitor, &sim->monitor, sizeof sim->monitor);
    queue_move(device, shift);
    sim->fetched_step = -1;
    return pf_read_monitor(sim, error);
}
