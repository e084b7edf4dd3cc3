#include "host/solver/checkpoint/set_values.h"

#include <stdlib.h>

#include "host/case/limits.h"
#include "host/solver/checkpoint/saved_state.h"
#include "host/solver/model/remodel.h"
#include "host/solver/sim/applied.h"

void pf_save_set_values(pf_archive_writer *out, const pf_sim *sim) {
    if (sim->model.controls)
        pf_write_records(out, &pf_control_record, sim->model.controls,
                         pf_control_count(&sim->spec));
    if (sim->applied)
        pf_write_records(out, &pf_screw_record, sim->applied, sim->model.world.grains.count);
}

/* `*items` is for the caller to free, and stays NULL if the file has none. */
static bool read_if_there(const pf_archive *in, const pf_record *record, size_t count, void **items,
                          pf_error *error) {
    int32_t stored;
    bool whole;
    pf_error absent;
    if (!pf_count_records(in, record, &stored, &absent)) return true;
    *items = calloc(count + 1, record->size);
    return (*items || pf_fail_memory(error)) &&
           pf_read_records(in, record, *items, count, &whole, error);
}

static bool are_sound(const pf_sim *sim, const pf_control *controls) {
    for (int number = 0; number < pf_control_count(&sim->spec); number++) {
        const pf_control *one = &controls[number];
        if (!(pf_norm(one->before) + pf_norm(one->value) + pf_norm(one->extent) <
              10 * PF_LARGEST_NUMBER) ||
            (one->is_set && pf_stated_control(&sim->model, number).course))
            return false;
    }
    return true;
}

bool pf_restore_controls(const pf_archive *in, pf_sim *sim, int64_t step, pf_warnings *warnings,
                         pf_error *error) {
    void *controls = NULL;
    pf_remodelling changed;
    bool ok = read_if_there(in, &pf_control_record, pf_control_count(&sim->spec), &controls, error);
    if (ok && controls)
        ok = (are_sound(sim, controls) || pf_archive_lacks(in, "control.value", error)) &&
             pf_remodel(&sim->model, controls, &changed, warnings, error);
    free(controls);
    return ok && pf_extend_horizon(&sim->model, step, &changed, warnings, error);
}

bool pf_restore_applied_loads(const pf_archive *in, pf_sim *sim, pf_error *error) {
    void *loads = NULL;
    if (read_if_there(in, &pf_screw_record, sim->model.world.grains.count, &loads, error))
        return !loads || pf_adopt_applied_loads(sim, loads, error);
    free(loads);
    return false;
}
