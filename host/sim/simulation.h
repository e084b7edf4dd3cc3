/* A case that is running: its model, and its state on a back end. What goes in and out is SI. */
#ifndef PF_SIM_SIMULATION_H
#define PF_SIM_SIMULATION_H

#include "host/device/choose.h"
#include "host/device/device.h"
#include "host/model/model.h"

enum { PF_SAMPLE_CELLS = 1 << 17 }; /* cells that go to or from the device at a time */

typedef struct {
    pf_case spec;
    pf_model model;
    pf_device device;
    pf_monitor monitor;     /* as last read */
    int64_t listed_step;    /* when neighbours were last listed */
    int64_t list_life;      /* steps that the list before that lasted */
    pf_particle *particles; /* the host's copy; see pf_sim_fetch_particles */
    int64_t fetched_step;
    pf_cell_sample *samples; /* PF_SAMPLE_CELLS of them; of every cell if frozen */
    bool frozen;
} pf_sim;

/* Builds the model on the chosen back end, but takes none of the state's memory yet. It takes over
   the case, even if it fails. NULL on failure. */
pf_sim *pf_sim_plan(pf_case *spec, const pf_backend_options *options, pf_warnings *warnings,
                    pf_error *error);

/* The bytes of device memory that the state takes at the start. */
size_t pf_sim_memory(const pf_sim *sim);

/* False, with a remedy, if the back end has too little memory free. */
bool pf_sim_fits(const pf_sim *sim, pf_error *error);

/* Allocates the state and sets it to time 0. */
bool pf_sim_start(pf_sim *sim, pf_error *error);

/* pf_sim_plan and pf_sim_start. */
pf_sim *pf_sim_create(pf_case *spec, const pf_backend_options *options, pf_warnings *warnings,
                      pf_error *error);
void pf_sim_destroy(pf_sim *sim);

/* The result does not depend on how a run is cut into calls. */
bool pf_sim_advance(pf_sim *sim, int64_t steps, pf_error *error);

/* Adds a warning, once, if the fluid's density has strayed too far. */
void pf_sim_warn_of_density(const pf_sim *sim, pf_warnings *warnings);

PF_FN double pf_sim_time(const pf_sim *sim) {
    return (double)sim->monitor.step * sim->model.units.time;
}

/* The box's low corner, m. It leaves the origin only to follow a particle. */
PF_FN pf_vec pf_sim_origin(const pf_sim *sim) {
    return pf_add_scaled(pf_zero(), sim->monitor.travelled * sim->model.units.length,
                         pf_axis(sim->model.world.box.travel.axis));
}

typedef struct {
    pf_vec position; /* within the box along a periodic axis */
    pf_quat orientation;
    pf_vec velocity, spin;
    pf_screw hydrodynamic; /* the mean over the last step, lubrication included */
    pf_screw contact;      /* lubrication excluded */
    double diameter;       /* of the sphere of its volume */
} pf_particle_state;

/* Brings the host's copy of the particles up to date, for pf_sim_particle. */
bool pf_sim_fetch_particles(pf_sim *sim, pf_error *error);
pf_particle_state pf_sim_particle(const pf_sim *sim, int32_t id);

/* Cells a step: the most that a caller may give a surface or the fluid. */
#define PF_FASTEST_SET_SPEED 0.45

/* Takes the poses and velocities of `count` states, all or none. A particle whose pose changes
   forgets its contacts, and fluid fills the cells that it leaves. */
bool pf_sim_set_particles(pf_sim *sim, int32_t first, int32_t count,
                          const pf_particle_state *states, pf_error *error);

typedef struct {
    pf_vec mean_velocity; /* the sum over fluid cells, over the count of all cells */
    double max_speed, mass_drift, fluid_fraction;
} pf_flow_state;

/* Fails if the flow has diverged. */
bool pf_sim_measure_flow(pf_sim *sim, pf_flow_state *flow, pf_error *error);

/* The forces on a face that is not periodic: from the fluid, lubrication included, and contacts. */
bool pf_sim_measure_face(pf_sim *sim, int face, pf_vec *fluid, pf_vec *contact, pf_error *error);

/* Fields of `count` cells from cell `first` on, x fastest. A solid cell has its particle's velocity
   and no pressure. `velocity` takes three floats a cell. Any of the arrays may be NULL. */
bool pf_sim_read_fields(pf_sim *sim, int32_t first, int32_t count, float *velocity, float *pressure,
                        uint8_t *solid, pf_error *error);

/* Sets every cell to the equilibrium of a velocity, three floats a cell, at the initial density. */
bool pf_sim_impose_flow(pf_sim *sim, const float *velocity, pf_error *error);

/* A frozen simulation holds one moment on the host. It gives particles and fields, to any one
   thread and while the original steps on, and nothing else. NULL if host memory is short. */
pf_sim *pf_frozen_create(const pf_sim *sim);
bool pf_sim_freeze(pf_sim *sim, pf_sim *frozen, pf_error *error);
void pf_frozen_destroy(pf_sim *frozen);

#endif
