/* Rough laws for the pressure that a flux needs, in SI. They set default steps, never a result. */
#ifndef PF_SOLVER_MODEL_RESISTANCE_H
#define PF_SOLVER_MODEL_RESISTANCE_H

#include "host/case/case.h"

/* Of a lone sphere, by Schiller and Naumann. */
double pf_drag_over_stokes(double reynolds);

/* Over the box's length along an axis, from the friction of its walls at this mean speed. */
double pf_duct_drop(const pf_case *spec, int axis, double speed);

/* Through `per_area` spheres to each square metre, spread over a depth, or else packed closely. */
double pf_bed_drop(const pf_case_fluid *fluid, double speed, double per_area, double radius,
                   double depth);

/* The speed at which the drag on a sphere, by Schiller and Naumann, equals the force. */
double pf_speed_under(const pf_case_fluid *fluid, double radius, double force);

#endif
