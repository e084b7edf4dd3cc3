/* Particles and their contacts, in FP64 and lattice units. */
#ifndef PF_KERNELS_STATE_GRAINS_H
#define PF_KERNELS_STATE_GRAINS_H

#include "kernels/math/metaball.h"
#include "kernels/math/tangent_plane.h"
#include "kernels/state/faces.h"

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

/* A point of a shape's surface, from which a search for contacts may start. */
typedef struct {
    pf_vec position, normal;
} pf_probe;

/* A part of a shape's surface that faces about one way: a ball that holds it, and its probes. */
typedef struct {
    pf_vec centre;
    double radius;
    int32_t first_probe, probe_count;
} pf_patch;

/* What never changes about a particle. */
typedef struct {
    int32_t first_point, point_count; /* of its shape, which has an equivalent radius of 1 */
    int32_t first_patch, patch_count; /* none if every shape of the case is convex */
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
    pf_screw fluid;        /* from the lattice, during the sub-step */
    pf_screw hydrodynamic; /* lattice and lubrication, the mean over the last step */
    pf_screw last_links;   /* their load in the last step; only in the paper's scheme */
    pf_vec skin_flux; /* volume x velocity of the flow that passes through its links, not nodes */
    pf_vec listed_at; /* its position when neighbours were last listed */
    double surface_speed;   /* a bound on how fast any part of it moves */
    double travel;          /* that speed summed over the last step */
    double unplaced_travel; /* and since its window was last placed */
    int32_t awake_contacts;
} pf_particle;

/* The lattice's force during one step, F = F0 - Z (V - V0), and the means to solve with it. */
typedef struct {
    double force[6], friction[6][6]; /* F0, Z */
    double factor[6][6];             /* of M + h Z */
    pf_screw start, mean_change;     /* V0, and the step's mean of V - V0 */
    double seepage;                  /* see pf_correction */
} pf_response;

/* A place where two bodies are closer than anywhere nearby. The normal points into the first. */
typedef struct {
    double gap;         /* negative in overlap */
    pf_vec normal, arm; /* the arm runs from the first body's centre to the middle of the gap */
    double film;        /* lubrication force over (viscosity x closing speed / gap), an area */
    double seed_height; /* Newton's next start lies this far along the normal from there */
    /* How the point moves between solutions. The tensors' axes are `tangent` and normal x it. */
    pf_vec tangent;
    pf_tensor2 second_curvature, radii; /* the radii are the inverse of both curvatures' sum */
    int64_t warm;                       /* a solution, and so a start for the next */
} pf_proximity;

/* A pair that finds more points than it has slots gets twice as many in the next list. */
enum { PF_FEWEST_SLOTS = 3, PF_MOST_SLOTS = 48 };

/* A particle and a neighbour or a face, with one contact point. If either is not
   convex, further entries follow for the same two: slots, each for a point of its own. */
typedef struct {
    int32_t first, second; /* a face f stands as -1 - f */
    int32_t image[3];      /* box lengths by which the second is shifted */
    int32_t awake;         /* it may touch or lubricate during this step */
    int32_t slots;         /* this entry and those that follow; 0 in one that follows */
    int32_t crowded;       /* it wants more slots in the next list */
    double slack;          /* how far its surfaces can travel before it needs another look */
    double stale;          /* how far they have travelled since `near` was solved */
    pf_proximity near;
    double inborn;          /* overlap that the point was found with, which does not press */
    pf_vec spring;          /* tangential stretch */
    pf_vec force;           /* on the first, lubrication included */
    pf_vec second_arm;      /* to where the force acts, from the second body's centre */
    double lubrication;     /* along the normal */
    double initial_overlap; /* what is left of the overlap at time 0, which does not press either */
    pf_screw shearing;      /* lubrication across the normal, and its couple, on the first */
} pf_pair;

PF_FN pf_vec pf_film_force(const pf_pair *pair) {
    return pf_add_scaled(pair->shearing.linear, pair->lubrication, pair->near.normal);
}

/* A stiffness or damping that is negative is derived for each pair from the figures beside it. */
typedef struct {
    double normal_stiffness, frequency_squared;
    double normal_damping, damping_ratio;
    double tangential_stiffness, tangential_damping, friction;
    double viscosity;
    double lubrication_range, shearing_range; /* the second is the shorter; 0 without lubrication */
} pf_contact_law;

/* Particles by cell of a hashed grid, and then their pairs. */
typedef struct {
    double skin;
    double
        grid_radius; /* cells suit particles up to this bounding radius; larger ones look further */
    int32_t grid[3], buckets;
    int32_t capacity;
    int32_t *keys, *order; /* buckets, sorted, and the particle in each place */
    int32_t *bucket_starts;
    int32_t *pair_starts; /* by first particle; one more entry holds the count */
    int32_t *old_pair_starts;
    int32_t *backlink_starts;           /* by second particle */
    int32_t *backlink_keys, *backlinks; /* second particles, sorted, and their pairs */
    pf_pair *pairs, *old_pairs;
    int32_t *contacts; /* each particle's awake pairs, in a stretch with room for all its pairs */
    int32_t
        *gathered; /* by particle: none of its pairs woke or fell asleep since that was filled */
} pf_neighbours;

typedef struct {
    int32_t count, substeps;
    pf_contact_law law;
    pf_neighbours neighbours;
    pf_control_point *points;
    pf_patch *patches; /* these two are NULL if every shape is convex */
    pf_probe *probes;
    pf_body *bodies;
    pf_particle *particles;
    pf_response *responses; /* NULL in a dry run */
} pf_grains;

#endif
