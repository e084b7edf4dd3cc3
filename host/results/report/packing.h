/* Points and sizes in 16 bits each, which is finer than a screen can show. */
#ifndef PF_RESULTS_REPORT_PACKING_H
#define PF_RESULTS_REPORT_PACKING_H

#include <endian.h>

#include "host/results/report/data.h"

/* A part of a whole in 16 bits, the low byte first. */
static inline uint16_t pf_packed_share(double part, double whole) {
    return htole16(whole > 0 ? (uint16_t)lround(UINT16_MAX * pf_clamp(part / whole, 0, 1)) : 0);
}

typedef struct {
    pf_vec low, high;
} pf_span;

static inline pf_span pf_empty_span(void) {
    return (pf_span){pf_v(INFINITY, INFINITY, INFINITY), pf_v(-INFINITY, -INFINITY, -INFINITY)};
}

void pf_widen_span(pf_span *span, pf_vec point);
void pf_pack_point(uint16_t packed[3], pf_vec point, pf_span span);

/* As `low` and `size`, multiplied by `unit`. */
void pf_add_span(pf_json_writer *out, pf_span span, double unit);

#endif
