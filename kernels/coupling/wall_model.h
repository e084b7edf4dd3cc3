/* The wall model of the regularised collision. A boundary layer thinner than a cell cannot fit
   between the surface and the first nodes. Held to no slip, the grid makes it a cell thick and as
   rough as the lattice, so that it separates early. So the links see the surface slip. */
#ifndef PF_KERNELS_COUPLING_WALL_MODEL_H
#define PF_KERNELS_COUPLING_WALL_MODEL_H

#include "kernels/coupling/segment.h"

/* Cells from the surface to where the outer flow is sampled: clear of the first nodes, whose
   velocity the slip itself sets. */
#define PF_SAMPLE_HEIGHT 1.5F

/* These five are fitted on spheres; see docs/method.md. The slip length, in cells, under a layer of
   no thickness; the Reynolds number of a cell up to which the grid holds the layer; and the excess
   over that from which the length nears its limit. */
#define PF_LONGEST_SLIP 0.5F
#define PF_RESOLVED_REYNOLDS 9.0F
#define PF_SATURATING_REYNOLDS 53.0F

/* A surface that moves through the lattice against the flow leaves new nodes that move with it,
   which thicken its layer. It slips by this many cells or more. Where it recedes, this share of
   that speed counts as friction. */
#define PF_UPSTREAM_SLIP 0.35F
#define PF_SWEEP_FRICTION 0.3F

/* The node at which the flow over a point of the surface is sampled. */
typedef struct {
    pf_wide3 normal;  /* outwards */
    pf_wide height;   /* of the node above the tangent plane */
    pf_wide3 carried; /* the velocity that the node would have as a part of the particle */
    pf_cells node;
} pf_outer_site;

PF_HOT pf_wide3 pf_outward_normal(const pf_turned_point *points, int count, pf_wide3 arm) {
    pf_wide3 sum = pf_w3_zero();
    for (int i = 0; i < count; i++) {
        const pf_turned_point point = points[i];
        const pf_wide3 d = pf_w3(arm.x - point.x, arm.y - point.y, arm.z - point.z);
        const pf_wide squared = pf_w3_dot(d, d) + PF_DISTANCE_FLOOR;
        sum = pf_w3_add_scaled(sum, point.weight / (squared * squared), d);
    }
    return pf_w3_scale(1.0F / pf_wide_sqrt(pf_w3_dot(sum, sum) + 1e-30F), sum);
}

/* For x above -8. */
PF_HOT pf_wint pf_nearest_node(pf_wide x) {
    return pf_to_wint(x + 8.5F) - 8;
}

PF_HOT pf_outer_site pf_outer_site_of(const pf_world *world, const pf_window *window,
                                      const pf_placement *at, pf_wide3 arm) {
    pf_outer_site site;
    site.normal =
        pf_outward_normal(world->coupling.points + window->first_point, window->point_count, arm);
    const pf_wide3 aim = pf_w3_add_scaled(pf_w3_add(arm, pf_splat3(at->centre)),
                                          pf_splat(PF_SAMPLE_HEIGHT), site.normal);
    const pf_wint x = pf_nearest_node(aim.x), y = pf_nearest_node(aim.y),
                  z = pf_nearest_node(aim.z);
    const pf_wide3 outer_arm = pf_arm_to(at, x, y, z);
    site.height = pf_w3_dot(site.normal, pf_w3_sub(outer_arm, arm));
    site.carried = pf_rigid_velocity(at->velocity, at->spin, outer_arm);
    /* The node may lie beyond the window's rim, so the box's faces are always looked for. */
    site.node = pf_box_cells(world, at, x, y, z, true);
    return site;
}

/* The six populations along the axes carry two thirds of the momentum, which spares reading the
   other eight. `along` holds those that move up each axis, less those that move down. */
PF_HOT pf_wide3 pf_velocity_from_axes(pf_wide3 along) {
    return pf_w3_scale(pf_splat(1.5F), along);
}

/* A laminar layer thins with the root of the speed, and the length grows likewise. Both parts
   vanish with the Reynolds number of a cell. */
PF_HOT pf_wide pf_slip_length(float viscosity, pf_wide passing, pf_wide upstream) {
    const pf_wide excess = pf_wide_max(passing - PF_RESOLVED_REYNOLDS * viscosity, pf_splat(0));
    return pf_wide_max(PF_LONGEST_SLIP *
                           pf_wide_sqrt(excess / (excess + PF_SATURATING_REYNOLDS * viscosity)),
                       PF_UPSTREAM_SLIP * upstream / (upstream + viscosity));
}

/* Navier's condition. What it holds back of the outer flow is lessened by the sweep's share of the
   friction, so that the sum is that of a surface at rest. */
PF_HOT pf_wide3 pf_slip_velocity(const pf_collision *collision, const pf_outer_site *site,
                                 pf_wide3 outer_velocity) {
    const float nu = collision->viscosity;
    const pf_wide zero = pf_splat(0), height = pf_wide_max(site->height, pf_splat(0.5F));
    const pf_wide3 relative = pf_w3_sub(outer_velocity, site->carried),
                   sliding =
                       pf_w3_add_scaled(relative, -pf_w3_dot(relative, site->normal), site->normal);
    const pf_wide passing = pf_w3_norm(sliding),
                  upstream =
                      pf_wide_max(-pf_w3_dot(site->carried, sliding), zero) / (passing + 1e-20F),
                  sweep = PF_SWEEP_FRICTION *
                          pf_wide_max(-pf_w3_dot(site->carried, site->normal), zero);
    const pf_wide length = pf_slip_length(nu, passing, upstream),
                  held = height * (passing + nu) / ((height + length) * (passing + nu + sweep));
    return pf_w3_scale(1.0F - held, sliding);
}

PF_HOT pf_wide pf_flux_along(const pf_lattice *lattice, int axis, int parity, pf_wint cells) {
    return pf_read_each(pf_slots(lattice, 2 * axis + 1, parity), cells) -
           pf_read_each(pf_slots(lattice, 2 * axis + 2, parity), cells);
}

/* Where the outer node is not fluid, the gap is too narrow for a free stream, and nothing slips. */
PF_HOT pf_wide3 pf_slip_of_links(const pf_world *world, const pf_segment *segment,
                                 const pf_window *window, pf_wide3 arm, pf_wint has_far) {
    const pf_lattice *lattice = &world->lattice;
    const pf_outer_site site = pf_outer_site_of(world, window, &segment->at, arm);
    const pf_wide3 along = pf_w3(pf_flux_along(lattice, 0, segment->parity, site.node.cell),
                                 pf_flux_along(lattice, 1, segment->parity, site.node.cell),
                                 pf_flux_along(lattice, 2, segment->parity, site.node.cell));
    return pf_w3_select(has_far & pf_is_fluid(lattice, site.node),
                        pf_slip_velocity(&lattice->collision, &site, pf_velocity_from_axes(along)),
                        pf_w3_zero());
}

#endif
