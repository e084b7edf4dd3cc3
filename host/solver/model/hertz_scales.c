#include "host/solver/model/hertz_scales.h"

#include "host/solver/model/ordeal.h"
#include "host/solver/model/pairings.h"

static const double least_hertz_overlap = 1e-6; /* where a case leads one to expect no load */

/* The deepest overlap under Hertz's law, for a force of `coefficient` x overlap^(3/2). */
static double hertz_overlap(pf_ordeal worst, double coefficient) {
    return pf_max(pow(1.25 * worst.mass * worst.speed * worst.speed / coefficient, 0.4),
                  pow(worst.mass * worst.squeeze / coefficient, 2.0 / 3));
}

/* As the linear spring that is as stiff at the deepest overlap. A pebble's flatter side counts as
   four times as wide a curve; a yet flatter one costs little, as the time goes with the fifth root.
 */
double pf_quickest_hertz_collision(const pf_case *spec, const pf_scales *scales) {
    const pf_meeting_range range = pf_meeting_range_of(spec);
    const pf_ordeal worst = pf_ordeal_of(spec, scales);
    double radius = scales->smallest_radius;
    for (int i = 0; i < spec->shape_count; i++)
        if (spec->shapes[i].shape.point_count > 1) radius = 4 * scales->smallest_radius;
    const double coefficient = 4.0 / 3 * range.stiffest * sqrt(radius),
                 overlap = pf_max(hertz_overlap(worst, coefficient),
                                  least_hertz_overlap * scales->smallest_radius),
                 rate = sqrt(1.5 * coefficient * sqrt(overlap) / (scales->lightest_mass / 2));
    return PF_PI / (rate * pf_max(1, 2 * pf_damping_ratio(range.least_restitution)));
}

void pf_warn_if_hertz_is_soft(const pf_case *spec, const pf_scales *scales, pf_warnings *warnings) {
    const double radius = scales->smallest_radius,
                 share = hertz_overlap(pf_ordeal_of(spec, scales),
                                       4.0 / 3 * pf_meeting_range_of(spec).softest * sqrt(radius)) /
                         radius;
    if (share > PF_TOO_DEEP_OVERLAP)
        pf_warn(warnings,
                "the contacts are too soft: particles may overlap by more than %g%% of a radius. "
                "Raise the lowest youngs_modulus %.2g times",
                100 * PF_TOO_DEEP_OVERLAP, pow(share / PF_WET_IMPACT_OVERLAP, 2.5));
}
