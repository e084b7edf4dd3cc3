#include "host/commands/bench/measure.h"

#include <stdlib.h>

#include "host/base/clock.h"
#include "host/solver/sim/step.h"

enum { BLOCKS = 4 }; /* in a round; the yardstick gets as many for each number of arrays */

static int compare(const void *a, const void *b) {
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static pf_spread spread_of(double *values, int count) {
    qsort(values, count, sizeof *values, compare);
    return (pf_spread){0.5 * (values[(count - 1) / 2] + values[count / 2]), values[0],
                       values[count - 1]};
}

/* About as many cell updates as a sweep of the yardstick. */
static int block_steps(const pf_sim *sim) {
    return (int)ceil((double)PF_YARDSTICK_CELLS / sim->model.world.lattice.cells);
}

static bool best_step_seconds(pf_sim *sim, double *seconds, pf_error *error) {
    *seconds = INFINITY;
    for (int block = 0; block < BLOCKS; block++) {
        const double start = pf_seconds();
        if (!pf_sim_advance(sim, block_steps(sim), error)) return false;
        *seconds = pf_min(*seconds, (pf_seconds() - start) / block_steps(sim));
    }
    return true;
}

static pf_stage stage_of(pf_kernel kernel) {
    switch (kernel) {
    case pf_kernel_collide_stream:
    case pf_kernel_calm_faces:
        return PF_STAGE_FLUID;
    case pf_kernel_recall_links:
    case pf_kernel_exchange_cli:
    case pf_kernel_exchange_slip:
    case pf_kernel_exchange_vibb:
        return PF_STAGE_LINKS;
    case pf_kernel_steer_grains:
    case pf_kernel_total_links:
    case pf_kernel_begin_motion:
    case pf_kernel_solve_contacts:
    case pf_kernel_press_contacts:
    case pf_kernel_continue_motion:
    case pf_kernel_end_motion:
    case pf_kernel_store_grains:
    case pf_kernel_wake_pairs:
    case pf_kernel_count_contacts:
    case pf_kernel_place_contacts:
    case pf_kernel_load_grains:
    case pf_kernel_move_few:
        return PF_STAGE_PARTICLES;
    case pf_kernel_return_and_cover:
    case pf_kernel_swap_nodes:
    case pf_kernel_renew_links:
        return PF_STAGE_FLAGS;
    default:
        return PF_STAGE_OTHER;
    }
}

const char *pf_stage_name(pf_stage stage) {
    static const char *const names[PF_STAGE_COUNT] = {"fluid", "links", "particles",
                                                      "return, flags and refill", "other"};
    return names[stage];
}

static bool time_stages(pf_sim *sim, pf_measurement *result, pf_error *error) {
    const int steps = BLOCKS * block_steps(sim);
    sim->device.kernel_seconds = result->kernel_seconds;
    const bool ok = pf_sim_advance(sim, steps, error);
    sim->device.kernel_seconds = NULL;
    for (int kernel = 0; kernel < PF_KERNEL_COUNT; kernel++) {
        result->kernel_seconds[kernel] /= steps;
        result->stage_seconds[stage_of((pf_kernel)kernel)] += result->kernel_seconds[kernel];
    }
    return ok;
}

bool pf_measure_speed(pf_sim *sim, pf_sim *other, pf_yardstick *yardstick, int rounds,
                      pf_measurement *result, pf_error *error) {
    double rates[PF_MOST_ROUNDS], limits[PF_MOST_ROUNDS], shares[PF_MOST_ROUNDS],
        costs[PF_MOST_ROUNDS];
    for (int round = 0; round < rounds; round++) {
        double seconds, other_seconds = 1;
        if (!pf_yardstick_measure(yardstick, BLOCKS, &limits[round], error) ||
            !best_step_seconds(sim, &seconds, error) ||
            (other && !best_step_seconds(other, &other_seconds, error)))
            return false;
        rates[round] = sim->model.world.lattice.cells / seconds / 1e6;
        shares[round] = rates[round] / limits[round];
        costs[round] = seconds / other_seconds;
    }
    *result = (pf_measurement){spread_of(rates, rounds).median,
                               spread_of(limits, rounds).median,
                               spread_of(shares, rounds),
                               spread_of(costs, rounds),
                               {0},
                               {0}};
    return time_stages(sim, result, error);
}
