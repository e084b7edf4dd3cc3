#include "host/solver/model/ordeal.h"

/* The masses of the free particles, with added mass, and the most weight that any has. */
typedef struct {
    double lightest, heaviest, weight;
} mass_range;

static mass_range mass_range_of(const pf_case *spec) {
    mass_range range = {INFINITY, 0, 0};
    for (const pf_case_particles *group = spec->groups; group < spec->groups + spec->group_count;
         group++) {
        if (group->count == 0 || group->motion != PF_MOTION_FREE) continue;
        const double volume = spec->shapes[group->shape].shape.volume,
                     largest = volume * pow(group->scale[1], 3),
                     density = pf_spring_density(spec, group->density);
        range.lightest = pf_min(range.lightest, density * volume * pow(group->scale[0], 3));
        range.heaviest = pf_max(range.heaviest, density * largest);
        range.weight =
            pf_max(range.weight, largest * pf_norm(pf_weight_density(spec, group->density)));
    }
    return range;
}

/* A light particle that is caught under a heavy one must stop it with its own soft springs. That is
   rare, and usually shared with others, so it may go deeper. */
pf_ordeal pf_ordeal_of(const pf_case *spec, const pf_scales *scales) {
    const double allowance = 4;
    const mass_range masses = mass_range_of(spec);
    return (pf_ordeal){masses.lightest,
                       scales->impact_speed *
                           pf_max(1, sqrt(masses.heaviest / masses.lightest) / allowance),
                       pf_max(scales->squeeze, masses.weight / masses.lightest / allowance)};
}
