#include "host/solver/model/averages.h"

#include <stdlib.h>

#include "host/case/limits.h"
#include "host/case/output.h"
#include "host/solver/model/bodies.h"
#include "host/solver/model/cuts.h"

/* A dry run's steps are far shorter than a fluid's, so samples so close would repeat. */
enum { WET_INTERVAL = 10, DRY_INTERVAL = 100, LAYERS_A_DIAMETER = 8, COPIES_ON_A_CARD = 8 };

static void plan_times(pf_model *model, pf_warnings *warnings) {
    const pf_case *spec = model->spec;
    const pf_case_output *output = &spec->output;
    pf_sampling *plan = &model->world.averages.plan;
    const double never = 1e15;
    plan->first_step = (int64_t)pf_min(round(output->average_from / spec->time.dt), never);
    plan->interval = pf_is_set(output->average_every)
                         ? (int64_t)pf_clamp(round(output->average_every / spec->time.dt), 1, never)
                     : spec->fluid.present ? WET_INTERVAL
                                           : DRY_INTERVAL;
    if (!pf_samples_before(plan, model->steps))
        pf_warn(warnings,
                "output.average_from is %g s, and the run ends at %g s, so it will have no means",
                output->average_from, spec->time.end);
}

/* A long tile has less to merge, and a short one leaves more to share out. A CPU's tiles must lie
   in the order of its sweep, so across y each is one row. */
static pf_tiling tiling_of(const pf_model *model, bool on_card) {
    const pf_lattice *lattice = &model->world.lattice;
    const pf_profile_axis axis = model->spec->output.profile;
    pf_tiling tiling = {.along_z = on_card && axis == PF_PROFILE_Y};
    tiling.sheets = lattice->size[tiling.along_z ? 1 : 2];
    tiling.sheet_rows = lattice->size[tiling.along_z ? 2 : 1];
    tiling.rows = on_card ? (int32_t)pf_clamp(lattice->cells / 131072.0, 4, 32)
                  : axis == PF_PROFILE_X || axis == PF_PROFILE_Z
                      ? (int32_t)pf_clamp(lattice->size[1] / 32.0 * lattice->size[2], 1, 64)
                      : 1;
    tiling.tiles_a_sheet = (tiling.sheet_rows - 1) / tiling.rows + 1;
    tiling.width = on_card                ? lattice->size[0]
                   : axis == PF_PROFILE_X ? (lattice->size[0] + PF_ROW - 1) & -PF_ROW
                                          : 1;
    return tiling;
}

static void plan_cells(pf_model *model, bool on_card) {
    pf_averages *averages = &model->world.averages;
    const pf_cell_selection cells = pf_selected_cells(model->spec);
    const int32_t end = cells.first[0] + (cells.count[0] - 1) * cells.stride + 1;
    averages->plan.cells = cells;
    averages->mean_begin = cells.first[0] & -PF_ROW;
    averages->mean_width = ((end + PF_ROW - 1) & -PF_ROW) - averages->mean_begin;
    averages->tiling = tiling_of(model, on_card);
}

static int32_t count_layers(const pf_model *model, int axis) {
    const pf_case *spec = model->spec;
    if (spec->fluid.present) return model->world.lattice.size[axis];
    if (spec->output.profile_layers) return spec->output.profile_layers;
    const double wanted = pf_is_set(spec->domain.dx)
                              ? spec->domain.dx
                              : 2 * model->scales.smallest_radius / LAYERS_A_DIAMETER;
    return (int32_t)pf_clamp(round(pf_at(spec->domain.size, axis) / wanted), 1,
                             PF_MAX_PROFILE_LAYERS);
}

/* Bounds on what is in the box at any one time. */
typedef struct {
    double volume, mass, radius;
} load;

static load heaviest_load(const pf_model *model) {
    const pf_vec size = model->world.box.size;
    double density = 0;
    load most = {0};
    for (const pf_case_particles *group = model->spec->groups;
         group < model->spec->groups + model->spec->group_count; group++) {
        if (!group->count) continue;
        const pf_body body = pf_body_of(model, group, group->scale[1]);
        most.volume += group->count * pf_volume_of(&body);
        most.radius = pf_max(most.radius, body.radius);
        density = pf_max(density, body.mass / pf_volume_of(&body));
    }
    most.volume = pf_min(most.volume, size.x * size.y * size.z);
    most.mass = density * most.volume;
    return most;
}

static void fill(double *scales, int first, int count, double scale) {
    for (int i = first; i < first + count; i++) scales[i] = scale;
}

/* No sum of a sample can outgrow 63 bits, even if all particles are in one layer at the speed that
   stops the run. In a fluid, forces are bounded by what the lattice can bear; in a dry run, by
   those that would move every particle by its radius in a sub-step. */
static void choose_scales(pf_model *model, load most) {
    pf_averages *averages = &model->world.averages;
    const pf_grains *grains = &model->world.grains;
    const bool wet = model->spec->fluid.present;
    const double full = 0x1p55, speed = wet ? 1 : grains->neighbours.skin,
                 offset = most.radius / averages->thickness + 1, by_mass = full / most.mass;
    double *scales = model->tally_scales;
    averages->force_scale =
        wet ? 0x1p40F
            : (float)(0x1p60 / (most.mass * most.radius * grains->substeps * grains->substeps));
    fill(scales, 0, PF_GRAIN_SUMS, full / most.volume);
    fill(scales, PF_GRAIN_FLOW, 3, full / (most.volume * speed));
    fill(scales, PF_GRAIN_OFFSET_MOMENTUM, 3, by_mass / (offset * speed));
    scales[PF_GRAIN_OFFSET] = by_mass / offset;
    scales[PF_GRAIN_OFFSET_SQUARED] = by_mass / (offset * offset);
    fill(scales, PF_GRAIN_MOMENTUM, 3, by_mass / speed);
    scales[PF_GRAIN_MASS] = by_mass;
    fill(scales, PF_GRAIN_FLUX, 6, by_mass / (speed * speed));
    fill(scales, PF_GRAIN_FINE_FLUX, 6, PF_FINE_SCALE * scales[PF_GRAIN_FLUX]);
    fill(scales, PF_GRAIN_CONTACT_FORCE, 3, averages->force_scale);
    fill(scales, PF_GRAIN_FLUID_FORCE, 3, averages->force_scale);
    for (int i = 0; i < 2; i++) {
        fill(scales, PF_GRAIN_CONTACT_MOMENT + 4 * i, 3, averages->force_scale / most.radius);
        fill(scales, PF_GRAIN_FLUID_MOMENT + 4 * i, 3, averages->force_scale / most.radius);
    }
}

static bool tabulate_shapes(pf_model *model, pf_error *error) {
    const pf_case *spec = model->spec;
    for (int i = 0; i < spec->shape_count; i++) {
        if (spec->shapes[i].shape.point_count == 1) continue;
        if (!model->cuts && !(model->cuts = calloc(spec->shape_count, sizeof *model->cuts)))
            return pf_fail_memory(error);
        if (!pf_tabulate_cuts(&spec->shapes[i].shape, &model->cuts[i], error)) return false;
    }
    return true;
}

static bool plan_profile(pf_model *model, const pf_backend *backend, pf_error *error) {
    const pf_case *spec = model->spec;
    pf_averages *averages = &model->world.averages;
    pf_sampling *plan = &averages->plan;
    plan->axis = (int32_t)spec->output.profile - PF_PROFILE_X;
    plan->layers = count_layers(model, plan->axis);
    averages->thickness = pf_at(model->world.box.size, plan->axis) / plan->layers;
    if (!model->scales.particles) return true;
    plan->by_shape = spec->output.profile_by == PF_BY_SHAPE;
    plan->by_material = spec->output.profile_by == PF_BY_MATERIAL;
    plan->groups = plan->by_shape      ? spec->shape_count
                   : plan->by_material ? spec->material_count + 1
                                       : 1;
    const load most = heaviest_load(model);
    averages->margin = (int32_t)ceil(2 * most.radius / averages->thickness) + 4;
    averages->copies = backend->wide_teams ? COPIES_ON_A_CARD : backend->threads;
    choose_scales(model, most);
    return tabulate_shapes(model, error);
}

bool pf_plan_averages(pf_model *model, const pf_backend *backend, pf_warnings *warnings,
                      pf_error *error) {
    const pf_case *spec = model->spec;
    if (!pf_is_set(spec->output.average_from)) return true;
    plan_times(model, warnings);
    if (spec->fluid.present) plan_cells(model, backend->wide_teams);
    return spec->output.profile == PF_PROFILE_NONE || plan_profile(model, backend, error);
}
