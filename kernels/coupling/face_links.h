/* Links that cross a face of the box. Their populations go through the mail. */
#ifndef PF_KERNELS_COUPLING_FACE_LINKS_H
#define PF_KERNELS_COUPLING_FACE_LINKS_H

#include "kernels/coupling/link_rules.h"
#include "kernels/coupling/segment.h"

/* A link's target is the cell of its solid node, -2 - cell if the link crosses a face, or this. */
enum { PF_MISSING_LINK = -1 };

/* A link that leaves through a slip face ends on the mirror image of a node. Where that node is
   fluid, this takes its population from the mail and returns the lanes that did. */
PF_HOT pf_wint pf_follow_mirrors(const pf_lattice *lattice, pf_wint candidates, pf_wint solid_cells,
                                 int k, int parity, pf_wide *leaving) {
    pf_wint mirrored = pf_splat_int(0);
    for (uint32_t lanes = pf_mask_bits(candidates); lanes; lanes &= lanes - 1) {
        const int lane PF_ONE_LANE_UNUSED = pf_lowest_bit(lanes), back = pf_opposite(k);
        const pf_node node = pf_node_of(lattice, PF_LANE(solid_cells, lane));
        if (pf_route_of(lattice, node, back)->kind != PF_ROUTE_MIRROR ||
            lattice->owner[pf_source_cell(lattice, node, back)] != PF_FLUID)
            continue;
        PF_LANE(*leaving, lane) = pf_arriving(lattice, node, back, 1 - parity);
        PF_LANE(mirrored, lane) = -1;
    }
    return mirrored;
}

/* Amends links that were located as if the box had no faces. `outside` are those whose f is not in
 * it. */
PF_HOT void pf_cross_faces(const pf_world *world, const pf_segment *segment, pf_wint outside,
                           pf_link *link) {
    pf_wint mirrored = pf_splat_int(0);
    if (world->coupling.has_slip_face)
        mirrored = pf_follow_mirrors(&world->lattice, outside, link->target, segment->task.k,
                                     segment->parity, &link->leaving);
    const pf_wint wrapped = PF_MASK(link->target - link->near != segment->offset);
    link->wet |= mirrored;
    link->target = pf_select_int(mirrored | wrapped, -2 - link->target, link->target);
}

/* Posts what returns in direction `back` along those of the links that cross a face. */
PF_HOT void pf_return_by_mail(const pf_lattice *lattice, int back, int parity, pf_wint targets,
                              pf_wide values) {
    for (uint32_t lanes = pf_mask_bits(PF_MASK(targets < (int32_t)PF_MISSING_LINK)); lanes;
         lanes &= lanes - 1) {
        const int lane PF_ONE_LANE_UNUSED = pf_lowest_bit(lanes);
        const pf_node node = pf_node_of(lattice, -2 - PF_LANE(targets, lane));
        *pf_outbox(lattice, node, pf_route_of(lattice, node, back), parity) = PF_LANE(values, lane);
    }
}

#endif
