/* Populations that cross a face of the box. */
#ifndef PF_KERNELS_FLUID_ROUTES_H
#define PF_KERNELS_FLUID_ROUTES_H

#include "kernels/fluid/slots.h"
#include "kernels/math/atomics.h"

typedef struct {
    int32_t x, y, z, cell;
    int32_t faces;     /* its class: a bit for each face that it touches */
    uint32_t crossing; /* the links that leave the box, as bits */
} pf_node;

PF_HOT pf_node pf_node_at(const pf_lattice *lattice, int32_t x, int32_t y, int32_t z) {
    const int32_t *size = lattice->size;
    const int32_t faces = (x == 0) | (x == size[0] - 1) << 1 | (y == 0) << 2 |
                          (y == size[1] - 1) << 3 | (z == 0) << 4 | (z == size[2] - 1) << 5;
    const pf_node node = {x,     y,
                          z,     x + size[0] * (y + size[1] * z),
                          faces, faces ? lattice->routing->crossing[faces] : 0};
    return node;
}

PF_HOT pf_node pf_node_of(const pf_lattice *lattice, int32_t cell) {
    const uint32_t width = (uint32_t)lattice->size[0], depth = (uint32_t)lattice->size[1];
    const uint32_t row = (uint32_t)cell / width, z = row / depth;
    return pf_node_at(lattice, (int32_t)((uint32_t)cell - row * width), (int32_t)(row - z * depth),
                      (int32_t)z);
}

PF_HOT bool pf_crosses(pf_node node, int k) {
    return node.crossing >> k & 1U;
}

PF_HOT const pf_route *pf_route_of(const pf_lattice *lattice, pf_node node, int k) {
    return &lattice->routing->routes[node.faces][k];
}

/* Linear in the coordinates, so it also serves for steps between cells. */
PF_HOT int32_t pf_face_position(const pf_lattice *lattice, int axis, int32_t x, int32_t y,
                                int32_t z) {
    return axis == 0 ? y + lattice->size[1] * z : x + lattice->size[0] * (axis == 1 ? z : y);
}

/* The mailbox that the node reads at the start of a step of this parity. */
PF_HOT float *pf_inbox(const pf_lattice *lattice, pf_node node, const pf_route *route, int parity) {
    return lattice->populations + lattice->mailboxes[parity] + route->receive +
           pf_face_position(lattice, route->axis, node.x, node.y, node.z);
}

/* The mailbox that the node fills during a step of this parity. */
PF_HOT float *pf_outbox(const pf_lattice *lattice, pf_node node, const pf_route *route,
                        int parity) {
    return lattice->populations + lattice->mailboxes[1 - parity] + route->send +
           pf_face_position(lattice, route->axis, node.x, node.y, node.z);
}

/* The population that arrives along link k, ready for a step of this parity. */
PF_HOT float pf_arriving(const pf_lattice *lattice, pf_node node, int k, int parity) {
    if (!pf_crosses(node, k)) return pf_read(pf_slots(lattice, k, parity), node.cell);
    const pf_route *route = pf_route_of(lattice, node, k);
    return *pf_inbox(lattice, node, route, parity) + route->push;
}

PF_HOT void pf_set_arriving(const pf_lattice *lattice, pf_node node, int k, int parity,
                            float value) {
    if (pf_crosses(node, k)) {
        const pf_route *route = pf_route_of(lattice, node, k);
        *pf_inbox(lattice, node, route, parity) = value - route->push;
    } else {
        pf_write(pf_slots(lattice, k, parity), node.cell, value, PF_NEAREST);
    }
}

/* The cell whose population arrives along link k. At a wall it is the node itself. */
PF_HOT int32_t pf_source_cell(const pf_lattice *lattice, pf_node node, int k) {
    return node.cell +
           (pf_crosses(node, k) ? pf_route_of(lattice, node, k)->source_shift : lattice->offset[k]);
}

/* Whether a face of the box sends link k straight back. */
PF_HOT bool pf_bounces_back(const pf_lattice *lattice, pf_node node, int k) {
    return pf_crosses(node, k) && pf_route_of(lattice, node, k)->kind == PF_ROUTE_BOUNCE;
}

/* What a refilled node has in a bouncing link's mailbox has met no face, and would make a false
   load there. A NaN in the link's other mailbox says so, until the next step fills that one. */
PF_HOT void pf_mark_as_refilled(const pf_lattice *lattice, pf_node node, int parity) {
    for (uint32_t links = node.crossing; links; links &= links - 1) {
        const pf_route *route = pf_route_of(lattice, node, pf_lowest_bit(links));
        if (route->kind == PF_ROUTE_BOUNCE) *pf_inbox(lattice, node, route, 1 - parity) = NAN;
    }
}

PF_HOT uint32_t pf_cut_links(const pf_lattice *lattice, int32_t cell) {
    return lattice->cuts ? (uint32_t)lattice->cuts[cell] : 0;
}

/* Beyond an outlet lies a copy of the cell that has just collided, but at the initial density.
   That holds the pressure and, unlike anti-bounce-back, lets a sheared flow leave undisturbed. */
PF_HOT float pf_outlet_population(const pf_lattice *lattice, int32_t cell, const pf_route *route,
                                  int parity) {
    float density = 0;
    for (int k = 0; k < PF_Q; k++) density += pf_read(pf_slots(lattice, k, parity), cell);
    const int sent = route->sent_direction;
    return pf_read(pf_slots(lattice, sent, parity), cell) - pf_weight(sent) * density;
}

#endif
