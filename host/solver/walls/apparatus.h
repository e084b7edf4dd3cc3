/* A case's walls in lattice lengths, which are metres in a dry run. None of this depends on the
   time step, which is chosen with its help. */
#ifndef PF_SOLVER_WALLS_APPARATUS_H
#define PF_SOLVER_WALLS_APPARATUS_H

#include "host/case/case.h"
#include "host/geometry/walls/solid.h"
#include "host/geometry/walls/tree.h"

/* The steady walls that are present, on the lattice. It starts as all zeros. */
typedef struct {
    int32_t row_count, mail_row_count, run_count;
    pf_link_row *rows;
    pf_float3_row *arms;
    pf_solid_run *runs;
    int32_t *cuts;                /* NULL without thin links */
    double open_shares[PF_FACES]; /* of each inlet and outlet; 1 for other faces */
    double narrowest[3];          /* the least open share of a layer across each axis */
    double wetted_area;           /* roughly */
} pf_layout;

/* What the walls leave of the box, and what they do to its flow, in SI. */
typedef struct {
    double open_share;
    double open_shares[PF_FACES], narrowest[3];
    double
        bore; /* four times the open volume over the wetted area; infinite without steady walls */
    double speed; /* the highest of any surface */
} pf_passage;

typedef struct {
    const pf_case *spec; /* not owned */
    double unit;         /* m */
    pf_box box;
    pf_walls walls; /* with the host's arrays; the states are those of the start */
    pf_forest forest;
    double *top_speeds; /* by wall, m/s */
    double *levers;     /* by wall, m: the speed of its surface for a unit of spin */
    int64_t entry_count, tangent_count;
    pf_layout layout;
    pf_passage passage;
} pf_apparatus;

#endif
