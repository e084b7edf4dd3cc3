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

/* Start from PF_OPTIONS_INIT. NULL in place of the options stands for the same. */
typedef struct {
    size_t size;
    const char *backend;         /* "cuda", "cpu", or "auto" or NULL for a GPU if there is one */
    int32_t threads;             /* on the CPU; 0 for one a core */
    int32_t device;              /* the card */
    const char *folder;          /* of the files that a case given as text names; NULL for "." */
    const char *const *settings; /* changes to the case, each as "fluid.density=970" */
    size_t setting_count;
} pf_options;

#define PF_OPTIONS_INIT \
    { sizeof(pf_options), NULL, 0, 0, NULL, NULL, 0 }

/* A simulation at time 0, from the text of a case or from its file. It writes no output files.
   After a failure, *simulation is NULL. */
PF_API pf_status pf_simulation_create(pf_simulation **simulation, const char *json,
                                      const pf_options *options, pf_error *error);
PF_API pf_status pf_simulation_load(pf_simulation **simulation, const char *case_path,
                                    const pf_options *options, pf_error *error);

/* A simulation from a checkpoint, of pf_simulation_save or of the program. It takes no settings. */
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
    double origin[3];      /* the box's low corner, which moves under domain.follow */
    const char *collision; /* "trt", "regularised" or "bgk"; "" in a dry run */
} pf_info;

#define PF_INFO_INIT \
    { sizeof(pf_info), 0, 0, 0, 0, 0, {0, 0, 0}, 0, 0, NULL, NULL, NULL, NULL, 0, {0, 0, 0}, NULL }

PF_API pf_status pf_simulation_info(const pf_simulation *simulation, pf_info *info,
                                    pf_error *error);

/* With the number of values for each particle. Vectors are in world axes. */
typedef enum {
    PF_PARTICLE_POSITION = 0,         /* 3: of the centre of mass */
    PF_PARTICLE_ORIENTATION = 1,      /* 4: a quaternion w, x, y, z */
    PF_PARTICLE_VELOCITY = 2,         /* 3 */
    PF_PARTICLE_ANGULAR_VELOCITY = 3, /* 3; the rest cannot be set */
    PF_PARTICLE_FORCE = 4,            /* 3: of the fluid over the last step, less buoyancy */
    PF_PARTICLE_TORQUE = 5,           /* 3: likewise */
    PF_PARTICLE_CONTACT_FORCE = 6,    /* 3 */
    PF_PARTICLE_DIAMETER = 7,         /* 1: of the sphere of equal volume */
    PF_PARTICLE_ID =
        8 /* 1: its number, unless particles come and go; those count only while present */
} pf_particle_quantity;

/* `values` has `length` doubles: those of particle `first`, then of the next, for as many whole
   particles as it holds. Setting a position or an orientation makes the particle jump: it forgets
   its contacts, fluid fills the space that it leaves, and overlaps are the caller's to avoid. */
PF_API pf_status pf_simulation_get_particles(pf_simulation *simulation,
                                             pf_particle_quantity quantity, size_t first,
                                             double *values, size_t length, pf_error *error);
PF_API pf_status pf_simulation_set_particles(pf_simulation *simulation,
                                             pf_particle_quantity quantity, size_t first,
                                             const double *values, size_t length, pf_error *error);

/* With the number of values for each cell. */
typedef enum {
    PF_FIELD_VELOCITY = 0, /* 3: within a particle, the particle's */
    PF_FIELD_PRESSURE = 1, /* 1: less the hydrostatic part; 0 within a particle */
    PF_FIELD_SOLID = 2     /* 1: 1 within a particle, else 0 */
} pf_field_quantity;

/* Cell (i, j, k) has the number i + cells[0] (j + cells[1] k), and its centre at (i + 1/2, j + 1/2,
   k + 1/2) dx from the origin of pf_info. `values` has `length` floats, for whole cells from cell
   `first` on. */
PF_API pf_status pf_simulation_get_field(pf_simulation *simulation, pf_field_quantity quantity,
                                         size_t first, float *values, size_t length,
                                         pf_error *error);

/* Only PF_FIELD_VELOCITY can be set, and only for all cells at once. The pressure becomes 0. The
   solver chose time.dt and fluid.collision for the case's own flow, so state them. */
PF_API pf_status pf_simulation_set_field(pf_simulation *simulation, pf_field_quantity quantity,
                                         size_t first, const float *values, size_t length,
                                         pf_error *error);

#ifdef __cplusplus
}
#endif

#endif
