/* The contacts that press at the present step, in SI. */
#ifndef PF_SOLVER_SIM_CONTACTS_H
#define PF_SOLVER_SIM_CONTACTS_H

#include "host/solver/sim/state.h"

/* Each point of contact stands once. Its force leaves out lubrication. */
typedef struct {
    int32_t label;
    int32_t other; /* a label, or -1 less a surface's number: the faces', then the walls' */
    pf_vec centre; /* of the particle, as pf_sim_particle has it */
    pf_vec point;  /* the middle of the overlap, beside that centre */
    pf_vec end;    /* the centre of the other's image beside it; at a surface, the point */
    pf_vec normal; /* into the particle */
    double overlap;
    pf_vec force; /* on the particle */
} pf_touch;

/* In the order of the labels. The caller frees `touches`. */
bool pf_sim_list_contacts(pf_sim *sim, pf_touch **touches, int32_t *count, pf_error *error);

/* Of a face or a wall. */
const char *pf_surface_name(const pf_case *spec, int32_t surface);

#endif
