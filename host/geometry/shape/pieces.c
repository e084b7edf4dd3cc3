/* M is subharmonic, so its only maxima are the control points and every piece holds one. The body
   is one piece when paths inside it join them all. No grid is involved, so a neck or a satellite
   of any size is seen. */
#include "host/geometry/shape/pieces.h"

#include "host/geometry/shape/groups.h"

enum { MAX_BENDS = 4, RIDGE_STEPS = 30, STEPS_PER_FEATURE = 64 };

/* Where M is lowest on a segment, or first falls to `enough`. */
static pf_vec weakest_point(pf_field field, pf_vec a, pf_vec b, double enough) {
    const double length = pf_norm(pf_sub(b, a));
    const pf_vec direction = pf_unit(pf_sub(b, a));
    pf_vec weakest = a;
    double lowest = INFINITY, travelled = 0;
    while (travelled < length && lowest > enough) {
        const pf_vec x = pf_add_scaled(a, travelled, direction);
        const double value = pf_field_value(field, x);
        if (value < lowest) {
            lowest = value;
            weakest = x;
        }
        travelled += pf_max(pf_field_feature_size(field, x) / STEPS_PER_FEATURE, 1e-12 * length);
    }
    return weakest;
}

/* Raises M within the plane through x by mean shift, which never lowers it. */
static pf_vec climb_to_ridge(pf_field field, pf_vec x, pf_vec normal) {
    for (int step = 0; step < RIDGE_STEPS; step++) {
        pf_vec pull = pf_zero();
        double total = 0;
        for (int i = 0; i < field.count; i++) {
            const pf_vec d = pf_sub(field.points[i].centre, x);
            const double squared = pf_dot(d, d) + pf_squared_distance_floor(&field.points[i]);
            const double share = field.points[i].weight / (squared * squared);
            pull = pf_add_scaled(pull, share, d);
            total += share;
        }
        x = pf_add_scaled(x, 1 / total, pf_add_scaled(pull, -pf_dot(pull, normal), normal));
    }
    return x;
}

/* Tries the straight path, and bends it into the body where it leaves. */
static bool path_exists(pf_field field, pf_vec a, pf_vec b, int bends) {
    const pf_vec weakest = weakest_point(field, a, b, bends == 0 ? 1 : 0);
    if (pf_field_value(field, weakest) > 1) return true;
    if (bends == 0) return false;
    const pf_vec ridge = climb_to_ridge(field, weakest, pf_unit(pf_sub(b, a)));
    return pf_field_value(field, ridge) > 1 && path_exists(field, a, ridge, bends - 1) &&
           path_exists(field, ridge, b, bends - 1);
}

static void join_pairs(pf_field field, int *groups, int bends) {
    for (int apart = 1; apart < field.count; apart++)
        for (int i = 0, j = apart; j < field.count; i++, j++)
            if (pf_group_of(groups, i) != pf_group_of(groups, j) &&
                path_exists(field, field.points[i].centre, field.points[j].centre, bends))
                pf_groups_join(groups, i, j);
}

bool pf_field_check_joined(pf_field field, pf_error *error) {
    int *groups = pf_groups_create(field.count);
    if (!groups) return pf_fail_memory(error);
    join_pairs(field, groups, 0);
    join_pairs(field, groups, MAX_BENDS);
    int pieces = 1, stray = 0;
    for (int i = field.count - 1; i > 0; i--)
        if (pf_group_of(groups, i) == i) {
            pieces++;
            stray = i;
        }
    free(groups);
    if (pieces == 1) return true;
    return pf_fail(error, PF_ERROR_INPUT,
                   "the surface falls into %d separate pieces: control point %d is not joined to "
                   "point 0. Move the points closer together or raise their weights",
                   pieces, stray);
}
