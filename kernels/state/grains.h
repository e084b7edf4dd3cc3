/* The records of particles and their pairs, in FP64 and lattice units: what the search for contacts
   and the host work on. Sub-steps work on the rows of rows.h. */
#ifndef PF_KERNELS_STATE_GRAINS_H
#define PF_KERNELS_STATE_GRAINS_H

#include "kernels/math/metaball.h"
#include "kernels/math/tangent_plane.h"
#include "kernels/state/faces.h"
#include "kernels/state/rows.h"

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

PF_HOT pf_screw pf_screw_at(const float (*row)[PF_ROW], int lane) {
    return pf_screw_of(pf_v(row[0][lane], row[1][lane], row[2][lane]),
                       pf_v(row[3][lane], row[4][lane], row[5][lane]));
}

PF_HOT void pf_set_screw(float row[6][PF_ROW], int lane, pf_screw screw) {
    PF_UNROLL
    for (int axis = 0; axis < 3; axis++) {
        row[axis][lane] = (float)pf_at(screw.linear, axis);
        row[3 + axis][lane] = (float)pf_at(screw.angular, axis);
    }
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
    double size;                      /* the radius of the sphere of its volume */
    double radius;                    /* bounding */
    double inverse_mass;              /* the inverses are 0 if its motion is prescribed */
    double inverse_spring_mass;       /* with added mass: what sets the default stiffness */
    double core_level, sphero_radius;
    bool convex;
    int32_t shape, material;
    int32_t first_patch, patch_count; /* none unless the case has hollow shapes or walls */
    double mass;
    pf_mat inertia, inverse_inertia; /* body axes */
    pf_vec weight;                   /* gravity less buoyancy, and its share of the driving */
} pf_body;

typedef struct {
    pf_vec position;      /* never wrapped, so that a pair keeps its periodic image */
    double surface_speed; /* a bound on how fast any part of it moves */
    double travel;        /* that speed summed since its pairs were last woken */
    pf_vec woken_at;      /* its position then */
    double allowance;     /* the travel for which those pairs are enough */
    pf_quat orientation;
    int32_t awake_contacts;
    pf_vec listed_at; /* its position when pairs were last listed */
    pf_vec velocity, spin, angular_momentum;
    pf_mat inverse_inertia; /* world axes */
    pf_screw contact;       /* springs, dashpots and lubrication */
    pf_screw lubrication;
    pf_screw hydrodynamic; /* lattice and lubrication, the mean over the last step */
    pf_screw last_links;   /* their load in the last step; only in the paper's scheme */
    pf_vec skin_flux; /* volume x velocity of the flow that passes through its links, not nodes */
    double unplaced_travel; /* since its window was last placed */
} pf_particle;

typedef struct {
    pf_vec position;
    pf_quat orientation;
} pf_stance;

PF_FN pf_stance pf_stance_of(const pf_particle *particle) {
    const pf_stance stance = {particle->position, particle->orientation};
    return stance;
}

PF_FN bool pf_is_free(const pf_body *body) {
    return body->inverse_mass > 0;
}

PF_FN double pf_volume_of(const pf_body *body) {
    return 4 * PF_PI / 3 * body->size * body->size * body->size;
}

/* The speed of its surface for a unit of spin. Turning a sphere does not move its surface. */
PF_FN double pf_turning_radius(const pf_body *body) {
    return body->point_count > 1 ? body->radius : 0;
}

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
    int64_t wall;                       /* which, in a pair with the walls */
} pf_proximity;

/* A pair that finds more points than it has slots gets twice as many in the next list. */
enum { PF_FEWEST_SLOTS = 3, PF_MOST_SLOTS = 48 };

/* All walls together are one partner, which is numbered after the faces. */
enum { PF_ALL_WALLS = -1 - PF_FACES };

/* A particle and a neighbour, a face or the walls, with one contact point. If either is not convex,
   further entries follow for the same two: slots, each for a point of its own. */
typedef struct {
    int32_t first, second; /* a face f stands as -1 - f */
    int32_t image[3];      /* box lengths by which the second is shifted */
    int32_t awake;         /* it may touch or lubricate before pairs are next woken */
    int32_t slots;         /* this entry and those that follow; 0 in one that follows */
    int32_t crowded;       /* it wants more slots in the next list */
    double slack;          /* how far its surfaces can travel before it needs another look */
    double stale;   /* how far they have moved since `near` was solved; below 0 if that is due */
    pf_vec spring;  /* tangential stretch */
    pf_vec winding; /* of the spring against rolling and twisting, in radians */
    pf_vec force;   /* of spring, dashpot and friction, on the first */
    double initial_overlap; /* what is left of the overlap at time 0, which does not press */
    double inborn;          /* overlap that the point was found with, which does not press either */
    pf_proximity near;
    double lubrication; /* along the normal */
    pf_screw shearing;  /* lubrication across the normal, and its couple, on the first */
    pf_vec torque;      /* of `force` and the couple, about the first; at a face or a wall only */
} pf_pair;

PF_FN bool pf_is_wall_pair(const pf_pair *pair) {
    return pair->second == PF_ALL_WALLS;
}

PF_FN bool pf_presses(const pf_pair *pair) {
    return pair->awake && !pf_is_same(pair->force, pf_zero());
}

PF_FN pf_vec pf_film_force(const pf_pair *pair) {
    return pf_add_scaled(pair->shearing.linear, pair->lubrication, pair->near.normal);
}

/* How a particle of one material meets another material. */
typedef struct {
    double modulus;    /* E*, under Hertz's law */
    float shear_share; /* Mindlin's stiffness along the surface, over force / overlap */
    float damping_ratio;
    float friction, rolling_friction;
} pf_pairing;

/* A stiffness or damping that is negative is derived for each pair from the figures beside it. */
typedef struct {
    double normal_stiffness, frequency_squared;
    double normal_damping, damping_ratio;
    double tangential_stiffness, tangential_damping;
    bool hertz;
    bool varied; /* contacts need pf_contact_materials */
    /* The table of pairings has a row for each material of a particle, of this length. */
    int32_t materials, face_materials[PF_FACES];
    double viscosity;
    double lubrication_range, shearing_range; /* the second is the shorter; 0 without lubrication */
} pf_contact_law;

/* What a sub-step needs of that, in the units of the working set. */
typedef struct {
    float substep;
    float normal_damping, damping_ratio, tangential_stiffness, tangential_damping;
    float lubrication_range, shearing_range;
    bool hertz;
} pf_narrow_law;

/* The argument of the kernels that wake pairs and load them. */
enum {
    PF_IF_WANTED, /* at the end of a step in which a particle has used up its allowance */
    PF_AFRESH,    /* between steps, after the particles or the list have changed */
    PF_AS_WOKEN   /* between steps, to load the records as they are */
};

/* What the search for pairs needs of the particle in a place. */
typedef struct {
    pf_vec position; /* within the box */
    double radius;
    int32_t cell[3], laps[3]; /* of the grid, and box lengths by which it lies outside the box */
} pf_sighting;

/* Particles by cell of a hashed grid, and then their pairs. A particle's place is its rank there.
 */
typedef struct {
    double skin;
    double grid_radius; /* cells suit bounding radii up to this; larger particles look further */
    int32_t grid[3], buckets;
    int32_t capacity;
    int32_t *keys, *order; /* buckets, sorted, and the particle in each place */
    int32_t *places;       /* by particle */
    pf_sighting *sightings;
    int32_t *bucket_starts;
    int32_t *pair_starts; /* by first particle; one more entry holds the count */
    int32_t *old_pair_starts;
    int32_t *backlink_starts;           /* by second particle */
    int32_t *backlink_keys, *backlinks; /* second particles, sorted, and their pairs */
    pf_pair *pairs, *old_pairs;
    int32_t *awake;        /* by pair, as in the pair itself */
    int32_t *second_ranks; /* by pair: its rank among the contacts of its second particle */
} pf_neighbours;

/* When and where a particle has left the box. */
typedef struct {
    int64_t step; /* 0 if it has not */
    int64_t face;
} pf_exit;

/* A particle's id here is its rank among those that are present. The host knows its label. */
typedef struct {
    int32_t count, substeps;
    bool round;         /* every particle is a sphere */
    double wake_travel; /* that any particle may add to two steps' before pairs are woken again */
    pf_contact_law law;
    pf_narrow_law narrow_law;
    pf_neighbours neighbours;
    pf_control_point *points;
    pf_patch *patches; /* these two are NULL if no shape needs them */
    pf_probe *probes;
    pf_pairing *pairings;
    pf_body *bodies;
    pf_particle *particles;
    pf_screw *applied; /* the loads that the library's caller puts on them; or NULL */
    pf_exit *exits;    /* these two are NULL if none can leave */
    pf_particle *last_states;
    pf_working_set work;
} pf_grains;

#endif
