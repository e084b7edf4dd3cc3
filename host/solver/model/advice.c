#include "host/solver/model/advice.h"

#include "host/base/numbers.h"
#include "host/case/limits.h"
#include "host/solver/model/collision.h"
#include "host/solver/model/limits.h"
#include "host/solver/model/time_step.h"

static const double gibibyte = 1 << 30;

double pf_tile_side(const pf_case_domain *domain) {
    int64_t common = 0;
    for (int axis = 0; axis < 3; axis++)
        for (int64_t cells = llround(pf_at(domain->size, axis) / domain->dx); cells;) {
            const int64_t rest = common % cells;
            common = cells, cells = rest;
        }
    return domain->size.x / round(domain->size.x / domain->dx) * (double)common;
}

static double cells_at(const pf_case *spec, double dx) {
    return pf_box_volume(&spec->domain) / (dx * dx * dx);
}

/* A little over the state's: populations and owners, mail at the faces, and links. */
static double bytes_at(const pf_model *model, double dx) {
    const pf_case *spec = model->spec;
    const pf_vec size = spec->domain.size;
    const double faces = (size.x * size.y + size.y * size.z + size.z * size.x) / (dx * dx);
    double bytes =
        cells_at(spec, dx) * (spec->fluid.storage == PF_STORAGE_FP16 ? 38 : 68) + 80 * faces;
    for (const pf_case_particles *group = spec->groups; group < spec->groups + spec->group_count;
         group++) {
        const pf_shape *shape = &spec->shapes[group->shape].shape;
        const double reach = group->scale[1] * shape->bounding_radius / dx + 2;
        bytes += group->count * ((shape->convex ? 1100 : 3300) * reach * reach + 20000);
    }
    return bytes;
}

static bool is_within_limits(const pf_case *spec, double dx) {
    for (int i = 0; i < spec->group_count; i++)
        if (spec->groups[i].count > 0 && pf_cells_spanned(spec, i, dx) > PF_MOST_CELLS_SPANNED)
            return false;
    return cells_at(spec, dx) < PF_CELL_LIMIT &&
           spec->domain.size.x / dx * (spec->domain.size.y / dx + 1) <= PF_MOST_LAYER_CELLS;
}

double pf_safe_dx(const pf_model *model) {
    const pf_case *spec = model->spec;
    double dx = spec->domain.dx;
    if (model->chooses_collision && spec->scheme != PF_SCHEME_PAPER) return dx;
    if (spec->fluid.collision == PF_COLLISION_REGULARISED) return dx;
    dx = pf_min(dx, pf_widest_cell_for_tau(spec, &model->scales));
    while (!pf_is_trt_safe(spec, &model->scales, dx)) dx *= 0.98;
    return dx;
}

pf_remedy pf_advise_grid(const pf_model *model, double widest, double longest) {
    const pf_case *spec = model->spec;
    const double tile = pf_tile_side(&spec->domain),
                 dx = tile / ceil(tile / pf_min(widest, pf_safe_dx(model)) - 1e-6);
    const bool same = dx > spec->domain.dx * (1 - 1e-6);
    pf_remedy remedy;
    if (same || (is_within_limits(spec, dx) && bytes_at(model, dx) <= model->free_bytes))
        pf_format(remedy.text, sizeof remedy.text, "Try domain.dx = %.12g with time.dt = %g", dx,
                  pf_round_step_down(pf_min(pf_best_step(model, dx), longest)));
    else
        pf_format(remedy.text, sizeof remedy.text,
                  "No grid that is fine enough fits: it would have %.2g cells and take %.3g GiB. "
                  "Shrink the box%s",
                  cells_at(spec, dx), bytes_at(model, dx) / gibibyte,
                  model->scales.particles == 1 && !spec->domain.follows
                      ? ", and let it travel with the particle by domain.follow"
                      : "");
    return remedy;
}

double pf_coarser_dx(const pf_model *model, double least_factor) {
    const pf_case *spec = model->spec;
    const double tile = pf_tile_side(&spec->domain);
    for (int parts = (int)(tile / (least_factor * spec->domain.dx)); parts >= 1; parts--) {
        const double dx = tile / parts;
        if (2 * model->scales.smallest_radius / dx < PF_FEWEST_CELLS_ACROSS) break;
        if (bytes_at(model, dx) <= model->free_bytes) return dx;
    }
    return PF_UNSET;
}
