/* All that a kernel sees: constants by value, and pointers to the state on the device. */
#ifndef PF_KERNELS_STATE_WORLD_H
#define PF_KERNELS_STATE_WORLD_H

#include "kernels/math/atomics.h"
#include "kernels/state/averages.h"
#include "kernels/state/walls.h"

typedef enum {
    PF_FAULT_RUNAWAY, /* a particle's motion is not finite, or too fast to follow */
    PF_FAULT_ESCAPED, /* a particle's centre has passed through a face */
    PF_FAULT_WALLED,  /* a particle has been pushed deep into a wall */
    PF_FAULT_LINKS_FULL,
    PF_FAULT_LEFT_BEHIND,   /* a particle has reached an end of a travelling box */
    PF_FAULT_INLET_COVERED, /* too little of this face is open to carry its flux */
    PF_FAULT_FLOW,          /* the fluid is too fast or not finite */
    PF_FAULT_KINDS
} pf_fault;

enum { PF_NO_FAULT = INT32_MAX };

/* The device's own account of the run. The host queues many steps without looking. A step that
   needs the host sets `halted`, and every kernel behind it in the queue then does nothing. */
typedef struct {
    int64_t step;
    int32_t halted;
    int32_t wants_neighbours;
    int32_t wants_waking;
    int32_t contacts; /* pairs that are awake */
    int32_t contact_failures;
    int32_t departed; /* particles that have left, and still have their place in the arrays */
    int32_t faults[PF_FAULT_KINDS]; /* the lowest particle or the cell at fault */
    float density_shift;            /* added to every cell each step, to return leaked mass */
    float top_speed_squared; /* the fastest cell when the flow was last reviewed and finite */
    int32_t top_cell;
    int32_t travelled;   /* cells by which the box has followed its particle */
    float density_stray; /* the most that any review has found; see pf_density_stray */
    /* See openings.h. */
    int32_t knows_outflow;
    float outflow, outlet_density, extra_inflows[PF_FACES];
    int64_t face_tallies[PF_FACES];
} pf_monitor;

/* A box that follows a particle moves when that has come a stride from its home. */
typedef struct {
    int32_t particle, axis;
    int32_t stride; /* cells; 0 if the box stays put */
    double home;    /* along the axis */
} pf_travel;

/* Cells between a particle and the ends of a travelling box: as far as its links look. */
enum { PF_TRAVEL_MARGIN = 3 };

typedef struct {
    pf_vec size;
    pf_travel travel;
    pf_face_type faces[PF_FACES];
    int32_t exits;                    /* the faces through which particles leave, as bits */
    pf_vec face_velocities[PF_FACES]; /* at the start */
} pf_box;

/* On a face or a wall, about its middle or its centre. The fluid's part has the films in it. */
typedef struct {
    pf_screw fluid, contact;
} pf_surface_load;

typedef struct {
    pf_box box;
    pf_lattice lattice; /* no cells in a dry run */
    pf_coupling coupling;
    pf_grains grains;
    pf_walls walls;
    pf_schedule schedule;
    pf_averages averages;
    pf_surface_load *chunk_loads, *loads; /* of the faces, then of the walls */
    pf_monitor *monitor;
} pf_world;

/* As the fluid last met it. */
PF_FN pf_vec pf_face_velocity(const pf_world *world, int face) {
    return world->schedule.moves_faces ? world->schedule.values[PF_FACE_COURSES + face].before
                                       : world->box.face_velocities[face];
}

PF_FN bool pf_is_periodic(const pf_box *box, int axis) {
    return box->faces[2 * axis] == PF_FACE_PERIODIC;
}

/* The coordinate of a position, brought into [0, size) along a periodic axis. */
PF_FN double pf_wrapped(const pf_box *box, pf_vec position, int axis) {
    const double x = pf_at(position, axis), size = pf_at(box->size, axis);
    if (!pf_is_periodic(box, axis)) return x;
    const double inside = x - size * floor(x / size);
    return inside >= 0 && inside < size ? inside : 0;
}

/* Of the followed particle, over the box. */
PF_FN double pf_lead_of(const pf_box *box, pf_vec position) {
    return pf_at(position, box->travel.axis) - box->travel.home;
}

PF_FN bool pf_has_run_ahead(const pf_box *box, pf_vec position) {
    return fabs(pf_lead_of(box, position)) >= box->travel.stride;
}

PF_FN bool pf_is_left_behind(const pf_box *box, const pf_body *body, pf_vec position) {
    const double x = pf_at(position, box->travel.axis), reach = body->radius + PF_TRAVEL_MARGIN;
    return x < reach || x > pf_at(box->size, box->travel.axis) - reach;
}

PF_FN void pf_report_fault(const pf_world *world, pf_fault fault, int32_t where) {
    pf_atomic_min(&world->monitor->faults[fault], where);
}

PF_FN bool pf_waking_is_due(const pf_monitor *monitor) {
    return monitor->wants_waking && monitor->faults[PF_FAULT_RUNAWAY] == PF_NO_FAULT;
}

/* A step that was queued without sub-steps halts the run once there is a contact. */
PF_FN void pf_end_step(const pf_world *world, int64_t item, int lacks_substeps) {
    (void)item;
    pf_monitor *monitor = world->monitor;
    monitor->step++;
    monitor->wants_waking = 0;
    monitor->halted = monitor->wants_neighbours || (lacks_substeps && monitor->contacts);
    for (int fault = 0; fault < PF_FAULT_KINDS; fault++)
        if (monitor->faults[fault] != PF_NO_FAULT) monitor->halted = 1;
}

#endif
