#include "host/solver/sim/means.h"

#include <stdlib.h>

#include "host/solver/sim/sampling.h"

enum { ROWS_AT_ONCE = 4096 };

static void convert(const pf_sim *sim, const pf_mean_row *row, int lane, pf_mean_fields out,
                    int64_t i) {
    static const int stored[6] = {0, 1, 2, 5, 3, 4};
    const double speed = pf_unit_speed(sim->model.units), samples = (double)pf_sim_samples(sim),
                 wet_samples = pf_max(samples - row->covered[lane], 1);
    for (int axis = 0; axis < 3; axis++)
        out.velocity[3 * i + axis] = (float)(speed * row->velocity[axis][lane]);
    out.pressure[i] = (float)(pf_unit_pressure(sim->model.units) / 3 * row->density[lane]);
    out.solid_fraction[i] = (float)(row->covered[lane] / samples);
    for (int part = 0; part < 6; part++)
        out.reynolds[6 * i + part] =
            (float)(speed * speed / wet_samples * row->scatter[stored[part]][lane]);
}

/* Of a selected cell, among the lanes of all rows of means. */
static int64_t place_of(const pf_averages *averages, int64_t number) {
    const pf_cell_selection *cells = &averages->plan.cells;
    return number / cells->count[0] * averages->mean_width + cells->first[0] -
           averages->mean_begin + number % cells->count[0] * cells->stride;
}

bool pf_sim_read_means(pf_sim *sim, int64_t first, int32_t count, pf_mean_fields out,
                       pf_error *error) {
    const pf_averages *averages = &sim->device.world.averages;
    const int64_t last_row = place_of(averages, first + count - 1) / PF_ROW;
    pf_mean_row *rows = malloc(ROWS_AT_ONCE * sizeof *rows);
    bool ok = rows || pf_fail_memory(error);
    for (int64_t i = 0, begin = 0, end = 0; ok && i < count; i++) {
        const int64_t place = place_of(averages, first + i);
        if (place / PF_ROW >= end) {
            begin = place / PF_ROW;
            end = begin + ROWS_AT_ONCE <= last_row ? begin + ROWS_AT_ONCE : last_row + 1;
            ok = pf_download(&sim->device, rows, averages->means + begin,
                             (end - begin) * sizeof *rows, error);
        }
        if (ok) convert(sim, &rows[place / PF_ROW - begin], (int)(place % PF_ROW), out, i);
    }
    free(rows);
    return ok;
}
