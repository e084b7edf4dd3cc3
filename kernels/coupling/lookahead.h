/* A link's cells are scattered over the lattice. A GPU hides their latency behind other threads,
 * but a CPU must ask for them early. The link passes mark where it may, and kernels/cpu/prefetch.h
 * does the asking. */
#ifndef PF_KERNELS_COUPLING_LOOKAHEAD_H
#define PF_KERNELS_COUPLING_LOOKAHEAD_H

#include "kernels/coupling/window.h"

typedef enum { PF_FOR_RETURN, PF_FOR_EXCHANGE } pf_link_pass;

typedef struct {
    pf_link_pass pass;
    int64_t link, end;     /* those not yet asked for */
    const char *starts[3]; /* where the slots that a link needs lie, for a target of 0 */
    int64_t slot_bytes;
} pf_lookahead;

PF_HOT pf_lookahead pf_nothing_ahead(void) {
    const pf_lookahead nothing = {PF_FOR_RETURN, 0, 0, {NULL, NULL, NULL}, 0};
    return nothing;
}

/* The links of the item after this one; asking for a few more of them; asking for the rest. */
PF_HOT pf_lookahead pf_look_past(const pf_world *world, int64_t item, int parity,
                                 pf_link_pass pass);
PF_HOT void pf_look_ahead(const pf_world *world, pf_lookahead *ahead);
PF_HOT void pf_finish_looking(const pf_world *world, pf_lookahead *ahead);

#if PF_LANES == 1
PF_HOT pf_lookahead pf_look_past(const pf_world *world, int64_t item, int parity,
                                 pf_link_pass pass) {
    (void)world, (void)item, (void)parity, (void)pass;
    return pf_nothing_ahead();
}
PF_HOT void pf_look_ahead(const pf_world *world, pf_lookahead *ahead) {
    (void)world, (void)ahead;
}
PF_HOT void pf_finish_looking(const pf_world *world, pf_lookahead *ahead) {
    (void)world, (void)ahead;
}
#endif

#endif
