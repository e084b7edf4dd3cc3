#include "host/solver/model/bodies.h"

#include <stdlib.h>

#include "host/solver/model/advice.h"
#include "host/solver/model/limits.h"
#include "kernels/coupling/window.h"

static const double few_cells_across = 6, fewest_periodic_cells = 8;

static int32_t window_side(double radius) {
    return 2 * ((int32_t)ceil(radius) + 1) + 2;
}

static bool check_resolution(const pf_model *model, int index, pf_warnings *warnings,
                             pf_error *error) {
    const pf_case_particles *group = &model->spec->groups[index];
    const pf_case_shape *named = &model->spec->shapes[group->shape];
    const double dx = model->units.length,
                 across = 2 * group->scale[0] * pf_shape_equivalent_radius(&named->shape) / dx;
    /* The advice is for the smallest of all, so that it cures every group. */
    const double fine = 2 * model->scales.smallest_radius / few_cells_across;
    if (across < PF_FEWEST_CELLS_ACROSS)
        return pf_fail(error, PF_ERROR_INPUT,
                       "particles.%d: shape \"%s\" is %.2g cells across, too few for the fluid to "
                       "see it. %s",
                       index, named->name, across, pf_advise_grid(model, fine, INFINITY).text);
    if (across < few_cells_across - 1e-6)
        pf_warn(warnings, "shape \"%s\" is under %g cells across, so its drag is rough. %s",
                named->name, few_cells_across, pf_advise_grid(model, fine, INFINITY).text);
    if (pf_cells_spanned(model->spec, index, dx) > PF_MOST_CELLS_SPANNED)
        return pf_fail(
            error, PF_ERROR_INPUT,
            "particles.%d: shape \"%s\" is over the limit of %d cells across. Raise domain.dx",
            index, named->name, PF_MOST_CELLS_SPANNED);
    return true;
}

static bool check_periodic_room(const pf_model *model, int index, pf_error *error) {
    const pf_case_particles *group = &model->spec->groups[index];
    const pf_case_shape *named = &model->spec->shapes[group->shape];
    const double width = 2 * group->scale[1] * named->shape.bounding_radius;
    for (int axis = 0; axis < 3; axis++) {
        if (!pf_is_periodic(&model->world.box, axis)) continue;
        if (width > pf_at(model->spec->domain.size, axis) * (1 + 1e-9))
            return pf_fail(error, PF_ERROR_INPUT,
                           "particles.%d: shape \"%s\" spans %g m, more than domain.size along the "
                           "periodic %c axis, so it would touch itself",
                           index, named->name, width, "xyz"[axis]);
        if (model->spec->fluid.present &&
            pf_at(model->world.box.size, axis) < fewest_periodic_cells)
            return pf_fail(
                error, PF_ERROR_INPUT,
                "domain.size: with particles, the periodic %c axis needs at least %g cells",
                "xyz"[axis], fewest_periodic_cells);
    }
    return true;
}

bool pf_check_shapes(const pf_model *model, pf_warnings *warnings, pf_error *error) {
    const pf_case *spec = model->spec;
    for (int i = 0; i < spec->group_count; i++) {
        if (spec->groups[i].count == 0) continue;
        if (spec->fluid.present && !check_resolution(model, i, warnings, error)) return false;
        if (!check_periodic_room(model, i, error)) return false;
    }
    return true;
}

bool pf_build_points(pf_model *model, pf_error *error) {
    const pf_case *spec = model->spec;
    model->shapes = calloc(spec->shape_count + 1, sizeof *model->shapes);
    for (int i = 0; i < spec->shape_count; i++)
        model->point_count += spec->shapes[i].shape.point_count;
    model->points = calloc(model->point_count + 1, sizeof *model->points);
    if (!model->points || !model->shapes) return pf_fail_memory(error);
    for (int i = 0, first = 0; i < spec->shape_count; i++) {
        const pf_shape *shape = &spec->shapes[i].shape;
        const double shrink = 1 / pf_shape_equivalent_radius(shape);
        model->shapes[i] = (pf_model_shape){
            .first_point = first,
            .core_level = pf_shape_core_level(shape, spec->shapes[i].sphero_radius)};
        for (int p = 0; p < shape->point_count; p++)
            model->points[first++] = (pf_control_point){pf_scale(shrink, shape->points[p].centre),
                                                        shrink * shrink * shape->points[p].weight};
    }
    return true;
}

pf_body pf_body_of(const pf_model *model, const pf_case_particles *group, double scale) {
    const pf_case *spec = model->spec;
    const pf_case_shape *named = &spec->shapes[group->shape];
    const pf_shape *shape = &named->shape;
    const double stretch = scale / model->units.length, volume = shape->volume * pow(stretch, 3);
    const double density = group->density / model->units.density,
                 yields = group->motion == PF_MOTION_FREE;
    pf_body body = {.first_point = model->shapes[group->shape].first_point,
                    .point_count = shape->point_count,
                    .first_patch = model->shapes[group->shape].first_patch,
                    .patch_count = model->shapes[group->shape].patch_count,
                    .size = stretch * pf_shape_equivalent_radius(shape),
                    .radius = stretch * shape->bounding_radius,
                    .core_level = model->shapes[group->shape].core_level,
                    .sphero_radius = stretch * named->sphero_radius,
                    .mass = density * volume,
                    .inertia = pf_mat_scale(density * pow(stretch, 5), shape->inertia),
                    .convex = shape->convex,
                    .shape = group->shape,
                    .material = group->material};
    body.inverse_mass = yields / body.mass;
    body.inverse_spring_mass =
        body.inverse_mass * group->density / pf_spring_density(spec, group->density);
    body.inverse_inertia = pf_mat_scale(yields, pf_inverse(body.inertia));
    body.weight = pf_scale(volume / (model->units.density * pf_unit_acceleration(model->units)),
                           pf_weight_density(spec, group->density));
    return body;
}

void pf_set_motion(const pf_body *body, pf_particle *particle, pf_quat orientation, pf_vec velocity,
                   pf_vec spin) {
    const pf_mat rotation = pf_rotation(orientation);
    particle->orientation = orientation;
    particle->velocity = velocity;
    particle->spin = spin;
    particle->angular_momentum = pf_apply(pf_turn_tensor(rotation, body->inertia), spin);
    particle->inverse_inertia = pf_turn_tensor(rotation, body->inverse_inertia);
    particle->surface_speed = pf_norm(velocity) + pf_turning_radius(body) * pf_norm(spin);
}

/* A line enters a convex body once, so its links are at most the lattice lines through its bounding
   sphere. Any other body has about half its area times the lines per area, or fewer. */
static int32_t link_capacity(const pf_body *body, double area, double link_length) {
    /* No point is further than 0.71 from a line along an axis, or 0.48 from a diagonal one. */
    const double reach = body->radius + (link_length > 1 ? 0.48 : 0.71),
                 lines = link_length * PF_PI * reach * reach;
    const double links = body->convex ? lines : lines + 0.5 * link_length * area;
    return ((int32_t)links / PF_MAX_LANES + 2) * PF_MAX_LANES;
}

bool pf_build_windows(pf_model *model, pf_error *error) {
    free(model->windows);
    model->link_count = model->turned_point_count = 0;
    model->windows = calloc(model->world.grains.count + 1, sizeof *model->windows);
    if (!model->windows) return pf_fail_memory(error);
    model->word_count = PF_MASK_MARGIN;
    for (int32_t id = 0; id < model->world.grains.count; id++) {
        const pf_body *body = &model->bodies[id];
        const pf_shape *shape = &model->spec->shapes[pf_group_of(model, id)->shape].shape;
        const double area = shape->area * pow(body->radius / shape->bounding_radius, 2);
        const int32_t side = window_side(body->radius);
        const pf_window window = {.side = side,
                                  .words_per_row = (side + 31) / 32,
                                  .axis_capacity = link_capacity(body, area, 1),
                                  .diagonal_capacity = link_capacity(body, area, sqrt(3)),
                                  .first_word = model->word_count,
                                  .first_link = model->link_count,
                                  .first_point = model->turned_point_count,
                                  .point_count = body->point_count,
                                  .radius = (float)body->radius};
        model->windows[id] = window;
        model->word_count += pf_word_count(&window);
        model->link_count = pf_first_link(&window, PF_Q);
        model->turned_point_count += body->point_count;
    }
    model->word_count += PF_MASK_MARGIN;
    return true;
}
