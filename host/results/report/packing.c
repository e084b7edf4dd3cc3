#include "host/results/report/packing.h"

void pf_widen_span(pf_span *span, pf_vec point) {
    pf_widen_bounds(&span->low, &span->high, point);
}

void pf_pack_point(uint16_t packed[3], pf_vec point, pf_span span) {
    for (int axis = 0; axis < 3; axis++)
        packed[axis] = pf_packed_share(pf_at(pf_sub(point, span.low), axis),
                                       pf_at(pf_sub(span.high, span.low), axis));
}

void pf_add_span(pf_json_writer *out, pf_span span, double unit) {
    pf_add_vector(out, "low", pf_scale(unit, span.low));
    pf_add_vector(out, "size", pf_scale(unit, pf_sub(span.high, span.low)));
}
