#include "host/results/output/wall_surface.h"

#include "host/solver/walls/form.h"

/* Round a cone or a sphere, and from pole to pole. */
enum { SIDES = 96, RINGS = 48 };

static pf_vec point_on_ring(const pf_wall *wall, pf_vec axis, pf_meridian ring, int side) {
    const pf_vec u = pf_perpendicular(axis);
    const double angle = 2 * PF_PI * (side % SIDES) / SIDES;
    return pf_add_scaled(
        pf_add_scaled(pf_add_scaled(wall->base, ring.s, axis), ring.r * cos(angle), u),
        ring.r * sin(angle), pf_cross(axis, u));
}

static void put_band(const pf_triangle_sink *sink, const pf_wall *wall, pf_vec axis,
                     pf_meridian from, pf_meridian to) {
    for (int side = 0; side < SIDES; side++) {
        const pf_vec a = point_on_ring(wall, axis, from, side),
                     c = point_on_ring(wall, axis, to, side + 1);
        if (from.r > 0) sink->take(sink->context, a, point_on_ring(wall, axis, from, side + 1), c);
        if (to.r > 0) sink->take(sink->context, a, c, point_on_ring(wall, axis, to, side));
    }
}

static pf_vec corner_of(pf_vec low, pf_vec high, int corner) {
    return pf_v(corner & 1 ? high.x : low.x, corner & 2 ? high.y : low.y,
                corner & 4 ? high.z : low.z);
}

/* An end that goes on through a face is cut off beyond it, and left open. */
static void put_cone(const pf_triangle_sink *sink, const pf_wall *wall, pf_vec low, pf_vec high) {
    double first = INFINITY, last = -INFINITY;
    for (int corner = 0; corner < 8; corner++) {
        const double s = pf_dot(pf_sub(corner_of(low, high, corner), wall->base), wall->axis);
        first = pf_min(first, s), last = pf_max(last, s);
    }
    const double slack = 1e-9 * (last - first), start = pf_max(first, wall->start),
                 end = pf_min(last, wall->end);
    const pf_meridian from = pf_m(start, wall->radius + wall->slope * start),
                      to = pf_m(end, wall->radius + wall->slope * end);
    if (start < wall->start + slack) put_band(sink, wall, wall->axis, pf_m(start, 0), from);
    put_band(sink, wall, wall->axis, from, to);
    if (end > wall->end - slack) put_band(sink, wall, wall->axis, to, pf_m(end, 0));
}

static void put_sphere(const pf_triangle_sink *sink, const pf_wall *wall) {
    pf_meridian from = pf_m(-wall->radius, 0);
    for (int ring = 1; ring <= RINGS; ring++) {
        const double angle = PF_PI * ring / RINGS;
        const pf_meridian to =
            pf_m(-wall->radius * cos(angle), ring < RINGS ? wall->radius * sin(angle) : 0);
        put_band(sink, wall, pf_axis(2), from, to);
        from = to;
    }
}

static void put_box(const pf_triangle_sink *sink, pf_vec low, pf_vec high) {
    for (int face = 0; face < PF_FACES; face++) {
        const int axis = face / 2, far = face & 1, first = far << axis,
                  u = 1 << (axis + 2 - far) % 3, v = 1 << (axis + 1 + far) % 3;
        const pf_vec a = corner_of(low, high, first), c = corner_of(low, high, first | u | v);
        sink->take(sink->context, a, corner_of(low, high, first | u), c);
        sink->take(sink->context, a, c, corner_of(low, high, first | v));
    }
}

static void put_mesh(const pf_triangle_sink *sink, const pf_walls *walls, const pf_wall *wall) {
    for (int32_t i = wall->first_branch; i < walls->branches[wall->first_branch].next; i++)
        for (int32_t n = 0; n < walls->branches[i].facet_count; n++) {
            const pf_facet *facet = &walls->facets[walls->branches[i].first_facet + n];
            if (!facet->buried)
                sink->take(sink->context, facet->corners[0], facet->corners[1], facet->corners[2]);
        }
}

void pf_list_wall_triangles(const pf_apparatus *apparatus, int32_t index, pf_triangle_sink sink) {
    const pf_wall *wall = &apparatus->walls.parts[index];
    pf_vec low, high;
    pf_reachable_bounds(apparatus, index, &low, &high);
    if (wall->form == PF_FORM_CONE) put_cone(&sink, wall, low, high);
    if (wall->form == PF_FORM_SPHERE) put_sphere(&sink, wall);
    if (wall->form == PF_FORM_BOX) put_box(&sink, low, high);
    if (wall->form == PF_FORM_MESH) put_mesh(&sink, &apparatus->walls, wall);
}

pf_wall_pose pf_pose_in_box(const pf_box *box, const pf_walls *walls, int32_t index) {
    const pf_vec middle = pf_scale(0.5, box->size);
    pf_wall_pose pose = pf_pose_of_wall(walls, index, 0);
    pose.centre = pf_sub(middle, pf_arm_from_wall(box, &walls->parts[index], &pose, middle));
    return pose;
}
