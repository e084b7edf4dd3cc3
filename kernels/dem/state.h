/* Particles and their contacts, in FP64 and lattice units. */
#ifndef PF_KERNELS_DEM_STATE_H
#define PF_KERNELS_DEM_STATE_H

#include "kernels/faces.h"
#include "kernels/metaball.h"

/* A linear and an angular part: force and torque, or velocity and spin. World axes. */
typedef struct {
    pf_vec linear, angular;
} pf_screw;

PF_FN pf_screw pf_screw_of(pf_vec linear, pf_vec angular) {
    const pf_screw screw = {linear, angular};
    return screw;
}
PF_FN pf_screw pf_no_screw(void) {
    return pf_screw_of(pf_zero(), pf_zero());
}

/* a + s b */
PF_FN pf_screw pf_screw_add(pf_screw a, double s, pf_screw b) {
    return pf_screw_of(pf_add_scaled(a.linear, s, b.linear),
                       pf_add_scaled(a.angular, s, b.angular));
}

/* What never changes about a particle. */
typedef struct {
    int32_t first_point, point_count; /* of its shape, which has an equivalent radius of 1 */
    double size;                      /* the radius of the sphere of its volume */
    double radius;                    /* bounding */
    double core_level, sphero_radius;
    double mass, inverse_mass;       /* the inverses are 0 if its motion is prescribed */
    double inverse_spring_mass;      /* with added mass: what sets the default stiffness */
    pf_mat inertia, inverse_inertia; /* body axes */
    bool convex;
    pf_vec weight; /* gravity less buoyancy, and its share of the driving */
} pf_body;

typedef struct {
    pf_vec position; /* never wrapped, so that a pair keeps its periodic image */
    pf_quat orientation;
    pf_vec velocity, spin, angular_momentum;
    pf_mat inverse_inertia; /* world axes */
    pf_screw acceleration;  /* at the start of the sub-step */
    pf_screw contact;       /* springs, dashpots and lubrication */
    pf_screw lubrication;
    pf_screw fluid;         /* from the lattice, during the sub-step */
    pf_screw hydrodynamic;  /* lattice and lubrication, the mean over the last step */
    pf_vec listed_at;       /* its position when neighbours were last listed */
    double surface_speed;   /* a bound on how fast any part of it moves */
    double travel;          /* that speed summed over the last step */
    double unplaced_travel; /* and since its window was last placed */
    int32_t awake_contacts;
    int32_t touching; /* it may have overlapped another particle during the last step */
} pf_particle;

/* The lattice's force during one step, F = F0 - Z (V - V0), and the means to solve with it. */
typedef struct {
    double force[6], friction[6][6]; /* F0, Z */
    double factor[6][6];             /* of M + h Z */
    pf_screw start, mean_change;     /* V0, and the step's mean of V - V0 */
} pf_response;

/* Where two bodies are closest. The normal points into the first. */
typedef struct {
    double gap;         /* negative in overlap */
    pf_vec normal, arm; /* the arm runs from the first body's centre to the contact point */
    double film;        /* lubrication force over (viscosity x closing speed / gap), an area */
    pf_vec seed;        /* the last solution in the first body's axes: the next one's start */
    bool warm;
} pf_proximity;

/* A particle and a neighbour of higher number, or a face. */
typedef struct {
    int32_t first, second; /* a face f stands as -1 - f */
    int32_t image[3];      /* box lengths by which the second is shifted */
    int32_t awake;         /* it may touch or lubricate during this step */
    double slack;          /* how far its surfaces can travel before it needs another look */
    double stale;          /* how far they have travelled since `near` was solved */
    pf_proximity near;
    pf_vec spring;      /* tangential stretch */
    pf_vec force;       /* on the first, lubrication included */
    double lubrication; /* along the normal */
} pf_pair;

/* A stiffness or damping that is negative is derived for each pair from the figures beside it. */
typedef struct {
    double normal_stiffness, frequency_squared;
    double normal_damping, damping_ratio;
    double tangential_stiffness, tangential_damping, friction;
    double viscosity, lubrication_range; /* the range is 0 without lubrication */
} pf_contact_law;

/* Particles by cell of a hashed grid, and then their pairs. */
typedef struct {
    double skin;
    int32_t grid[3], buckets;
    int32_t reach[3]; /* cells to search each way: 1, unless the box is narrower than a cell */
    int32_t capacity;
    int32_t *keys, *order; /* buckets, sorted, and the particle in each place */
    int32_t *bucket_starts;
    int32_t *pair_starts; /* by first particle; one more entry holds the count */
    int32_t *old_pair_starts;
    int32_t *backlink_starts;           /* by second particle */
    int32_t *backlink_keys, *backlinks; /* second particles, sorted, and their pairs */
    pf_pair *pairs, *old_pairs;
} pf_neighbours;

typedef struct {
    int32_t count, substeps;
    pf_contact_law law;
    pf_neighbours neighbours;
    pf_control_point *points;
    pf_body *bodies;
    pf_particle *particles;
    pf_response *responses; /* NULL in a dry run */
} pf_grains;

#endif
