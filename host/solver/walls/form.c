#include "host/solver/walls/form.h"

#include <stdlib.h>
#include <string.h>

#include "host/case/courses.h"
#include "host/case/walls.h"
#include "host/geometry/mesh/weld.h"
#include "host/geometry/walls/parts.h"

/* In box diagonals: how far a form goes on through a face, and how near counts as reaching it. */
static const double endless = 1e4, reaching = 1e-6;

/* A wall under construction. */
typedef struct {
    pf_apparatus *apparatus;
    const pf_case_wall *stated;
    pf_wall *wall;
    pf_vec centre;
    double diagonal;
    bool is_prism[3]; /* it is the same all along this axis */
    double arm;       /* the furthest that any part of it lies from what it turns about */
} draft;

static pf_vec in_cells(const draft *d, pf_vec x) {
    return pf_scale(1 / d->apparatus->unit, x);
}

static bool moves_along(const pf_case *spec, const pf_case_wall *wall, pf_vec direction) {
    return pf_stays_along(spec, wall->velocity_course, wall->velocity, direction);
}

static bool turns_about(const pf_case *spec, const pf_case_wall *wall, pf_vec direction) {
    return pf_stays_along(spec, wall->angular_velocity_course, wall->angular_velocity, direction);
}

bool pf_keeps_to(const pf_case *spec, const pf_case_wall *wall, int axis) {
    return pf_at(wall->velocity, axis) == 0 && turns_about(spec, wall, pf_axis(axis));
}

static bool turns(const pf_case_wall *wall) {
    return pf_norm(wall->angular_velocity) > 0;
}

/* From the axis that it turns about, or from its centre if that axis changes. */
static double lever_of(const pf_case *spec, const pf_case_wall *wall, pf_vec arm) {
    const pf_vec axis = pf_unit(wall->angular_velocity);
    return pf_norm(turns_about(spec, wall, axis) ? pf_cross(axis, arm) : arm);
}

static double longest_lever(const pf_case *spec, const pf_case_wall *wall, pf_vec low,
                            pf_vec high) {
    double longest = 0;
    for (int corner = 0; corner < 8; corner++)
        longest =
            pf_max(longest, lever_of(spec, wall,
                                     pf_v(corner & 1 ? high.x : low.x, corner & 2 ? high.y : low.y,
                                          corner & 4 ? high.z : low.z)));
    return longest;
}

static bool reaches_face(const draft *d, pf_vec x, int face) {
    const double at = pf_at(x, face / 2), slack = reaching * d->diagonal;
    return face & 1 ? at > pf_at(d->apparatus->box.size, face / 2) - slack : at < slack;
}

/* Of the faces that an end points through: 0 if it reaches none, 1 if only periodic ones, else 2.
 */
static int passage_of_end(const draft *d, pf_vec end, pf_vec outwards) {
    int passage = 0;
    for (int face = 0; face < PF_FACES; face++)
        if ((face & 1 ? 1 : -1) * pf_at(outwards, face / 2) > 1e-9 && reaches_face(d, end, face))
            passage |= pf_is_periodic(&d->apparatus->box, face / 2) ? 1 : 2;
    return passage > 1 ? 2 : passage;
}

/* Through a periodic face it only goes on if its other end does too; else it comes back in. */
static void shape_cone(draft *d) {
    const pf_case *spec = d->apparatus->spec;
    const pf_case_cone cone = pf_cone_of(d->stated);
    const pf_vec from = in_cells(d, cone.from), to = in_cells(d, cone.to);
    pf_wall *wall = d->wall;
    wall->form = PF_FORM_CONE;
    wall->base = pf_sub(from, d->centre);
    wall->axis = pf_unit(pf_sub(to, from));
    wall->end = pf_norm(pf_sub(to, from));
    wall->radius = cone.radii[0] / d->apparatus->unit;
    wall->slope = (cone.radii[1] - cone.radii[0]) / d->apparatus->unit / wall->end;
    wall->middle = pf_add_scaled(wall->base, 0.5 * wall->end, wall->axis);
    const int first = passage_of_end(d, from, pf_scale(-1, wall->axis)),
              second = passage_of_end(d, to, wall->axis);
    const double far = endless * d->diagonal,
                 tip = wall->slope != 0 ? -wall->radius / wall->slope : 0;
    if (first == 2 || (first && second)) wall->start = wall->slope > 0 ? pf_max(tip, -far) : -far;
    if (second == 2 || (first && second))
        wall->end = wall->slope < 0 ? pf_min(tip, wall->end + far) : wall->end + far;
    wall->low = wall->high = wall->base;
    for (int i = 0; i < 2; i++) {
        const double s = i ? wall->end : wall->start, radius = wall->radius + wall->slope * s;
        const pf_vec centre = pf_add_scaled(wall->base, s, wall->axis);
        pf_widen_by_disc(&wall->low, &wall->high, centre, wall->axis, radius);
        d->arm = pf_max(d->arm, lever_of(spec, d->stated, centre) + radius);
    }
    const bool is_tube = first && second && wall->slope == 0;
    for (int axis = 0; axis < 3; axis++)
        d->is_prism[axis] = is_tube && fabs(pf_at(wall->axis, axis)) == 1 &&
                            turns_about(spec, d->stated, wall->axis);
    wall->steady =
        moves_along(spec, d->stated, is_tube ? wall->axis : pf_zero()) &&
        (!turns(d->stated) || (turns_about(spec, d->stated, wall->axis) &&
                               pf_norm(pf_cross(wall->axis, wall->base)) < reaching * d->diagonal));
}

static void shape_sphere(draft *d) {
    pf_wall *wall = d->wall;
    wall->form = PF_FORM_SPHERE;
    wall->base = wall->middle = pf_sub(in_cells(d, d->stated->sphere.centre), d->centre);
    wall->radius = d->stated->sphere.radius / d->apparatus->unit;
    wall->low = pf_add_scaled(wall->base, -wall->radius, pf_v(1, 1, 1));
    wall->high = pf_add_scaled(wall->base, wall->radius, pf_v(1, 1, 1));
    const double lever = lever_of(d->apparatus->spec, d->stated, wall->base);
    d->arm = lever + wall->radius;
    wall->steady =
        pf_norm(d->stated->velocity) == 0 && (!turns(d->stated) || lever < reaching * d->diagonal);
}

/* A side goes on through a face that it never leaves. So does a belt through periodic faces. */
static void shape_box(draft *d) {
    const pf_case *spec = d->apparatus->spec;
    const pf_vec low = in_cells(d, d->stated->box[0]), high = in_cells(d, d->stated->box[1]);
    pf_wall *wall = d->wall;
    wall->form = PF_FORM_BOX;
    wall->low = pf_sub(low, d->centre), wall->high = pf_sub(high, d->centre);
    wall->middle = pf_scale(0.5, pf_add(wall->low, wall->high));
    wall->steady = !turns(d->stated);
    for (int axis = 0; axis < 3; axis++) {
        const bool first = reaches_face(d, low, 2 * axis),
                   second = reaches_face(d, high, 2 * axis + 1),
                   periodic = pf_is_periodic(&d->apparatus->box, axis),
                   stays = !periodic && pf_keeps_to(spec, d->stated, axis);
        const pf_vec far = pf_scale(endless * d->diagonal, pf_axis(axis));
        d->is_prism[axis] =
            periodic && first && second && turns_about(spec, d->stated, pf_axis(axis));
        if (d->is_prism[axis] || (first && stays)) wall->low = pf_sub(wall->low, far);
        if (d->is_prism[axis] || (second && stays)) wall->high = pf_add(wall->high, far);
        wall->steady &= d->is_prism[axis] || pf_at(d->stated->velocity, axis) == 0;
    }
    d->arm = longest_lever(spec, d->stated, wall->low, wall->high);
}

/* Whether turning it moves its surface by less than the fluid or a particle would notice. */
static bool is_body_of_revolution(const draft *d, int32_t first_facet) {
    const pf_apparatus *apparatus = d->apparatus;
    const pf_case *spec = apparatus->spec;
    const pf_vec axis = pf_unit(d->stated->angular_velocity);
    if (!turns_about(spec, d->stated, axis)) return false;
    double tolerance = spec->fluid.present ? 0.05 : INFINITY;
    for (const pf_case_particles *group = spec->groups; group < spec->groups + spec->group_count;
         group++)
        tolerance =
            pf_min(tolerance, 0.02 * group->scale[0] / apparatus->unit *
                                  pf_shape_equivalent_radius(&spec->shapes[group->shape].shape));
    for (int32_t f = first_facet; f < apparatus->forest.facet_count; f++) {
        const pf_facet *facet = &apparatus->forest.facets[f];
        const pf_vec *corners = facet->corners,
                     middle = pf_scale(1.0 / 3, pf_add(pf_add(corners[0], corners[1]), corners[2]));
        /* Another angle for each point, by the golden ratio. */
        for (int i = 0; i < 2 && !facet->buried; i++) {
            const double half = PF_PI * fmod(0.618034 * (2.0 * f + i + 1), 1);
            const pf_mat turn = pf_rotation(pf_q(cos(half), pf_scale(sin(half), axis)));
            pf_query query = pf_query_from(pf_apply(turn, i ? middle : corners[f % 3]), tolerance);
            pf_query_mesh(&apparatus->walls, d->wall, &query);
            if (!query.found) return false;
        }
    }
    return true;
}

static pf_vec centroid_of(const pf_mesh *mesh) {
    pf_vec sum = pf_zero();
    double area = 0;
    for (int t = 0; t < mesh->triangle_count; t++) {
        const double own = pf_norm(pf_mesh_triangle_area(mesh, t));
        for (int k = 0; k < 3; k++) sum = pf_add_scaled(sum, own / 3, pf_mesh_corner(mesh, t, k));
        area += own;
    }
    return pf_scale(1 / area, sum);
}

/* `mesh` is a copy, which is moved into the wall's own frame. */
static bool shape_mesh(draft *d, pf_mesh *mesh, pf_warnings *warnings, pf_error *error) {
    pf_apparatus *apparatus = d->apparatus;
    const pf_case *spec = apparatus->spec;
    const pf_mat rotation = pf_mesh_rotation(d->stated);
    if (!pf_mesh_weld(mesh, warnings, error)) return false;
    for (pf_vec *x = mesh->vertices; x < mesh->vertices + mesh->vertex_count; x++)
        *x = in_cells(d, pf_placed_vertex(d->stated, rotation, *x));
    if (!isfinite(pf_norm(centroid_of(mesh))))
        return pf_fail(error, PF_ERROR_INPUT, "none of its triangles has any area");
    if (!pf_is_set(d->stated->centre.x)) d->centre = centroid_of(mesh);
    for (pf_vec *x = mesh->vertices; x < mesh->vertices + mesh->vertex_count; x++)
        *x = pf_sub(*x, d->centre);
    for (int i = 0; i < 3 * mesh->triangle_count; i++)
        d->arm = pf_max(d->arm, lever_of(spec, d->stated, pf_mesh_corner(mesh, i / 3, i % 3)));
    pf_wall *wall = d->wall;
    pf_mesh_setting setting = {.low = pf_scale(-1, d->centre),
                               .high = pf_sub(apparatus->box.size, d->centre),
                               .unit = apparatus->unit};
    pf_mesh_bounds(mesh, &wall->low, &wall->high);
    wall->middle = pf_scale(0.5, pf_add(wall->low, wall->high));
    for (int axis = 0; axis < 3; axis++) {
        const bool spans = reaches_face(d, pf_add(d->centre, wall->low), 2 * axis) &&
                           reaches_face(d, pf_add(d->centre, wall->high), 2 * axis + 1);
        setting.periodic[axis] = pf_is_periodic(&apparatus->box, axis);
        setting.trims[axis] =
            pf_keeps_to(spec, d->stated, axis) && (spans || !setting.periodic[axis]);
        if (setting.trims[axis] && setting.periodic[axis])
            wall->middle = pf_add_scaled(
                wall->middle,
                pf_at(pf_sub(pf_scale(0.5, pf_add(setting.low, setting.high)), wall->middle), axis),
                pf_axis(axis));
    }
    const int32_t first_facet = apparatus->forest.facet_count;
    wall->form = PF_FORM_MESH;
    const bool ok = pf_add_mesh(&apparatus->forest, mesh, &setting, wall, warnings, error);
    apparatus->walls.facets = apparatus->forest.facets;
    apparatus->walls.branches = apparatus->forest.branches;
    wall->steady = ok && pf_norm(d->stated->velocity) == 0 &&
                   (!turns(d->stated) || is_body_of_revolution(d, first_facet));
    return ok;
}

static bool shape(draft *d, pf_warnings *warnings, pf_error *error) {
    const pf_case_wall *stated = d->stated;
    const pf_case_cone cone = pf_cone_of(stated);
    d->centre = in_cells(d, pf_is_set(stated->centre.x)      ? stated->centre
                            : stated->kind == PF_WALL_SPHERE ? stated->sphere.centre
                            : stated->kind == PF_WALL_BOX
                                ? pf_scale(0.5, pf_add(stated->box[0], stated->box[1]))
                                : pf_scale(0.5, pf_add(cone.from, cone.to)));
    if (stated->kind == PF_WALL_SPHERE) shape_sphere(d);
    if (stated->kind == PF_WALL_BOX) shape_box(d);
    if (stated->kind == PF_WALL_CYLINDER || stated->kind == PF_WALL_CONE) shape_cone(d);
    if (stated->kind != PF_WALL_MESH) return true;
    if (!stated->triangles.triangle_count)
        return pf_fail(error, PF_ERROR_INPUT, "its mesh has not been read");
    pf_mesh copy;
    const bool ok = pf_mesh_copy(&stated->triangles, &copy) ? shape_mesh(d, &copy, warnings, error)
                                                            : pf_fail_memory(error);
    pf_mesh_destroy(&copy);
    return ok;
}

/* Further images matter once one can be within reach of a node or a particle that is nearer to
   another's middle. */
static void count_repeats(draft *d) {
    const pf_apparatus *apparatus = d->apparatus;
    const pf_case *spec = apparatus->spec;
    pf_wall *wall = d->wall;
    double reach = spec->fluid.present ? 6 : 0, largest = 0;
    for (const pf_case_particles *group = spec->groups; group < spec->groups + spec->group_count;
         group++)
        largest =
            pf_max(largest, group->scale[1] * spec->shapes[group->shape].shape.bounding_radius);
    reach += 4 * largest / apparatus->unit;
    const pf_vec below = pf_sub(wall->middle, wall->low), above = pf_sub(wall->high, wall->middle),
                 half = pf_v(pf_max(below.x, above.x), pf_max(below.y, above.y),
                             pf_max(below.z, above.z));
    for (int axis = 0; axis < 3; axis++) {
        const double extent = wall->steady || turns_about(spec, d->stated, pf_axis(axis))
                                  ? pf_at(half, axis)
                                  : pf_norm(half);
        wall->repeats[axis] = pf_is_periodic(&apparatus->box, axis) && !d->is_prism[axis] &&
                              extent + (wall->inside ? reaching * d->diagonal : reach) >
                                  0.5 * pf_at(apparatus->box.size, axis);
    }
}

/* How far its centre may come from where it starts. */
static double travel_of(const pf_apparatus *apparatus, const pf_case_wall *stated) {
    const pf_case *spec = apparatus->spec;
    return (stated->velocity_course ? pf_most_gained(spec, stated->velocity_course)
                                    : pf_norm(stated->velocity) * spec->time.end) /
           apparatus->unit;
}

void pf_reachable_bounds(const pf_apparatus *apparatus, int32_t index, pf_vec *low, pf_vec *high) {
    const pf_case_wall *stated = &apparatus->spec->walls[index];
    const pf_wall *wall = &apparatus->walls.parts[index];
    const pf_vec size = apparatus->box.size, centre = apparatus->walls.states[index].centre,
                 to_middle = pf_sub(pf_scale(0.5, size), centre);
    double lows[3], highs[3];
    for (int axis = 0; axis < 3; axis++) {
        const bool periodic = pf_is_periodic(&apparatus->box, axis),
                   straight = turns_about(apparatus->spec, stated, pf_axis(axis));
        const double middle = !straight ? 0 : pf_at(periodic ? wall->middle : to_middle, axis),
                     travel = pf_at(stated->velocity, axis) == 0 && straight
                                  ? 0
                                  : travel_of(apparatus, stated),
                     half = !straight  ? pf_norm(to_middle) + 1.5 * pf_norm(size) + travel
                            : periodic ? (0.5 + wall->repeats[axis]) * pf_at(size, axis)
                                       : 0.5 * pf_at(size, axis) + travel;
        lows[axis] = pf_clamp(pf_at(wall->low, axis), middle - half, middle + half);
        highs[axis] = pf_clamp(pf_at(wall->high, axis), middle - half, middle + half);
    }
    *low = pf_from(lows), *high = pf_from(highs);
}

bool pf_build_form(pf_apparatus *apparatus, int32_t index, pf_warnings *warnings, pf_error *error) {
    const pf_case *spec = apparatus->spec;
    draft d = {.apparatus = apparatus,
               .stated = &spec->walls[index],
               .wall = &apparatus->walls.parts[index],
               .diagonal = pf_norm(apparatus->box.size)};
    *d.wall = (pf_wall){.inside = d.stated->inside, .end_step = INT64_MAX, .chart.pitch = 1};
    if (!shape(&d, warnings, error)) return false;
    count_repeats(&d);
    apparatus->walls.states[index] =
        (pf_wall_state){.centre = d.centre, .orientation = pf_q(1, pf_zero()), .present = true};
    const double in_box = longest_lever(spec, d.stated, pf_scale(-1, d.centre),
                                        pf_sub(apparatus->box.size, d.centre)) +
                          (d.wall->steady ? 0 : travel_of(apparatus, d.stated));
    const bool has_images = pf_image_count(d.wall) > 1 && d.arm < 10 * d.diagonal;
    const double lever = has_images ? d.arm : pf_min(d.arm, in_box);
    apparatus->levers[index] = apparatus->unit * lever;
    apparatus->top_speeds[index] =
        pf_norm(d.stated->velocity) + pf_norm(d.stated->angular_velocity) * apparatus->unit * lever;
    return true;
}
