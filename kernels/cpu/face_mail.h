/* How the CPU's flat sweep gets populations across the faces of the box. */
#ifndef PF_KERNELS_CPU_FACE_MAIL_H
#define PF_KERNELS_CPU_FACE_MAIL_H

#include "kernels/fluid/routes.h"
#include "kernels/math/atomics.h"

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

PF_HOT void pf_copy_mail_in(pf_slot_array slots, int32_t cell, const float *mail, float push,
                            int32_t count, int64_t step) {
    int32_t i = 0;
    for (; i + PF_LANES <= count; i += PF_LANES)
        pf_write_run(slots, cell + i, pf_load(mail + i) + push,
                     pf_dither(cell + i + pf_lane_numbers(), ~step));
    for (; i < count; i++)
        pf_write(slots, cell + i, mail[i] + push,
                 PF_LANE(pf_dither(pf_splat_int(cell + i), ~step), 0));
}

PF_HOT void pf_copy_mail_out(pf_slot_array slots, int32_t cell, float *mail, int32_t count) {
    int32_t i = 0;
    for (; i + PF_LANES <= count; i += PF_LANES) pf_store(mail + i, pf_read_run(slots, cell + i));
    for (; i < count; i++) mail[i] = pf_read(slots, cell + i);
}

/* A line of `count` cells of one class, along x. */
PF_HOT void pf_move_line_mail(const pf_lattice *lattice, pf_node first, int32_t count,
                              bool incoming, int parity, int64_t step, bool half) {
    for (uint32_t links = first.crossing; links; links &= links - 1) {
        const int k = pf_lowest_bit(links);
        const pf_route route = *pf_route_of(lattice, first, k);
        const pf_slot_array slots = pf_slots_as(lattice, k, parity, half);
        float *mail = incoming ? pf_inbox(lattice, first, &route, parity)
                               : pf_outbox(lattice, first, &route, parity);
        if (incoming)
            pf_copy_mail_in(slots, first.cell, mail, route.push, count, step + k * 0x10000);
        else if (route.kind != PF_ROUTE_OUTLET)
            pf_copy_mail_out(slots, first.cell, mail, count);
        else
            for (int32_t i = 0; i < count; i++)
                mail[i] = pf_outlet_population(lattice, first.cell + i, &route, parity);
    }
}

PF_HOT void pf_move_row_mail(const pf_lattice *lattice, pf_row at, bool incoming, int parity,
                             int64_t step, bool half) {
    const int32_t width = lattice->size[0];
    pf_move_line_mail(lattice, pf_node_at(lattice, 0, at.y, at.z), 1, incoming, parity, step, half);
    if (width > 2)
        pf_move_line_mail(lattice, pf_node_at(lattice, 1, at.y, at.z), width - 2, incoming, parity,
                          step, half);
    if (width > 1)
        pf_move_line_mail(lattice, pf_node_at(lattice, width - 1, at.y, at.z), 1, incoming, parity,
                          step, half);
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

/* `f` holds the arriving populations of a vector, with the end of this row in that lane. */
PF_HOT void pf_receive_in_lane(const pf_row_end *end, int side, int32_t row, int32_t lane,
                               float unit, pf_wide f[PF_Q]) {
    const pf_wint mask = PF_MASK(pf_lane_numbers() == lane);
    PF_UNROLL
    for (int k = 1; k < PF_Q; k++)
        if (pf_component(k, 0) == side)
            f[pf_opposite(k)] = pf_select(
                mask, pf_splat(unit * (end->inbox[k][row] + end->push[k])), f[pf_opposite(k)]);
}

/* For the vector that starts at `cell`. */
PF_HOT void pf_receive_at_row_end(const pf_row_end *end, int side, int64_t cell, float unit,
                                  pf_wide f[PF_Q]) {
    pf_receive_in_lane(end, side, end->at.row, (int32_t)(end->cell - cell), unit, f);
}

/* `index` is where the end's cell lies in `slots`. */
PF_HOT void pf_send_at_row_end(const pf_lattice *lattice, pf_row_end *end, int side,
                               const pf_slot_array slots[PF_Q], int64_t index) {
    PF_UNROLL
    for (int k = 1; k < PF_Q; k++) {
        if (pf_component(k, 0) != side) continue;
        end->outbox[k][end->at.row] = pf_read(slots[k], index);
        /* The next cache line. These runs advance too slowly for the hardware to follow. */
        __builtin_prefetch(end->inbox[k] + end->at.row + PF_MAX_LANES);
        __builtin_prefetch(end->outbox[k] + end->at.row + PF_MAX_LANES);
    }
    pf_next_row(lattice, &end->at);
    pf_seek_plain_row(lattice, end);
}

#endif
