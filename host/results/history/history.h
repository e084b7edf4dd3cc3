/* What a run's tables say of it over time, in SI. */
#ifndef PF_RESULTS_HISTORY_HISTORY_H
#define PF_RESULTS_HISTORY_HISTORY_H

#include <cJSON.h>

#include "host/case/case.h"

/* Of one particle, or the mean over several. */
typedef struct {
    pf_vec position, velocity, spin, force, torque, contact_force;
} pf_kinetics;

/* The subjects of a run are its free particles or, if it has none, the prescribed ones. */
typedef struct {
    double time;
    double present;   /* how many subjects there are */
    pf_kinetics mean; /* over those, as are the two speeds; NaN if there are none */
    double mean_speed, top_speed;
    pf_vec solid_flux; /* volume times velocity, summed over all particles, per volume of the box */
    pf_vec flow;       /* as in fluid.csv, like the next two */
    double top_flow_speed, mass_drift;
} pf_moment;

typedef struct {
    int count;
    pf_moment *moments;
    int32_t particles, subjects;
    bool has_turnover;
    bool free;             /* the subjects are */
    double diameter, area; /* means, of the sphere of equal volume and its cross-section */
    double excess_mass;    /* the mean, over that of the displaced fluid */
    int track_count;
    int32_t *track_ids;
    pf_kinetics *tracks; /* track_count for each moment; NaN while one is not there */
} pf_history;

/* A spreadsheet that saves a table again may round its times. */
static inline bool pf_is_same_time(double time, double exact) {
    return fabs(time - exact) <= 1e-6 * exact;
}

/* A history with only its counts and `free`. */
pf_history pf_count_subjects(const pf_case *spec);

static inline bool pf_is_subject(const pf_history *history, const pf_case_particles *group) {
    return (group->motion == PF_MOTION_FREE) == history->free;
}

/* Follows up to `most_tracks` subjects, evenly spread over their ids. A run without tables has no
   moments. Destroy the history whether or not it succeeds. */
bool pf_history_read(pf_history *history, const char *folder, const pf_case *spec, int most_tracks,
                     pf_error *error);

/* Fails if the tables of a completed run stop before its end. `summary` may be NULL. */
bool pf_history_check_end(const pf_history *history, const char *folder, const pf_case *spec,
                          const cJSON *summary, pf_error *error);
void pf_history_destroy(pf_history *history);

#endif
