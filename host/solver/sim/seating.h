/* Puts particles on the lattice: exactly where they have stood before, or afresh. */
#ifndef PF_SOLVER_SIM_SEATING_H
#define PF_SOLVER_SIM_SEATING_H

#include "host/solver/sim/state.h"

static inline int64_t pf_link_items(const pf_device *device) {
    return (int64_t)device->world.grains.count * PF_LINK_DIRECTIONS;
}

/* Queues the solid flags, refill and link lists for the step of this parity. */
void pf_queue_flags(pf_device *device, int parity);

/* What the coupling keeps of the particles from step to step, on the host. */
typedef struct {
    pf_placement *placements;
    pf_turned_point *points;
    pf_swept *swept; /* zeros without the wall model */
} pf_seats;

/* Those of the next step. Destroy them whether or not this succeeds. */
bool pf_fetch_seats(pf_sim *sim, pf_seats *seats, pf_error *error);
void pf_seats_destroy(pf_seats *seats);

/* Finds the nodes and links of those seats, when no particle has any. The placements are marked as
   changed. */
void pf_take_seats(pf_sim *sim, const pf_seats *seats);

/* Fills the particles' nodes with fluid, and seats the walls and them where they now stand. */
bool pf_seat_afresh(pf_sim *sim, pf_error *error);

#endif
