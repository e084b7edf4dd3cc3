/* The standard drag curve of a sphere. It serves estimates and plots, never the solver. */
#ifndef PF_SOLVER_MODEL_DRAG_CURVE_H
#define PF_SOLVER_MODEL_DRAG_CURVE_H

#include "kernels/math/portable.h"

/* Brown and Lawler, J. Environ. Eng. 129, 222 (2003), for Re up to 2e5. */
PF_FN double pf_sphere_drag_coefficient(double reynolds) {
    return 24 / reynolds * (1 + 0.150 * pow(reynolds, 0.681)) + 0.407 / (1 + 8710 / reynolds);
}

/* The power of the speed that the drag goes with: 1 in creeping flow, and about 2 in a wake. */
PF_FN double pf_drag_exponent(double reynolds) {
    const double re = pf_max(reynolds, 1e-9), step = 1.01;
    return 2 +
           log(pf_sphere_drag_coefficient(step * re) / pf_sphere_drag_coefficient(re)) / log(step);
}

/* That of a sphere at its terminal speed, from the Archimedes number |ratio - 1| g d^3 / nu^2. */
PF_FN double pf_sphere_reynolds(double archimedes) {
    double reynolds = archimedes / 18;
    for (int i = 0; i < 100; i++)
        reynolds = sqrt(4 * archimedes / (3 * pf_sphere_drag_coefficient(reynolds)));
    return reynolds;
}

#endif
