#include "host/solver/sim/control.h"

#include <stdlib.h>
#include <string.h>

#include "host/formats/text.h"
#include "host/solver/model/remodel.h"
#include "host/solver/model/schedule.h"
#include "host/solver/model/wall_case.h"
#include "host/solver/sim/control_checks.h"
#include "host/solver/sim/faults.h"
#include "host/solver/sim/step.h"
#include "host/solver/sim/storage.h"
#include "host/solver/sim/wall_change.h"
#include "kernels/fluid/openings.h"

static void give_value(const pf_sim *sim, pf_control *control, pf_control_change change) {
    const pf_vec present = pf_sim_control(sim, change.number);
    if (!control->is_set) control->extent = present;
    if (!control->is_set || control->step < sim->monitor.step) control->before = present;
    control->is_set = true;
    control->step = sim->monitor.step;
    control->value = change.value;
    if (change.number >= PF_PARTICLE_COURSES) pf_widen_extent(control);
}

/* Once faces can change, the outlets count their flux less that of the inlets. */
static void discount_inflow(pf_sim *sim) {
    for (int face = 0; face < PF_FACES; face++)
        sim->monitor.outflow -= pf_stated_outflow(&sim->device.world, face);
    pf_upload(&sim->device, sim->device.world.monitor, &sim->monitor, sizeof sim->monitor);
}

static bool renew_schedule(pf_sim *sim, pf_error *error) {
    pf_device *device = &sim->device;
    pf_world *world = &device->world;
    const pf_model *model = &sim->model;
    if (world->lattice.cells && model->world.schedule.moves_faces && !world->schedule.moves_faces)
        discount_inflow(sim);
    pf_reallocate_schedule(device, model);
    world->lattice.collision.forced = model->world.lattice.collision.forced;
    world->lattice.openings = model->world.lattice.openings;
    if (world->lattice.cells)
        pf_upload(device, world->lattice.routing, model->routing, sizeof *model->routing);
    return pf_device_wait(device, error);
}

static void upload_value(pf_sim *sim, int number) {
    const pf_model *model = &sim->model;
    if (!pf_is_controlled(model, number)) return;
    pf_course_row rows[PF_CONTROL_ROWS];
    pf_fill_control_rows(model, number, rows);
    const pf_course *course = &model->courses[pf_course_of_control(model, number)];
    pf_upload(&sim->device, sim->device.world.schedule.rows + course->first_row, rows, sizeof rows);
}

/* A recorded step lasts unless more than a value has changed. */
static bool carry_out(pf_sim *sim, const pf_control_change *changes, int count,
                      pf_remodelling changed, pf_error *error) {
    pf_device *device = &sim->device;
    if (changed.schedule && !renew_schedule(sim, error)) return false;
    for (int i = 0; i < count; i++) upload_value(sim, changes[i].number);
    pf_queue_present_values(device);
    if (changed.wall_speeds && !pf_change_walls(sim, changed.wall_forms, error)) return false;
    if (sim->spec.wall_count) {
        pf_launch(device, pf_kernel_move_walls, device->world.walls.count, 0);
        sim->fetched_step = -1;
    }
    return pf_device_wait(device, error);
}

bool pf_sim_set_controls(pf_sim *sim, const pf_control_change *changes, int count,
                         pf_warnings *warnings, pf_error *error) {
    if (!pf_check_faults(sim, error)) return false;
    const size_t total = pf_control_count(&sim->spec);
    pf_control *controls = calloc(total, sizeof *controls);
    if (!controls) return pf_fail_memory(error);
    if (sim->model.controls) memcpy(controls, sim->model.controls, total * sizeof *controls);
    bool ok = true, differs = false;
    for (const pf_control_change *change = changes; ok && change < changes + count; change++) {
        if (pf_is_same(change->value, pf_sim_control(sim, change->number))) continue;
        differs = true;
        give_value(sim, &controls[change->number], *change);
        ok = pf_check_control(sim, controls, change->number, error);
    }
    if (ok && differs) {
        pf_remodelling changed;
        ok = pf_remodel(&sim->model, controls, &changed, warnings, error) &&
             carry_out(sim, changes, count, changed, error);
        if (ok) pf_review_controls(sim, warnings);
    }
    free(controls);
    return ok;
}

bool pf_sim_advance_freely(pf_sim *sim, int64_t steps, pf_warnings *warnings, pf_error *error) {
    if (!pf_check_faults(sim, error)) return false;
    for (const int64_t end = sim->monitor.step + steps; sim->monitor.step < end;) {
        pf_remodelling changed;
        if (!pf_extend_horizon(&sim->model, sim->monitor.step + 1, &changed, warnings, error) ||
            (changed.wall_speeds && !carry_out(sim, NULL, 0, changed, error)))
            return false;
        const int64_t horizon = pf_wall_horizon(&sim->model);
        if (!pf_sim_advance(sim, (end < horizon ? end : horizon) - sim->monitor.step, error))
            return false;
    }
    return true;
}

void pf_warn_of_set_values(const pf_sim *sim, pf_warnings *warnings) {
    char list[PF_WARNING_LENGTH] = "";
    if (sim->applied) pf_append(list, sizeof list, ", forces and torques on particles");
    for (int number = 0; number < pf_control_count(&sim->spec); number++)
        if (pf_is_controlled(&sim->model, number))
            pf_append(list, sizeof list, ", %s", pf_name_control(&sim->spec, number).text);
    if (list[0])
        pf_warn(warnings,
                "the checkpoint holds values that were set through the library. They stay in "
                "force, though case.json does not show them: %s",
                list + 2);
}
