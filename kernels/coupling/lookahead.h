/* A link's cells are scattered over the lattice. A GPU hides their latency behind other threads,
 * but a CPU must ask for them early. The link passes mark where it may, and kernels/cpu/prefetch.h
 * does the asking. */
#ifndef PF_KERNELS_COUPLING_LOOKAHEAD_H
#define PF_KERNELS_COUPLING_LOOKAHEAD_H

#include "kernels/coupling/window.h"

typedef enum { PF_FOR_RETURN, PF_FOR_EXCHANGE, PF_FOR_SAMPLE } pf_link_pass;

/* The hardware is left to find the rest of a longer segment. */
enum { PF_MOST_LOOKAHEAD = PF_LANES == 1 ? 1 : 2048 };

typedef struct {
    pf_link_pass pass;
    int32_t link, count;   /* the first that has not been asked for, and their number */
    const char *starts[3]; /* where the slots that a link needs lie, for a solid cell of 0 */
    int64_t slot_bytes;
    int32_t cells[PF_MOST_LOOKAHEAD];
} pf_lookahead;

PF_HOT void pf_look_nowhere(pf_lookahead *ahead) {
    ahead->link = ahead->count = 0;
}

/* Finding the links of the item after this one; asking for a few more of them. */
PF_HOT void pf_look_past(const pf_world *world, int64_t item, int parity, pf_link_pass pass,
                         pf_lookahead *ahead);
PF_HOT void pf_look_ahead(pf_lookahead *ahead);

/* Where one particle has missing links, the next is likely to: asking for the fluid around it. */
PF_HOT void pf_look_around_next(const pf_world *world, int64_t item, int parity);

PF_HOT void pf_finish_looking(pf_lookahead *ahead) {
    while (PF_LANES > 1 && ahead->link < ahead->count) pf_look_ahead(ahead);
}

#if PF_LANES == 1
PF_HOT void pf_look_past(const pf_world *world, int64_t item, int parity, pf_link_pass pass,
                         pf_lookahead *ahead) {
    (void)world, (void)item, (void)parity, (void)pass;
    pf_look_nowhere(ahead);
}
PF_HOT void pf_look_ahead(pf_lookahead *ahead) {
    (void)ahead;
}
PF_HOT void pf_look_around_next(const pf_world *world, int64_t item, int parity) {
    (void)world, (void)item, (void)parity;
}
#endif

#endif
