/* What sub-steps work on: particles in the order of the neighbour grid, and the pairs that are
   awake with no gaps between them, called contacts. Both are stored in rows of 16, member by
   member, so that a CPU's lanes and a card's threads read neighbouring values. */
#ifndef PF_KERNELS_STATE_ROWS_H
#define PF_KERNELS_STATE_ROWS_H

#include "kernels/math/math3.h"
#include "kernels/math/quads.h"

enum { PF_ROW = 16 };

typedef struct {
    double x[PF_ROW], y[PF_ROW], z[PF_ROW];
} pf_vec_row;

/* Symmetric. */
typedef struct {
    pf_vec_row diagonal, across; /* xx, yy, zz; yz, xz, xy */
} pf_tensor_row;

typedef struct {
    float x[PF_ROW], y[PF_ROW], z[PF_ROW];
} pf_float3_row;

/* Particles. The members that pf_particle and pf_body have too mean the same. */
typedef struct {
    pf_vec_row position, velocity, angular_momentum, spin;
    pf_vec_row turn_axis; /* with turn_scalar, the orientation */
    double turn_scalar[PF_ROW];
    pf_vec_row force, torque; /* of its contacts */
    pf_vec_row weight, woken_at;
    double inverse_mass[PF_ROW];
    double substep[PF_ROW]; /* 1 for one without contacts, which takes the whole step at once */
    pf_float3_row unlisted; /* from where it was listed to where it was woken */
    float turning_radius[PF_ROW];
    float surface_speed[PF_ROW], step_travel[PF_ROW], travel[PF_ROW], allowance[PF_ROW];
    pf_tensor_row inverse_inertia, own_inverse_inertia; /* world axes, and body axes */
} pf_movers;

enum { PF_TRIANGLE = 21 }; /* entries on and below the diagonal of a 6 x 6 matrix */

/* The lattice's load on particles during one step, F = F0 - Z (V - V0), and the means to solve with
   it. Each six are a linear and an angular part. */
typedef struct {
    float force[6][PF_ROW], friction[PF_TRIANGLE][PF_ROW]; /* F0, Z */
    float factor[PF_TRIANGLE][PF_ROW];                     /* of M + h Z; 0 if prescribed */
    float start[6][PF_ROW], mean_change[6][PF_ROW];        /* V0, and the step's mean of V - V0 */
    float fluid[6][PF_ROW];                                /* F during the sub-step */
    float lubrication[6][PF_ROW], hydrodynamic[6][PF_ROW];
    float seepage[PF_ROW]; /* see pf_correction */
} pf_responses;

/* What a contact sees of a particle is three quads of each of two kinds:
   motions   how far it is from where it was woken, its velocity, its spin; in w, its acceleration
   turnings  its angular acceleration, with the speed that turning gives its surface in w, and the
             two parts of its inverse inertia
   The faces of the box follow the last row of particles. With walls, a view for each contact
   follows those. */
enum { PF_VIEW_QUADS = 3 };

/* All that spheres in a dry run need of a contact. */
typedef struct {
    int32_t first[PF_ROW], second[PF_ROW];           /* the first quad of each side's view */
    int32_t first_load[PF_ROW], second_load[PF_ROW]; /* and that of its load */
    pf_float3_row branch; /* between the centres when woken; at a face, its outward normal */
    float distance[PF_ROW], woken_gap[PF_ROW]; /* the length of that, and the gap of two balls */
    float radius[PF_ROW];                      /* of the first */
    float inverse_mass[PF_ROW];                /* the sum of both */
    float stiffness[PF_ROW]; /* force over overlap, or under Hertz's law over its 3/2 power */
    float friction[PF_ROW];
    float initial_overlap[PF_ROW];
    pf_float3_row spring;
} pf_contacts;

/* For a case with materials, Hertz's law or rolling resistance; see pf_pairing. */
typedef struct {
    float damping_ratio[PF_ROW], shear_share[PF_ROW];
    float rolling_friction[PF_ROW], rolling_radius[PF_ROW];
    pf_float3_row winding;
} pf_contact_materials;

/* The contact point of other shapes; see pf_proximity. A tensor in the plane is uu, uv, vv. */
typedef struct {
    int32_t round[PF_ROW]; /* a mask: both sides are spheres or faces */
    float size[PF_ROW], gap[PF_ROW], stale[PF_ROW], inborn[PF_ROW];
    pf_float3_row normal, arm, tangent, second_curvature, radii;
} pf_contact_points;

/* The film of a contact in a fluid; see film.h. */
typedef struct {
    float squeezing[PF_ROW], dragging[PF_ROW];
    pf_float3_row lean, wedge;
    float first_crowd[PF_ROW], second_crowd[PF_ROW]; /* how many contacts each side has */
    float shared_mass[PF_ROW];                       /* the sum of each crowd over its mass */
    float lubrication[PF_ROW];                       /* the force along the normal */
    pf_float3_row shearing_force, shearing_couple;
} pf_films;

/* Contacts that a team looks through for those that Newton must solve. */
enum { PF_SOLVE_STRETCH = 128 };

/* A contact leaves each side a force and a torque. */
enum { PF_LOAD_QUADS = 2 };

typedef struct {
    /* Of contacts and views: powers of two that keep a dry run, which is in metres, within the
       range of FP32. In a fluid both are 1. */
    double length_unit, mass_unit;
    int32_t first_face; /* the place of the faces' views */
    pf_movers *movers;
    pf_responses *responses;     /* NULL in a dry run */
    pf_quad *motions, *turnings; /* the second is NULL for dry spheres */
    /* By place, with one more entry for the count. A particle's contacts are those in which it is
       first. Its loads lie side by side: of those contacts, then of those in which it is second. */
    int32_t *contact_starts, *load_starts;
    int32_t *wall_contacts; /* by place: the first that it has with walls, or -1; or NULL */
    pf_contacts *contacts;
    pf_contact_materials *materials; /* NULL unless the law is varied */
    pf_contact_points *points;       /* NULL for dry spheres */
    pf_films *films;                 /* NULL without lubrication */
    int32_t *pairs;                  /* by contact */
    int32_t *due;                    /* contacts that Newton is about to solve */
    pf_quad *loads, *film_loads;
    pf_quad *arms; /* by load, for a profile's samples; see sample_contacts.h. Or NULL */
} pf_working_set;

/* A CPU does not see the pattern in how rows are read, member by member. So each vector asks for
   its share of a later row. */
PF_HOT void pf_ask_for_row(const void *row, size_t bytes, int lane) {
#if PF_LANES > 1
    const size_t line = 64;
    for (size_t byte = lane / PF_LANES * line; byte < bytes; byte += PF_ROW / PF_LANES * line)
        pf_prefetch((const char *)row + byte);
#else
    (void)row, (void)bytes, (void)lane;
#endif
}

PF_HOT pf_vec pf_vec_at(const pf_vec_row *row, int lane) {
    return pf_v(row->x[lane], row->y[lane], row->z[lane]);
}
PF_HOT void pf_set_vec(pf_vec_row *row, int lane, pf_vec v) {
    row->x[lane] = v.x, row->y[lane] = v.y, row->z[lane] = v.z;
}

PF_HOT pf_mat pf_tensor_at(const pf_tensor_row *row, int lane) {
    const pf_vec d = pf_vec_at(&row->diagonal, lane), a = pf_vec_at(&row->across, lane);
    return pf_rows(pf_v(d.x, a.z, a.y), pf_v(a.z, d.y, a.x), pf_v(a.y, a.x, d.z));
}
PF_HOT void pf_set_tensor(pf_tensor_row *row, int lane, pf_mat m) {
    pf_set_vec(&row->diagonal, lane, pf_v(m.x.x, m.y.y, m.z.z));
    pf_set_vec(&row->across, lane, pf_v(m.y.z, m.x.z, m.x.y));
}

PF_HOT pf_quat pf_orientation_at(const pf_movers *movers, int lane) {
    return pf_q(movers->turn_scalar[lane], pf_vec_at(&movers->turn_axis, lane));
}
PF_HOT void pf_set_orientation(pf_movers *movers, int lane, pf_quat q) {
    movers->turn_scalar[lane] = q.w;
    pf_set_vec(&movers->turn_axis, lane, pf_v(q.x, q.y, q.z));
}

PF_HOT pf_vec pf_widened(pf_float3 v) {
    return pf_v(v.x, v.y, v.z);
}
PF_HOT pf_float3 pf_narrow(pf_vec v) {
    const pf_float3 narrow = {(float)v.x, (float)v.y, (float)v.z};
    return narrow;
}

PF_HOT pf_quad pf_quad_of(pf_vec v) {
    const pf_quad quad = {(float)v.x, (float)v.y, (float)v.z, 0};
    return quad;
}
PF_HOT pf_vec pf_vec_of(pf_quad quad) {
    return pf_v(quad.x, quad.y, quad.z);
}

PF_HOT pf_vec pf_widened_at(const pf_float3_row *row, int lane) {
    return pf_v(row->x[lane], row->y[lane], row->z[lane]);
}
PF_HOT void pf_set_narrowed(pf_float3_row *row, int lane, pf_vec v) {
    row->x[lane] = (float)v.x, row->y[lane] = (float)v.y, row->z[lane] = (float)v.z;
}

/* These take PF_LANES lanes from `lane` on. */
PF_HOT pf_wide3 pf_load3(const pf_float3_row *row, int lane) {
    return pf_w3(pf_load(row->x + lane), pf_load(row->y + lane), pf_load(row->z + lane));
}
PF_HOT void pf_store3(pf_float3_row *row, int lane, pf_wide3 v) {
    pf_store(row->x + lane, v.x);
    pf_store(row->y + lane, v.y);
    pf_store(row->z + lane, v.z);
}
PF_HOT pf_wide3 pf_load3_narrowed(const pf_vec_row *row, int lane) {
    return pf_w3(pf_load_narrowed(row->x + lane), pf_load_narrowed(row->y + lane),
                 pf_load_narrowed(row->z + lane));
}

#endif
