#include "host/solver/model/openings.h"

#include "host/solver/model/controls.h"
#include "kernels/coupling/window.h"
#include "kernels/fluid/face_runs.h"

/* The outlets' creep, times the steps that sound takes through the box. The slowest wave is then
   critically damped: the number solves x exp(1 + x) = 1. */
static const double critical_creep = 0.278;

/* Those of the case. The open end of a travelling box jumps about, and only holds the pressure. */
static bool is_stated(const pf_model *model, int face, pf_face_type type) {
    return model->spec->domain.faces[face].type == type;
}

static double open_cells(const pf_model *model, int face) {
    const double share = model->spec->wall_count ? model->apparatus.layout.open_shares[face] : 1;
    return share * pf_face_cells(&model->world.lattice, face);
}

static double outlet_cells(const pf_model *model) {
    double cells = 0;
    for (int face = 0; face < PF_FACES; face++)
        if (is_stated(model, face, PF_FACE_OUTLET)) cells += open_cells(model, face);
    return cells;
}

static double inwards(int face) {
    return face & 1 ? -1 : 1;
}

/* An incompressible fluid follows an inlet at once, by a potential flow. This adds the linear one
   that gives each inlet its flux and shares the difference evenly among the outlets. */
static void carry_inflow(const pf_model *model, pf_vec *velocity, pf_mat *gradient) {
    const pf_box *box = &model->world.box;
    double lacking[PF_FACES] = {0}, flux = 0;
    for (int face = 0; face < PF_FACES; face++) {
        if (!is_stated(model, face, PF_FACE_INLET)) continue;
        const int axis = face / 2;
        const pf_vec middle =
                         pf_scale(-0.5 * inwards(face) * pf_at(box->size, axis), pf_axis(axis)),
                     stated = pf_add(*velocity, pf_apply(*gradient, middle));
        lacking[face] = pf_at(pf_sub(box->face_velocities[face], stated), axis);
        flux += inwards(face) * lacking[face] * open_cells(model, face);
    }
    for (int face = 0; face < PF_FACES; face++) {
        const pf_vec along = pf_axis(face / 2);
        if (is_stated(model, face, PF_FACE_OUTLET))
            lacking[face] = -inwards(face) * flux / outlet_cells(model);
        *velocity = pf_add_scaled(*velocity, 0.5 * lacking[face], along);
        *gradient = pf_add_outer(
            *gradient, pf_scale(-inwards(face) * lacking[face] / pf_at(box->size, face / 2), along),
            along);
    }
}

void pf_set_initial_flow(pf_model *model) {
    const pf_case_fluid *fluid = &model->spec->fluid;
    pf_lattice *lattice = &model->world.lattice;
    pf_vec velocity = pf_scale(1 / pf_unit_speed(model->units), fluid->initial_velocity);
    pf_mat gradient = pf_mat_scale(model->units.time, fluid->initial_velocity_gradient);
    carry_inflow(model, &velocity, &gradient);
    const pf_vec first_node = pf_add_scaled(pf_v(0.5, 0.5, 0.5), -0.5, model->world.box.size);
    lattice->initial_velocity = pf_narrow(pf_add(pf_apply(gradient, first_node), velocity));
    for (int axis = 0; axis < 3; axis++)
        lattice->initial_gradient[axis] = pf_narrow(pf_apply(gradient, pf_axis(axis)));
}

/* A cell touches both ends of an axis only if the box is one cell wide, and then every cell does.
 */
static bool occurs(const pf_lattice *lattice, int touched) {
    for (int axis = 0; axis < 3; axis++)
        if (((touched >> 2 * axis & 3) == 3) != (lattice->size[axis] == 1)) return false;
    return true;
}

static void list_adjusted_routes(const pf_lattice *lattice, int faces, pf_routing *routing) {
    routing->adjusted_count = 0;
    for (int touched = 1; touched < PF_CELL_CLASSES; touched++)
        for (int k = 1; k < PF_Q && occurs(lattice, touched); k++)
            if (routing->routes[touched][k].solid_faces & faces)
                routing->adjusted[routing->adjusted_count++] = (pf_adjusted_route){
                    routing->routes[touched][k].push, (uint16_t)touched, (uint16_t)k};
}

void pf_plan_openings(pf_model *model) {
    pf_lattice *lattice = &model->world.lattice;
    pf_openings *openings = &lattice->openings;
    for (int face = 0; face < PF_FACES; face++) {
        openings->outlets |= is_stated(model, face, PF_FACE_OUTLET) << face;
        if (!is_stated(model, face, PF_FACE_INLET) ||
            !(model->scales.particles || model->spec->wall_count))
            continue;
        openings->inlets |= 1 << face;
    }
    int adjusted = openings->inlets | openings->outlets;
    for (int face = 0; face < PF_FACES; face++)
        adjusted |= pf_may_change(model, PF_FACE_COURSES + face) << face;
    list_adjusted_routes(lattice, adjusted, model->routing);
    pf_measure_openings(model);
}

void pf_measure_openings(pf_model *model) {
    const pf_lattice *lattice = &model->world.lattice;
    pf_openings *openings = &model->world.lattice.openings;
    for (int face = 0; face < PF_FACES; face++)
        openings->walled[face] = (float)(pf_face_cells(lattice, face) - open_cells(model, face));
    if (outlet_cells(model) == 0) return;
    openings->outlet_share = (float)(1 / outlet_cells(model));
    openings->creep = (float)(critical_creep / sqrt(3) * outlet_cells(model) /
                              (model->scales.passage.open_share * lattice->cells));
}
