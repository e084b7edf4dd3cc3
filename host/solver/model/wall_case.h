/* How a wall is built depends on how it moves. For walls whose motion has been set, this makes a
   case that states all the motion that they have had. */
#ifndef PF_SOLVER_MODEL_WALL_CASE_H
#define PF_SOLVER_MODEL_WALL_CASE_H

#include "host/solver/model/controls.h"

/* Widens a wall's control to hold its value, with room to spare, so that this is seldom needed. */
void pf_widen_extent(pf_control *control);

/* It lasts until `end`, s, and shares all else but its walls' motion with `spec`. NULL if memory
 * ran out. */
pf_case *pf_make_wall_case(const pf_case *spec, const pf_control *controls, double end);

/* Takes NULL. */
void pf_destroy_wall_case(pf_case *wall_case);

#endif
