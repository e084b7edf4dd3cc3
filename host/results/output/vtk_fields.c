/* The fluid's snapshots and its time means. */
#include <stdlib.h>

#include "host/base/numbers.h"
#include "host/case/output.h"
#include "host/results/output/vtk.h"
#include "host/results/output/vtk_grid.h"
#include "host/solver/sim/fields.h"
#include "host/solver/sim/means.h"

bool pf_selects_every_cell(const pf_sim *sim) {
    const pf_cell_selection cells = pf_selected_cells(&sim->spec);
    return pf_selected_count(&cells) == sim->model.world.lattice.cells;
}

static bool read_present(pf_sim *sim, int64_t first, int32_t count, void *const *arrays,
                         pf_error *error) {
    if (pf_selects_every_cell(sim))
        return pf_sim_read_fields(sim, (int32_t)first, count, arrays[0], arrays[1], arrays[2],
                                  error);
    const pf_cell_selection selection = pf_selected_cells(&sim->spec);
    int32_t *cells = calloc(count, sizeof *cells);
    if (!cells) return pf_fail_memory(error);
    for (int32_t i = 0; i < count; i++)
        for (int64_t axis = 0, rest = first + i, step = 1; axis < 3; axis++) {
            cells[i] += (int32_t)(step * (selection.first[axis] +
                                          rest % selection.count[axis] * selection.stride));
            rest /= selection.count[axis];
            step *= sim->model.world.lattice.size[axis];
        }
    const bool ok = pf_sim_read_listed(sim, cells, count, arrays[0], arrays[1], arrays[2], error);
    free(cells);
    return ok;
}

bool pf_write_vtk_fields(const char *path, pf_sim *sim, pf_error *error) {
    char title[128];
    pf_format(title, sizeof title, "pebbleflow fluid, SI units, t = %.15g s", pf_sim_time(sim));
    const pf_grid_file layout = {
        title,
        "flags",
        {{"velocity", 3, false}, {"pressure", 1, false}, {"solid", 1, true}},
        read_present};
    return pf_write_vtk_grid(path, sim, &layout, error);
}

static bool read_means(pf_sim *sim, int64_t first, int32_t count, void *const *arrays,
                       pf_error *error) {
    return pf_sim_read_means(sim, first, count,
                             (pf_mean_fields){arrays[0], arrays[1], arrays[2], arrays[3]}, error);
}

bool pf_write_vtk_means(const char *path, pf_sim *sim, pf_error *error) {
    char title[128];
    pf_format(title, sizeof title, "pebbleflow means, SI units, from t = %.15g s to %.15g s",
              (double)sim->model.world.averages.plan.first_step * sim->model.units.time,
              pf_sim_time(sim));
    const pf_grid_file layout = {title,
                                 "statistics",
                                 {{"velocity", 3, false},
                                  {"pressure", 1, false},
                                  {"solid_fraction", 1, false},
                                  {"reynolds_stress", 6, false}},
                                 read_means};
    return pf_write_vtk_grid(path, sim, &layout, error);
}
