#include "host/run/recorder.h"

#include <stdlib.h>

#include "host/slice/picture.h"

int64_t pf_next_due_step(const pf_sim *sim, double interval, int64_t step) {
    if (interval <= 0) return INT64_MAX;
    const double steps = pf_max(interval / sim->model.units.time, 1);
    double multiple = floor((double)step / steps);
    while (round(multiple * steps) < (double)step) multiple++;
    return (int64_t)pf_min(round(multiple * steps), (double)sim->model.steps);
}

static bool is_due(const pf_sim *sim, double interval) {
    return pf_next_due_step(sim, interval, sim->monitor.step) == sim->monitor.step;
}

int64_t pf_recorder_next_step(const pf_sim *sim) {
    const double intervals[] = {sim->spec.output.particles_every, sim->spec.output.fields_every,
                                sim->spec.output.slices_every};
    int64_t next = sim->model.steps;
    for (size_t i = 0; i < sizeof intervals / sizeof *intervals; i++) {
        const int64_t due = pf_next_due_step(sim, intervals[i], sim->monitor.step + 1);
        if (due < next) next = due;
    }
    return next;
}

bool pf_recorder_open(pf_recorder *recorder, const char *folder, const pf_sim *sim,
                      pf_error *error) {
    *recorder = (pf_recorder){.folder = folder};
    if (sim->spec.output.particles_every > 0 &&
        !pf_tables_open(&recorder->tables, folder, sim, error))
        return false;
    if (sim->spec.output.fields_every <= 0) return true;
    recorder->meshes = pf_mesh_shapes(sim, error);
    return recorder->meshes != NULL;
}

/* Each file is whole before the index names it, so an interrupted run leaves a valid series. */
static bool write_snapshot(pf_recorder *recorder, pf_sim *sim, pf_error *error) {
    const int number = recorder->snapshot_count;
    double *times = realloc(recorder->snapshot_times, (number + 1) * sizeof *times);
    if (!times) return pf_fail_memory(error);
    recorder->snapshot_times = times;
    times[number] = pf_sim_time(sim);
    const char *folder = recorder->folder;
    pf_path path;
    if (sim->spec.fluid.present &&
        !(pf_snapshot_path(&path, folder, "fluid", number, error) &&
          pf_write_vtk_fields(path.text, sim, error) &&
          pf_write_vtk_series(folder, "fluid", times, number + 1, error)))
        return false;
    if (!pf_snapshot_path(&path, folder, "particles", number, error) ||
        !pf_write_vtk_particles(path.text, sim, recorder->meshes, error) ||
        !pf_write_vtk_series(folder, "particles", times, number + 1, error))
        return false;
    recorder->snapshot_count++;
    return true;
}

bool pf_recorder_write(pf_recorder *recorder, pf_sim *sim, pf_error *error) {
    const bool rows = is_due(sim, sim->spec.output.particles_every),
               fields = is_due(sim, sim->spec.output.fields_every),
               slice = is_due(sim, sim->spec.output.slices_every);
    /* Measuring the flow, as the rows do, keeps a diverged state out of the files and the verdict.
     */
    const bool unchecked = !rows && sim->spec.fluid.present &&
                           (fields || slice || sim->monitor.step == sim->model.steps);
    pf_flow_state flow;
    if (unchecked && !pf_sim_measure_flow(sim, &flow, error)) return false;
    return (!rows || pf_tables_append(&recorder->tables, sim, error)) &&
           (!fields || write_snapshot(recorder, sim, error)) &&
           (!slice || pf_write_slice_picture(recorder->folder, sim, error));
}

void pf_recorder_close(pf_recorder *recorder, const pf_sim *sim) {
    pf_tables_close(&recorder->tables);
    pf_free_shape_meshes(recorder->meshes, sim);
    free(recorder->snapshot_times);
}
