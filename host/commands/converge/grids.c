#include "host/commands/converge/grids.h"

#include <stdlib.h>

#include "host/case/to_json.h"
#include "host/solver/model/advice.h"

/* The step goes with the square of the cell. That holds tau, and makes the error of compressibility
   fall as fast as that of the grid; a step in proportion to the cell would leave it as it is. Whole
   steps fill the run, so that all levels end at the same time. */
static pf_resolution level_at(const pf_sim *coarsest, double fineness) {
    const pf_case *spec = &coarsest->spec;
    const double steps =
                     pf_max(1, ceil(spec->time.end / spec->time.dt * fineness * fineness - 1e-6)),
                 dt = spec->time.end / steps;
    return (pf_resolution){PF_UNSET, dt, dt / coarsest->model.world.grains.substeps, 0};
}

void pf_refine(const pf_sim *coarsest, double ratio, int count, pf_resolution *levels) {
    const pf_case *spec = &coarsest->spec;
    if (!spec->fluid.present) {
        for (int i = 0; i < count; i++) levels[i] = level_at(coarsest, pow(ratio, i));
        return;
    }
    const double tile = pf_tile_side(&spec->domain), first = round(tile / spec->domain.dx);
    double parts = first - 1;
    for (int i = 0; i < count; i++) {
        parts = pf_max(parts + 1, round(first * pow(ratio, i)));
        levels[i] = level_at(coarsest, parts / first);
        levels[i].dx = i ? tile / parts : spec->domain.dx;
        levels[i].cells = round(coarsest->model.world.lattice.cells * pow(parts / first, 3));
    }
}

static pf_case_particles as_placed(const pf_model *model, int32_t id) {
    pf_case_particles entry = *pf_group_of(model, id);
    const pf_box *box = &model->world.box;
    const pf_vec at = model->particles[id].position;
    entry.random = false;
    entry.count = 1;
    entry.position =
        pf_scale(model->units.length,
                 pf_v(pf_wrapped(box, at, 0), pf_wrapped(box, at, 1), pf_wrapped(box, at, 2)));
    entry.scale[0] = entry.scale[1] = model->identities[id].scale;
    entry.has_orientation = true;
    entry.orientation = model->particles[id].orientation;
    return entry;
}

/* The model lists those that are there at the start, in the order of the case. */
char *pf_pinned_case(const pf_sim *coarsest, pf_error *error) {
    const pf_model *model = &coarsest->model;
    pf_case pinned = coarsest->spec;
    pinned.groups =
        calloc((size_t)pinned.group_count + model->world.grains.count + 1, sizeof *pinned.groups);
    pinned.group_count = 0;
    int32_t id = 0;
    for (int i = 0; pinned.groups && i < coarsest->spec.group_count; i++) {
        const pf_case_particles *group = &coarsest->spec.groups[i];
        const bool packed = group->random && !pf_is_fed(group) && group->count > 0;
        if (!packed) pinned.groups[pinned.group_count++] = *group;
        for (; id < model->world.grains.count && model->group_of[id] == i; id++)
            if (packed) pinned.groups[pinned.group_count++] = as_placed(model, id);
    }
    char *text = pinned.groups ? pf_case_to_json_with_paths(&pinned) : NULL;
    free(pinned.groups);
    if (!text) (void)pf_fail_memory(error);
    return text;
}
