/* profile.csv and profile_by_group.csv. */
#ifndef PF_RESULTS_OUTPUT_PROFILES_H
#define PF_RESULTS_OUTPUT_PROFILES_H

#include "host/solver/sim/state.h"

/* Also gives the particles' transport rate, m2/s. There must have been a sample. */
bool pf_write_profiles(const char *folder, pf_sim *sim, pf_vec *transport_rate, pf_error *error);

#endif
