/* How the CPU's flat sweep gets populations across the faces of the box. */
#ifndef PF_KERNELS_CPU_FACE_MAIL_H
#define PF_KERNELS_CPU_FACE_MAIL_H

#include "kernels/atomics.h"
#include "kernels/fluid/routes.h"

typedef struct {
    int32_t row, y, z;
} pf_row;

PF_HOT void pf_next_row(const pf_lattice *lattice, pf_row *at) {
    at->row++;
    if (++at->y == lattice->size[1]) at->y = 0, at->z++;
}

/* A plain row touches the box only at its two ends, whose mail goes straight into the vector
   registers. The mail of any other row is copied into its slots before the sweep, and out after. */
PF_HOT bool pf_is_plain_row(const pf_lattice *lattice, pf_row at) {
    return lattice->size[0] >= PF_LANES && at.y > 0 && at.y < lattice->size[1] - 1 && at.z > 0 &&
           at.z < lattice->size[2] - 1;
}

/* The first row from `at` on that is not plain, or row `end`. */
PF_HOT pf_row pf_skip_plain_rows(const pf_lattice *lattice, pf_row at, int32_t end) {
    if (!pf_is_plain_row(lattice, at)) return at;
    const int32_t plain = lattice->size[1] - 1 - at.y,
                  rows = plain < end - at.row ? plain : end - at.row;
    return (pf_row){at.row + rows, at.y + rows, at.z};
}

/* A line of `count` cells of one class, along x. */
PF_HOT void pf_move_line_mail(const pf_lattice *lattice, pf_node first, int32_t count,
                              bool incoming, int parity) {
    for (uint32_t links = first.crossing; links; links &= links - 1) {
        const int k = pf_lowest_bit(links);
        const pf_route route = *pf_route_of(lattice, first, k);
        float *restrict slots = pf_slots(lattice, k, parity) + first.cell;
        float *restrict mail = incoming ? pf_inbox(lattice, first, &route, parity)
                                        : pf_outbox(lattice, first, &route, parity);
        if (incoming)
            for (int32_t i = 0; i < count; i++) slots[i] = mail[i] + route.push;
        else if (route.kind != PF_ROUTE_OUTLET)
            for (int32_t i = 0; i < count; i++) mail[i] = slots[i];
        else
            for (int32_t i = 0; i < count; i++)
                mail[i] = pf_outlet_population(lattice, first.cell + i, &route, parity);
    }
}

PF_HOT void pf_move_row_mail(const pf_lattice *lattice, pf_row at, bool incoming, int parity) {
    const int32_t width = lattice->size[0];
    pf_move_line_mail(lattice, pf_node_at(lattice, 0, at.y, at.z), 1, incoming, parity);
    if (width > 2)
        pf_move_line_mail(lattice, pf_node_at(lattice, 1, at.y, at.z), width - 2, incoming, parity);
    if (width > 1)
        pf_move_line_mail(lattice, pf_node_at(lattice, width - 1, at.y, at.z), 1, incoming, parity);
}

/* One end of the plain rows. A row's number is also its position on the face. */
typedef struct {
    pf_row at;    /* the next plain row */
    int64_t cell; /* its end */
    int32_t x;
    bool outlet;
    const float *inbox[PF_Q];
    float *outbox[PF_Q];
    float push[PF_Q];
} pf_row_end;

PF_HOT void pf_seek_plain_row(const pf_lattice *lattice, pf_row_end *end) {
    while (end->at.z < lattice->size[2] && !pf_is_plain_row(lattice, end->at))
        pf_next_row(lattice, &end->at);
    end->cell = (int64_t)end->at.row * lattice->size[0] + end->x;
}

/* `side` is the sign of x along the links that leave there. */
PF_HOT pf_row_end pf_row_end_from(const pf_lattice *lattice, pf_row first, int side, int parity) {
    pf_row_end end = {.at = first, .x = side < 0 ? 0 : lattice->size[0] - 1};
    const pf_node corner = {.faces = side < 0 ? 1 : 2};
    for (int k = 1; k < PF_Q; k++) {
        if (pf_component(k, 0) != side) continue;
        const pf_route *route = pf_route_of(lattice, corner, k);
        end.inbox[k] = pf_inbox(lattice, corner, route, parity);
        end.outbox[k] = pf_outbox(lattice, corner, route, parity);
        end.push[k] = route->push;
        end.outlet = route->kind == PF_ROUTE_OUTLET;
    }
    pf_seek_plain_row(lattice, &end);
    return end;
}

/* `f` holds the arriving populations of the vector that starts at `cell`. */
PF_HOT void pf_receive_at_row_end(const pf_row_end *end, int side, int64_t cell, pf_wide f[PF_Q]) {
    const pf_wint lane = PF_MASK(pf_lane_numbers() == (int32_t)(end->cell - cell));
    PF_UNROLL
    for (int k = 1; k < PF_Q; k++)
        if (pf_component(k, 0) == side)
            f[pf_opposite(k)] = pf_select(lane, pf_splat(end->inbox[k][end->at.row] + end->push[k]),
                                          f[pf_opposite(k)]);
}

/* `index` is where the end's cell lies in `slots`. */
PF_HOT void pf_send_at_row_end(const pf_lattice *lattice, pf_row_end *end, int side,
                               float *const slots[PF_Q], int64_t index) {
    PF_UNROLL
    for (int k = 1; k < PF_Q; k++)
        if (pf_component(k, 0) == side) end->outbox[k][end->at.row] = slots[k][index];
    pf_next_row(lattice, &end->at);
    pf_seek_plain_row(lattice, end);
}

#endif
