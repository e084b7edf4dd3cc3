/* pebbleflow: resolved flow around pebble-shaped particles.

   All quantities are SI. No function exits, prints or keeps global state. A simulation is for one
   thread at a time; different simulations may run on different threads. Later releases may add
   functions, values of enums, and members at the end of structs that start with `size`. */
#ifndef PEBBLEFLOW_H
#define PEBBLEFLOW_H

#include <stddef.h>
#include <stdint.h>

#ifdef __GNUC__
#define PF_API __attribute__((visibility("default")))
#else
#define PF_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Treat an unknown value as a failure. */
typedef enum {
    PF_OK = 0,
    PF_ERROR_INPUT = 1,   /* a bad case, file or argument */
    PF_ERROR_MEMORY = 2,  /* not enough host or device memory */
    PF_ERROR_IO = 3,      /* a file could not be written */
    PF_ERROR_DEVICE = 4,  /* no such device, or the device failed */
    PF_ERROR_DIVERGED = 5 /* the solution blew up */
} pf_status;

/* Filled in by a call that fails. The message names the cause and, where there is one, a remedy.
   Every function takes NULL for it. A call that is refused with PF_ERROR_INPUT changes nothing. */
typedef struct {
    pf_status status;
    char message[1020];
} pf_error;

/* As in "0.1.0". */
PF_API const char *pf_version(void);

typedef struct pf_simulation pf_simulation;

/* Particles to add to those of a case, as if each were an entry of its "particles". Start from
   PF_PARTICLE_ARRAYS_INIT. An array has `count` rows, and all but the first two may be NULL. */
typedef struct {
    size_t size;
    size_t count;
    const double *positions;          /* 3 a row */
    const double *densities;          /* 1 */
    const double *diameters;          /* 1: of the sphere of equal volume; NULL for the shape's */
    const double *orientations;       /* 4: w, x, y, z */
    const double *velocities;         /* 3 */
    const double *angular_velocities; /* 3 */
    const char *const *shapes;    /* in "shapes"; NULL for its only one, or spheres without any */
    const char *const *materials; /* in "materials" */
    const uint8_t *prescribed;    /* not 0 for "motion": "prescribed" */
} pf_particle_arrays;

#define PF_PARTICLE_ARRAYS_INIT \
    { sizeof(pf_particle_arrays), 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL }

/* Start from PF_OPTIONS_INIT. NULL in place of the options stands for the same. */
typedef struct {
    size_t size;
    const char *backend;         /* "cuda", "cpu", or "auto" or NULL for a GPU if there is one */
    int32_t threads;             /* on the CPU; 0 for one a core */
    int32_t device;              /* the card */
    const char *folder;          /* of the files that a case given as text names; NULL for "." */
    const char *const *settings; /* changes to the case, each as "fluid.density=970" */
    size_t setting_count;
    const pf_particle_arrays *particles; /* or NULL; they are copied */
} pf_options;

#define PF_OPTIONS_INIT \
    { sizeof(pf_options), NULL, 0, 0, NULL, NULL, 0, NULL }

/* A simulation at time 0, from the text of a case or from its file. It writes no output files.
   After a failure, *simulation is NULL. */
PF_API pf_status pf_simulation_create(pf_simulation **simulation, const char *json,
                                      const pf_options *options, pf_error *error);
PF_API pf_status pf_simulation_load(pf_simulation **simulation, const char *case_path,
                                    const pf_options *options, pf_error *error);

/* A simulation from a checkpoint, of pf_simulation_save or of the program, with all that had been
   set. The path may be a run's folder: if the last checkpoint there is damaged, the one before is
   taken, with a warning. It takes no settings or particles. */
PF_API pf_status pf_simulation_restore(pf_simulation **simulation, const char *checkpoint_path,
                                       const pf_options *options, pf_error *error);
/* The file appears whole or not at all, and replaces any of its name. */
PF_API pf_status pf_simulation_save(pf_simulation *simulation, const char *checkpoint_path,
                                    pf_error *error);

/* Takes NULL. */
PF_API void pf_simulation_destroy(pf_simulation *simulation);

/* It may go past time.end. The result does not depend on how the steps are cut into calls. Once the
   solution has blown up, it can neither step on nor be saved. */
PF_API pf_status pf_simulation_step(pf_simulation *simulation, int64_t steps, pf_error *error);

/* Start from PF_INFO_INIT. The texts last as long as the simulation. */
typedef struct {
    size_t size;
    int64_t step, end_step; /* steps taken, and those that reach time.end */
    double time, dt, dx;    /* dx is 0 in a dry run */
    int64_t cells[3];       /* along x, y and z; 0 in a dry run */
    int64_t particle_count;
    int64_t contact_failures;
    const char *backend;         /* "cuda" or "cpu" */
    const char *device;          /* what it runs on, and why */
    const char *case_json;       /* the case with every default filled in */
    const char *const *warnings; /* stepping may add one */
    size_t warning_count;
    double origin[3];              /* the box's low corner, which moves under domain.follow */
    const char *collision;         /* "trt", "regularised" or "bgk"; "" in a dry run */
    int64_t wall_count;            /* the six faces, and then the case's "walls" */
    const char *const *wall_names; /* "x_min", "x_max" and so on, as in walls.csv */
} pf_info;

#define PF_INFO_INIT                                                                           \
    {                                                                                          \
        sizeof(pf_info), 0, 0, 0, 0, 0, {0, 0, 0}, 0, 0, NULL, NULL, NULL, NULL, 0, {0, 0, 0}, \
            NULL, 0, NULL                                                                      \
    }

PF_API pf_status pf_simulation_info(const pf_simulation *simulation, pf_info *info,
                                    pf_error *error);

/* With the number of values for each particle. Vectors are in world axes. */
typedef enum {
    PF_PARTICLE_POSITION = 0,         /* 3: of the centre of mass */
    PF_PARTICLE_ORIENTATION = 1,      /* 4: a quaternion w, x, y, z */
    PF_PARTICLE_VELOCITY = 2,         /* 3 */
    PF_PARTICLE_ANGULAR_VELOCITY = 3, /* 3; the next seven cannot be set */
    PF_PARTICLE_FORCE = 4,            /* 3: of the fluid over the last step, less buoyancy */
    PF_PARTICLE_TORQUE = 5,           /* 3: likewise */
    PF_PARTICLE_CONTACT_FORCE = 6,    /* 3 */
    PF_PARTICLE_DIAMETER = 7,         /* 1: of the sphere of equal volume */
    PF_PARTICLE_ID = 8,               /* 1: its number, unless particles come and go */
    PF_PARTICLE_MASS = 9,             /* 1 */
    PF_PARTICLE_INERTIA = 10,         /* 9: the tensor about its centre, as it is now turned */
    PF_PARTICLE_APPLIED_FORCE = 11,   /* 3: at its centre; it holds until it is set again */
    PF_PARTICLE_APPLIED_TORQUE = 12   /* 3: likewise. A prescribed particle takes neither */
} pf_particle_quantity;

/* `values` has `length` doubles: those of particle `first`, then of the next, for as many whole
   particles as it holds. Only those that are present count. Setting a position or an orientation
   makes the particle jump: it forgets its contacts, fluid fills the space that it leaves, and
   overlaps are the caller's to avoid. */
PF_API pf_status pf_simulation_get_particles(pf_simulation *simulation,
                                             pf_particle_quantity quantity, size_t first,
                                             double *values, size_t length, pf_error *error);
PF_API pf_status pf_simulation_set_particles(pf_simulation *simulation,
                                             pf_particle_quantity quantity, size_t first,
                                             const double *values, size_t length, pf_error *error);

/* With the number of values for each cell. */
typedef enum {
    PF_FIELD_VELOCITY = 0,      /* 3: within a particle, the particle's */
    PF_FIELD_PRESSURE = 1,      /* 1: less the hydrostatic part; 0 within a particle */
    PF_FIELD_SOLID = 2,         /* 1: 1 within a particle, else 0 */
    PF_FIELD_VELOCITY_ALONE = 3 /* 3: the velocity again, to be set without the pressure */
} pf_field_quantity;

/* Cell (i, j, k) has the number i + cells[0] (j + cells[1] k), and its centre at (i + 1/2, j + 1/2,
   k + 1/2) dx from the origin of pf_info. `values` has `length` floats, for whole cells from cell
   `first` on. */
PF_API pf_status pf_simulation_get_field(pf_simulation *simulation, pf_field_quantity quantity,
                                         size_t first, float *values, size_t length,
                                         pf_error *error);

/* PF_FIELD_VELOCITY starts its cells afresh, with no pressure. PF_FIELD_VELOCITY_ALONE and
   PF_FIELD_PRESSURE keep all else, the viscous stress included, and pass over solid cells. The
   solver chose time.dt and fluid.collision for the case's own flow, so state them. */
PF_API pf_status pf_simulation_set_field(pf_simulation *simulation, pf_field_quantity quantity,
                                         size_t first, const float *values, size_t length,
                                         pf_error *error);

/* With the number of values. */
typedef enum {
    PF_GLOBAL_GRAVITY = 0,           /* 3 */
    PF_GLOBAL_FLUID_ACCELERATION = 1 /* 3: the case's fluid.acceleration */
} pf_global_quantity;

/* A value that is set, here or for a wall, acts as a table in the case would that jumps to it at
   this time. One that the case gives as a table or an oscillation cannot be set. */
PF_API pf_status pf_simulation_get_global(pf_simulation *simulation, pf_global_quantity quantity,
                                          double *values, size_t length, pf_error *error);
PF_API pf_status pf_simulation_set_global(pf_simulation *simulation, pf_global_quantity quantity,
                                          const double *values, size_t length, pf_error *error);

/* With the number of values for each wall or face. Torques are about its centre. */
typedef enum {
    PF_WALL_VELOCITY = 0,         /* 3 */
    PF_WALL_ANGULAR_VELOCITY = 1, /* 3: a face has none; the rest cannot be set */
    PF_WALL_FORCE = 2,            /* 3: of the fluid over the last step */
    PF_WALL_TORQUE = 3,           /* 3: likewise */
    PF_WALL_CONTACT_FORCE = 4,    /* 3 */
    PF_WALL_CONTACT_TORQUE = 5,   /* 3 */
    PF_WALL_CENTRE = 6,           /* 3: it stays while the wall only moves along its own surface */
    PF_WALL_ORIENTATION = 7       /* 4: the turn since the start, likewise */
} pf_wall_quantity;

/* As for particles, in the order of the wall_names of pf_info. A wall that first leaves its place
   or its course is built anew, which takes about as long as the start. With a moving or thin wall
   in a fluid, a restored simulation knows the loads only after a step. */
PF_API pf_status pf_simulation_get_walls(pf_simulation *simulation, pf_wall_quantity quantity,
                                         size_t first, double *values, size_t length,
                                         pf_error *error);
PF_API pf_status pf_simulation_set_walls(pf_simulation *simulation, pf_wall_quantity quantity,
                                         size_t first, const double *values, size_t length,
                                         pf_error *error);

/* With the number of values for each point of contact. Each stands once, as in contacts.csv. */
typedef enum {
    PF_CONTACT_ID = 0,      /* 1: of the particle */
    PF_CONTACT_OTHER = 1,   /* 1: an id, or -1 less the number of a face or a wall */
    PF_CONTACT_POINT = 2,   /* 3: the middle of the overlap */
    PF_CONTACT_NORMAL = 3,  /* 3: into the particle */
    PF_CONTACT_OVERLAP = 4, /* 1 */
    PF_CONTACT_FORCE = 5,   /* 3: on the particle, without lubrication */
    PF_CONTACT_BRANCH =
        6 /* 3: from its centre to the other's nearest image, or to a wall's point */
} pf_contact_quantity;

/* The contacts that press now. Their count and order hold until a step is taken, or particles or
   walls are set. */
PF_API pf_status pf_simulation_count_contacts(pf_simulation *simulation, size_t *count,
                                              pf_error *error);
PF_API pf_status pf_simulation_get_contacts(pf_simulation *simulation, pf_contact_quantity quantity,
                                            size_t first, double *values, size_t length,
                                            pf_error *error);

#ifdef __cplusplus
}
#endif

#endif
