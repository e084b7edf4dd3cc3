/* A checked case, in SI units: what the user asked for, before any lattice is derived from it. */
#ifndef PF_CASE_CASE_H
#define PF_CASE_CASE_H

#include "host/base/error.h"
#include "host/geometry/shape/shape.h"
#include "kernels/math/course.h"
#include "kernels/state/faces.h"

/* A number that the user left to the solver. pf_model_build fills in those it needs. */
#define PF_UNSET NAN

PF_FN bool pf_is_set(double value) {
    return !isnan(value);
}

PF_FN const char *pf_face_name(int face) {
    static const char *const names[PF_FACES] = {"x_min", "x_max", "y_min",
                                                "y_max", "z_min", "z_max"};
    return names[face];
}

typedef enum { PF_SCHEME_DEFAULT, PF_SCHEME_PAPER } pf_scheme;
typedef enum { PF_STORAGE_FP32, PF_STORAGE_FP16 } pf_storage;
typedef enum { PF_COLLISION_AUTO, PF_COLLISION_TRT, PF_COLLISION_REGULARISED } pf_collision_choice;
typedef enum { PF_MOTION_FREE, PF_MOTION_PRESCRIBED } pf_motion;
typedef enum { PF_PARTICLES_STAY, PF_PARTICLES_LEAVE } pf_outlet_rule;
typedef enum { PF_MODEL_LINEAR, PF_MODEL_HERTZ } pf_contact_model;

/* A vector NAME that may change in time has a member NAME_course: its number among the case's
   courses, from 1, or 0 if it is constant. NAME then holds each component at its peak. */

/* Materials are numbered from 1, in the order of their names. */
enum { PF_NO_MATERIAL = 0 };

typedef struct {
    pf_face_type type;
    pf_vec velocity; /* along the face for a wall; with a part into the box for an inlet */
    int velocity_course;
    int material;
    pf_outlet_rule particles;
} pf_case_face;

PF_FN bool pf_is_exit(const pf_case_face *face) {
    return face->type == PF_FACE_OPEN || face->particles == PF_PARTICLES_LEAVE;
}

typedef struct {
    pf_vec size;
    double dx;                    /* may be unset in a dry run; otherwise it divides each size */
    pf_case_face faces[PF_FACES]; /* those that a travelling box has at its ends stand as walls */
    bool follows;
    int follow; /* the id of that particle */
} pf_case_domain;

PF_FN double pf_longest_side(const pf_case_domain *domain) {
    return pf_max(domain->size.x, pf_max(domain->size.y, domain->size.z));
}

PF_FN double pf_box_volume(const pf_case_domain *domain) {
    return domain->size.x * domain->size.y * domain->size.z;
}

PF_FN bool pf_wraps_around(const pf_case_domain *domain, int axis) {
    return domain->faces[2 * axis].type == PF_FACE_PERIODIC;
}

typedef struct {
    bool present;
    double density, kinematic_viscosity;
    pf_vec initial_velocity;          /* at the centre of the box */
    pf_mat initial_velocity_gradient; /* row i is the gradient of component i, 1/s */
    pf_vec acceleration;
    int acceleration_course;
    pf_storage storage;
    pf_collision_choice collision; /* pf_model_build replaces `auto` */
} pf_case_fluid;

typedef struct {
    double end;
    double dt, dem_dt; /* may be unset */
} pf_case_time;

typedef struct {
    char *name;
    pf_shape shape;       /* `volume` already applied */
    double sphero_radius; /* default 0 */
    void *source;         /* the reader's record of how the shape was given */
} pf_case_shape;

/* One entry of `particles`: a particle placed by hand, or `count` of them placed at random. */
typedef struct {
    int shape; /* index into pf_case.shapes */
    double density;
    bool random;
    int count; /* 1 unless random; may be 0 */
    uint32_t seed;
    double rate, start; /* the first is unset unless they are fed in during the run */
    pf_vec region[2];   /* corners that the centres stay between; default the box */
    pf_vec position;
    double scale[2];      /* lengths are drawn uniformly between these; equal for one size */
    bool has_orientation; /* without it, a random group is turned at random */
    pf_quat orientation;  /* unit length */
    pf_vec velocity, angular_velocity;
    int velocity_course, angular_velocity_course;
    pf_motion motion;
    int material;
} pf_case_particles;

PF_FN bool pf_is_fed(const pf_case_particles *group) {
    return group->rate > 0;
}

typedef enum {
    PF_WALL_CYLINDER,
    PF_WALL_CONE,
    PF_WALL_SPHERE,
    PF_WALL_BOX,
    PF_WALL_MESH
} pf_wall_kind;

/* It is also the key that gives its form. */
PF_FN const char *pf_wall_kind_name(pf_wall_kind kind) {
    static const char *const names[] = {"cylinder", "cone", "sphere", "box", "mesh"};
    return names[kind];
}

/* A cylinder has `radius`, and a cone `radii`. */
typedef struct {
    pf_vec from, to;
    double radius, radii[2];
} pf_case_cone;

typedef struct {
    pf_vec centre;
    double radius;
} pf_case_sphere;

typedef struct {
    char *name;
    pf_wall_kind kind;
    pf_case_cone cylinder, cone;
    pf_case_sphere sphere;
    pf_vec box[2];
    char *mesh;        /* the name of the copy that a run stores */
    char *mesh_path;   /* of the file that was read; may be NULL */
    pf_mesh triangles; /* as in that file; none if it was left unread */
    bool inside;
    double scale;
    pf_quat orientation; /* may be unset */
    pf_vec position;
    pf_vec velocity, angular_velocity;
    int velocity_course, angular_velocity_course;
    pf_vec centre; /* may be unset */
    double until;  /* likewise */
    int material;
} pf_case_wall;

/* Of a cone or a cylinder, with both radii. */
PF_FN pf_case_cone pf_cone_of(const pf_case_wall *wall) {
    pf_case_cone cone = wall->kind == PF_WALL_CONE ? wall->cone : wall->cylinder;
    if (wall->kind != PF_WALL_CONE) cone.radii[0] = cone.radii[1] = cone.radius;
    return cone;
}

/* What takes energy from a contact. */
typedef struct {
    double restitution, friction, rolling_friction;
} pf_case_losses;

typedef struct {
    double youngs_modulus, poisson_ratio;
    pf_case_losses losses;
} pf_case_surface;

/* What is unset in these two follows from `contact`; see materials.h. */
typedef struct {
    char *name;
    pf_case_surface surface;
} pf_case_material;

typedef struct {
    int between[2];
    pf_case_losses losses;
} pf_case_pairing;

typedef struct {
    pf_contact_model model;
    double youngs_modulus, poisson_ratio; /* may be unset */
    double rolling_friction;
    int pairing_count;
    pf_case_pairing *pairings;
    double collision_time;                         /* s; unset, or normal_stiffness is */
    double normal_stiffness, tangential_stiffness; /* N/m; may be unset */
    double restitution;                            /* default 0.9; unset if normal_damping is set */
    double normal_damping, tangential_damping;     /* N s/m; may be unset */
    double friction;                               /* default 0.3 */
    bool lubrication;                              /* default true, but false in `paper` */
    bool missing_link_force;                       /* default true */
} pf_case_contact;

typedef enum { PF_NORMAL_AUTO, PF_NORMAL_X, PF_NORMAL_Y, PF_NORMAL_Z } pf_slice_normal;
typedef enum {
    PF_SLICE_SPEED,
    PF_SLICE_PRESSURE,
    PF_SLICE_VORTICITY,
    PF_SLICE_FIELDS
} pf_slice_field;

typedef struct {
    pf_slice_normal normal;
    pf_slice_field field;
    double position, limit; /* may be unset */
} pf_case_slice;

/* Intervals in a run by default, unless there are many particles. */
enum { PF_USUAL_ROWS = 200, PF_USUAL_SNAPSHOTS = 10 };

typedef enum { PF_PROFILE_NONE, PF_PROFILE_X, PF_PROFILE_Y, PF_PROFILE_Z } pf_profile_axis;
typedef enum { PF_BY_NOTHING, PF_BY_SHAPE, PF_BY_MATERIAL } pf_profile_grouping;

typedef struct {
    int count;
    pf_vec *places;
} pf_place_list;

/* Simulated seconds; 0 turns one off. The checkpoints' may be unset. */
typedef struct {
    double particles_every, fields_every, checkpoint_every;
    double slices_every; /* default 0 */
    pf_case_slice slice;
    double contacts_every; /* default 0 */
    pf_vec region[2];      /* may be unset */
    int stride;
    pf_place_list probes;
    double average_from, average_every; /* may be unset */
    pf_profile_axis profile;
    pf_profile_grouping profile_by;
    int profile_layers; /* 0 if unset */
    bool rows_thinned,
        fields_thinned; /* the default was taken, with fewer than the usual intervals */
} pf_case_output;

typedef struct {
    pf_case_domain domain;
    pf_case_fluid fluid;
    pf_vec gravity;
    int gravity_course;
    int course_count, course_row_count;
    int stated_course_rows; /* with those that the case shares counted each time */
    pf_course *courses;
    pf_course_row *course_rows;
    pf_case_time time;
    int shape_count;
    pf_case_shape *shapes; /* sorted by name, so that the order of keys has no effect */
    int group_count;
    pf_case_particles *groups;
    int wall_count;
    pf_case_wall *walls;
    int material_count;
    pf_case_material *materials;
    pf_case_contact contact;
    pf_scheme scheme;
    pf_case_output output;
    char *description; /* may be NULL */
} pf_case;

PF_FN const char *pf_material_name(const pf_case *spec, int material) {
    return spec->materials[material - 1].name;
}

/* The faces through which particles leave, as bits. */
PF_FN int pf_exit_faces(const pf_case *spec) {
    int faces = 0;
    for (int face = 0; face < PF_FACES; face++)
        faces |= pf_is_exit(&spec->domain.faces[face]) << face;
    return faces;
}

/* Whether particles may come or go. */
PF_FN bool pf_has_turnover(const pf_case *spec) {
    bool feeds = false;
    for (int i = 0; i < spec->group_count; i++) feeds |= pf_is_fed(&spec->groups[i]);
    return feeds || (spec->group_count && pf_exit_faces(spec));
}

/* A run stores the collision that it took. One that names none is from when all took TRT. */
PF_FN void pf_assume_trt(pf_case *spec) {
    if (spec->fluid.collision == PF_COLLISION_AUTO) spec->fluid.collision = PF_COLLISION_TRT;
}

/* Of a box that follows a particle. */
PF_FN int pf_travel_axis(const pf_case *spec) {
    return spec->gravity.x != 0 ? 0 : spec->gravity.y != 0 ? 1 : 2;
}

/* Whether the faces across an axis bear loads. The ends of a travelling box are no walls. */
PF_FN bool pf_has_faces(const pf_case *spec, int axis) {
    return !pf_wraps_around(&spec->domain, axis) &&
           !(spec->domain.follows && axis == pf_travel_axis(spec));
}

#endif
