/* A case that is running: its model, and its state on a back end. */
#ifndef PF_SOLVER_SIM_STATE_H
#define PF_SOLVER_SIM_STATE_H

#include "host/solver/device/device.h"
#include "host/solver/model/model.h"

enum { PF_SAMPLE_CELLS = 1 << 17 }; /* cells that go to or from the device at a time */

typedef struct {
    pf_vec position; /* within the box along a periodic axis */
    pf_quat orientation;
    pf_vec velocity, spin;
    pf_screw hydrodynamic; /* the mean over the last step, lubrication included */
    pf_screw contact;      /* lubrication excluded */
    double diameter;       /* of the sphere of its volume */
    double label;
} pf_particle_state;

/* A particle as it left the box, in SI. */
typedef struct {
    pf_exit exit;
    pf_particle_state state;
} pf_departure;

/* Those that nobody has taken yet, in the order of their steps and then of their labels. */
typedef struct {
    bool wanted;
    int64_t step; /* all up to this one have been noted */
    int32_t count;
    pf_departure *items;
} pf_departures;

/* How far the feeding of a group has come. */
typedef struct {
    int64_t placed;
    int64_t first_wait; /* the step after that in which its region was first too full; or 0 */
} pf_feed;

typedef struct {
    pf_case spec;
    pf_model model;
    pf_device device;
    pf_monitor monitor;     /* as last read */
    int64_t listed_step;    /* when neighbours were last listed */
    int64_t list_life;      /* steps that the list before that lasted */
    pf_particle *particles; /* the host's copy; see pf_sim_fetch_particles */
    int32_t *present;       /* the ids of those that have not left; NULL if that is all */
    pf_screw *applied;      /* by id, in SI; NULL until a load is applied */
    pf_departures departures;
    pf_feed *feeds; /* by group; NULL if no particle comes or goes */
    int fed_count, *fed_groups;
    pf_wall_state *walls;   /* likewise */
    pf_surface_load *loads; /* on the faces and the walls, in SI; see pf_sim_measure */
    int64_t fetched_step;
    int64_t sites_end;       /* the first step that the moving walls' sites are not listed for */
    bool has_stale_links;    /* a steady wall has vanished since the device got its links */
    bool lacks_wall_loads;   /* it has been restored, and no step has told what its walls bear */
    pf_cell_sample *samples; /* PF_SAMPLE_CELLS of them; of every cell if frozen */
    bool frozen;
} pf_sim;

PF_FN double pf_sim_time(const pf_sim *sim) {
    return (double)sim->monitor.step * sim->model.units.time;
}

/* The box's low corner, m. It leaves the origin only to follow a particle. */
PF_FN pf_vec pf_sim_origin(const pf_sim *sim) {
    return pf_add_scaled(pf_zero(), sim->monitor.travelled * sim->model.units.length,
                         pf_axis(sim->model.world.box.travel.axis));
}

/* That of the next step. */
PF_FN int pf_sim_parity(const pf_sim *sim) {
    return (int)(sim->monitor.step & 1);
}

/* How many of the cells that are left go through the samples at once. */
PF_FN int32_t pf_next_batch(int64_t left) {
    return left < PF_SAMPLE_CELLS ? (int32_t)left : PF_SAMPLE_CELLS;
}

#endif
