#include "host/solver/sim/step.h"

#include "host/solver/device/neighbours.h"
#include "host/solver/device/working_set.h"
#include "host/solver/sim/faults.h"
#include "host/solver/sim/feed.h"
#include "host/solver/sim/loading.h"
#include "host/solver/sim/sampling.h"
#include "host/solver/sim/seating.h"
#include "host/solver/sim/totals.h"
#include "host/solver/sim/travel.h"
#include "host/solver/sim/turnover.h"
#include "host/solver/sim/walls.h"
#include "kernels/coupling/covered_outlets.h"
#include "kernels/coupling/pockets.h"
#include "kernels/coupling/steady_walls.h"
#include "kernels/dem/neighbours.h"
#include "kernels/fluid/calm_faces.h"
#include "kernels/fluid/openings.h"

enum { SHORTEST_BATCH = 2 };

/* Cells a step. A sound run stays below it, and one that blows up passes it on the way. */
static const float wary_speed = 0.25F;

static void queue_fluid(pf_device *device, int parity) {
    const pf_lattice *lattice = &device->world.lattice;
    int64_t calming = 0, outlets = 0;
    for (int face = 0; face < PF_FACES; face++) {
        calming += pf_calming_items(lattice, face);
        outlets += pf_outlet_cells(&device->world, face);
    }
    pf_launch(device, pf_kernel_collide_stream, lattice->cells, parity);
    pf_launch(device, pf_kernel_calm_faces, calming, parity);
    pf_launch(device, pf_kernel_fill_outlets, outlets, parity);
    pf_launch(device, pf_kernel_bounce_walls, device->world.walls.row_count, parity);
    pf_launch(device, pf_kernel_bounce_sites, device->world.walls.site_capacity, parity);
}

static void queue_momentum_exchange(pf_device *device, int parity) {
    const pf_coupling *coupling = &device->world.coupling;
    const pf_kernel exchange = coupling->paper ? pf_kernel_exchange_vibb
                               : device->world.lattice.collision.regularised
                                   ? pf_kernel_exchange_slip
                                   : pf_kernel_exchange_cli;
    pf_launch(device, exchange, pf_link_items(device), parity);
}

/* kernels/backend/few.h does the same in one launch, where there are no walls. */
static void queue_motion(pf_device *device, int parity) {
    const pf_grains *grains = &device->world.grains;
    const int32_t contacts = grains->neighbours.capacity;
    if (grains->work.responses) pf_launch(device, pf_kernel_total_links, grains->count, 0);
    pf_launch(device, pf_kernel_begin_motion, grains->count, parity);
    for (int left = device->has_substeps ? grains->substeps : 0; left > 0; left--) {
        if (device->world.walls.count)
            pf_launch(device, pf_kernel_touch_walls, grains->count, left);
        if (!grains->round)
            pf_launch(device, pf_kernel_solve_contacts, contacts / PF_SOLVE_STRETCH + 1, 0);
        pf_launch(device, pf_kernel_press_contacts, contacts, 0);
        if (left > 1) pf_launch(device, pf_kernel_continue_motion, grains->count, parity);
    }
    pf_launch(device, pf_kernel_end_motion, grains->count, parity);
    pf_launch(device, pf_kernel_move_walls, device->world.walls.count, 1);
    pf_launch(device, pf_kernel_store_grains, grains->count, PF_IF_WANTED);
    pf_queue_loading(device, PF_IF_WANTED);
}

void pf_queue_present_values(pf_device *device) {
    pf_launch(device, pf_kernel_follow_courses, device->world.schedule.count, 0);
    if (device->world.lattice.cells) pf_launch(device, pf_kernel_adjust_openings, 1, 0);
}

static void queue_next_values(pf_device *device, int parity) {
    const bool moves_faces = device->world.schedule.moves_faces && device->world.lattice.cells;
    pf_launch(device, pf_kernel_follow_courses, device->world.schedule.count, 1);
    int64_t items = 0;
    for (int face = 0; face < PF_FACES; face++)
        items += pf_gauging_items(&device->world.lattice, face);
    pf_launch(device, pf_kernel_gauge_openings, items, parity);
    if (items || moves_faces) pf_launch(device, pf_kernel_adjust_openings, 1, items > 0);
}

static void queue_step(void *context, int parity) {
    pf_device *device = context;
    const bool coupled = device->world.lattice.cells > 0 && device->world.grains.count > 0;
    pf_queue_cell_sample(device, parity);
    if (device->world.schedule.changes_weights || device->world.schedule.steers_particles)
        pf_launch(device, pf_kernel_steer_grains, device->world.grains.count, parity);
    if (device->world.coupling.swept)
        pf_launch(device, pf_kernel_recall_links, pf_link_items(device), parity);
    queue_fluid(device, parity);
    if (coupled) queue_momentum_exchange(device, parity);
    if (device->world.walls.departed)
        pf_launch(device, pf_kernel_return_thin_links, device->world.walls.row_count, parity);
    if (!device->world.grains.count)
        pf_launch(device, pf_kernel_move_walls, device->world.walls.count, 1);
    if (device->world.grains.count && device->moves_few)
        pf_launch(device, pf_kernel_move_few, 1, parity);
    if (device->world.grains.count && !device->moves_few) queue_motion(device, parity);
    pf_queue_link_sample(device, parity);
    if (coupled) pf_launch(device, pf_kernel_return_and_cover, pf_link_items(device), parity);
    if (device->world.coupling.swept)
        pf_launch(device, pf_kernel_swap_nodes, pf_link_items(device), 1 - parity);
    pf_queue_grain_sample(device, parity);
    pf_queue_wall_nodes(device, parity);
    if (coupled) pf_launch(device, pf_kernel_renew_links, pf_link_items(device), 1 - parity);
    queue_next_values(device, parity);
    pf_launch(device, pf_kernel_end_step, 1, !device->moves_few && !device->has_substeps);
}

/* A recorded step cannot be timed kernel by kernel, or have kernels added. */
static void queue_like_steps(pf_device *device, int64_t first, int count) {
    const int parity = (int)(first & 1);
    if (!device->kernel_seconds && !device->clears_walls && !device->world.averages.sample)
        device->backend->repeat(device->backend, queue_step, device, parity, count);
    else
        for (int i = 0; i < count; i++) queue_step(device, (parity + i) & 1);
}

static void queue_steps(pf_sim *sim, int count) {
    pf_device *device = &sim->device;
    const pf_sampling *plan = &device->world.averages.plan;
    if (device->has_substeps != (sim->monitor.contacts > 0) && !device->moves_few) {
        device->has_substeps = !device->has_substeps;
        device->backend->forget(device->backend);
    }
    for (int64_t step = sim->monitor.step, end = step + count; step < end;) {
        const int64_t plain = pf_steps_to_sample(plan, step), length = !plain ? 1
                                                                       : plain < end - step
                                                                           ? plain
                                                                           : end - step;
        device->world.averages.sample = plain ? 0 : (int32_t)(pf_samples_before(plan, step) + 1);
        queue_like_steps(device, step, (int)length);
        step += length;
    }
    pf_launch(device, pf_kernel_store_grains, device->world.grains.count, PF_AS_WOKEN);
}

/* A flow that has just started or looks unsound is watched closely, so that a blow-up is caught
   before it spreads from where it began. */
static int review_interval(const pf_sim *sim) {
    int interval = PF_SHORTEST_REVIEW;
    if (sim->monitor.top_speed_squared > wary_speed * wary_speed) return interval;
    while (interval < sim->model.correction_interval && 2 * interval <= sim->monitor.step)
        interval *= 2;
    return interval;
}

/* Steps queued behind a halt are wasted, so a batch ends about where the list is expected to. */
static int batch_length(const pf_sim *sim, int64_t wanted) {
    const int64_t step = sim->monitor.step, age = step - sim->listed_step;
    int64_t length = review_interval(sim) - step % review_interval(sim);
    if (sim->list_life > 0) {
        const int64_t expected =
            age < sim->list_life ? sim->list_life - age + 1 : age - sim->list_life + SHORTEST_BATCH;
        if (expected < length) length = expected;
    }
    for (int64_t steps = 1; sim->fed_count && steps < length; steps++)
        if (pf_feeds_at(sim, step + steps)) length = steps;
    return (int)(wanted < length ? wanted : length);
}

/* The device halts for a new list or a move of the box, or else for a first contact. Particles come
   when they are due, and go with a new list. */
static bool attend_to_pause(pf_sim *sim, pf_error *error) {
    const pf_grains *grains = &sim->device.world.grains;
    const bool wants_neighbours = sim->monitor.halted && sim->monitor.wants_neighbours,
               feeds = pf_feeds_at(sim, sim->monitor.step);
    bool listed = false;
    if (sim->monitor.halted) pf_clear_halt(sim);
    if ((wants_neighbours || feeds) && !pf_turn_over(sim, feeds, &listed, error)) return false;
    if (!wants_neighbours) return true;
    sim->list_life = sim->monitor.step - sim->listed_step;
    sim->listed_step = sim->monitor.step;
    if (listed) return true;
    /* A shape with hollows, or any at walls, may want more slots. */
    const bool keeps_list =
        pf_list_lasts(grains) && sim->model.bodies[0].convex && !sim->spec.wall_count;
    return pf_catch_up(sim, error) && (keeps_list || pf_list_neighbours(&sim->device, error)) &&
           pf_sim_load_grains(sim, PF_AFRESH, error);
}

static bool review_flow(pf_sim *sim, pf_error *error) {
    if (sim->monitor.step % PF_QUIETING_INTERVAL == 0)
        pf_launch(&sim->device, pf_kernel_quieten_walls, sim->device.world.walls.run_count,
                  pf_sim_parity(sim));
    pf_launch(&sim->device, pf_kernel_vent_pockets, pf_venting_items(&sim->device.world), 0);
    pf_queue_flow_totals(&sim->device);
    const int interval = sim->model.correction_interval;
    const bool corrects = sim->model.corrects_mass && sim->monitor.step % interval == 0;
    pf_launch(&sim->device, pf_kernel_review_flow, 1, corrects ? interval : 0);
    return pf_read_monitor(sim, error);
}

bool pf_sim_advance(pf_sim *sim, int64_t steps, pf_error *error) {
    if (!pf_check_faults(sim, error)) return false;
    for (const int64_t end = sim->monitor.step + steps; sim->monitor.step < end;) {
        int length = batch_length(sim, end - sim->monitor.step);
        if (!pf_prepare_walls(sim, &length, error)) return false;
        queue_steps(sim, length);
        if (!pf_read_monitor(sim, error)) return false;
        if (!attend_to_pause(sim, error)) return false;
        const bool due =
            sim->device.world.lattice.cells > 0 && sim->monitor.step % review_interval(sim) == 0;
        if (due && !review_flow(sim, error)) return false;
    }
    return true;
}
