/* The unknowns are the points' free coordinates and log weights and, without symmetry, where the
   body touches each face of its box. */
#include "host/geometry/shape/pebble_solver.h"

#include "host/geometry/shape/field.h"
#include "host/geometry/shape/least_squares.h"

enum { FACES = 6, FACE_RESIDUALS = 3 * FACES, MAX_UNKNOWNS = 4 * PF_PEBBLE_MAX_POINTS + 2 * FACES };
enum { BASE_PROBES = 40, PROBES_PER_POINT = 8, BANDS = 32, MAX_ROUNDS = 8, STEPS_PER_STAGE = 15 };
enum { MAX_PROBES = BASE_PROBES + PROBES_PER_POINT * PF_PEBBLE_MAX_POINTS + BANDS * MAX_ROUNDS };

/* The least curvature asked for, as a share of the ellipsoid's. It keeps the body convex between
   the probes, and keeps contact points well defined. */
static const double curvature_share = 0.2;

typedef struct {
    pf_pebble_points points;
    double touch[FACES][2];
} pebble_state;

typedef struct {
    pebble_state start;
    pf_vec half_lengths;
    double likeness; /* the weight of the target, against that of the box and of convexity */
    int probe_count;
    pf_vec probes[MAX_PROBES]; /* on the target */
} pebble_problem;

pf_pebble_points pf_pebble_unfold(const pf_pebble_points *points) {
    if (!points->mirrored) return *points;
    pf_pebble_points all = {0};
    for (int i = 0; i < points->count; i++) {
        const pf_control_point p = points->points[i];
        for (int sx = p.centre.x == 0 ? 1 : -1; sx <= 1; sx += 2)
            for (int sy = p.centre.y == 0 ? 1 : -1; sy <= 1; sy += 2)
                all.points[all.count++] =
                    (pf_control_point){pf_v(sx * p.centre.x, sy * p.centre.y, 0), p.weight};
    }
    return all;
}

/* The unknowns are changes from the start. Returns how many there are. */
static int apply_changes(const double *change, pebble_state *state) {
    const bool mirrored = state->points.mirrored;
    int n = 0;
    for (int i = 0; i < state->points.count; i++) {
        pf_control_point *p = &state->points.points[i];
        p->weight *= exp(change[n++]);
        if (!mirrored || p->centre.x != 0) p->centre.x += change[n++];
        if (!mirrored || p->centre.y != 0) p->centre.y += change[n++];
        if (!mirrored) p->centre.z += change[n++];
    }
    for (int k = 0; !mirrored && k < 2 * FACES; k++) state->touch[k / 2][k % 2] += change[n++];
    return n;
}

static double distance_outside(pf_slope slope) {
    return (slope.value - 1) / pf_norm(slope.gradient);
}

/* The surface passes through the touch point, and is parallel to the face there. */
static void face_misfit(pf_field field, pf_vec half_lengths, int face, const double touch[2],
                        double misfit[3]) {
    const int axis = face % 3;
    const pf_vec u = pf_axis((axis + 1) % 3), v = pf_axis((axis + 2) % 3);
    const double half = pf_at(half_lengths, axis);
    const pf_vec middle = pf_scale(face < 3 ? half : -half, pf_axis(axis));
    const pf_slope slope =
        pf_field_slope(field, pf_add_scaled(pf_add_scaled(middle, touch[0], u), touch[1], v));
    const double tilt_weight = 0.1; /* a tilt changes the width at second order only */
    misfit[0] = distance_outside(slope);
    misfit[1] = tilt_weight * pf_dot(pf_unit(slope.gradient), u);
    misfit[2] = tilt_weight * pf_dot(pf_unit(slope.gradient), v);
}

/* The least curvature beneath a probe, over the least of the ellipsoid. */
static double curvature_at(const pebble_problem *problem, pf_field field, pf_vec probe) {
    return pf_field_curvature_beneath(field, probe) * problem->half_lengths.x *
           problem->half_lengths.x;
}

static void evaluate(const void *context, const double *change, const double *nearby,
                     double *residuals) {
    const pebble_problem *problem = context;
    pebble_state state = problem->start;
    apply_changes(change, &state);
    const pf_pebble_points all = pf_pebble_unfold(&state.points);
    const pf_field field = {all.points, all.count};
    for (int face = 0; face < FACES; face++)
        face_misfit(field, problem->half_lengths, face, state.touch[face], residuals + 3 * face);
    const double share = 1 / sqrt(problem->probe_count), bend_weight = 0.05;
    for (int i = 0; i < problem->probe_count; i++) {
        const pf_vec probe = problem->probes[i];
        const int likeness = FACE_RESIDUALS + 2 * i, bend = likeness + 1;
        residuals[likeness] =
            problem->likeness > 0
                ? share * problem->likeness * distance_outside(pf_field_slope(field, probe))
                : 0;
        if (nearby && nearby[bend] == 0) continue;
        residuals[bend] =
            share * bend_weight * pf_max(0, curvature_share - curvature_at(problem, field, probe));
    }
}

static double worst_face_misfit(const pebble_problem *problem) {
    const pf_pebble_points all = pf_pebble_unfold(&problem->start.points);
    double worst = 0;
    for (int face = 0; face < FACES; face++) {
        double misfit[3];
        face_misfit((pf_field){all.points, all.count}, problem->half_lengths, face,
                    problem->start.touch[face], misfit);
        worst = pf_max(worst, pf_norm(pf_from(misfit)));
    }
    return worst;
}

static double least_probed_curvature(const pebble_problem *problem) {
    const pf_pebble_points all = pf_pebble_unfold(&problem->start.points);
    double least = INFINITY;
    for (int i = 0; i < problem->probe_count; i++)
        least = pf_min(
            least, curvature_at(problem, (pf_field){all.points, all.count}, problem->probes[i]));
    return least;
}

/* Point i of a spiral about the long axis of the target, over one octant or all round. */
static pf_vec spiral_point(const pf_pebble_target *target, bool octant, int i, int count) {
    const double along = (i + 0.5) / count, turn = fmod(i * (sqrt(5) - 1) / 2, 1);
    const double x = octant ? along : 2 * along - 1, r = sqrt(1 - x * x);
    const double angle = turn * PF_PI * (octant ? 0.5 : 2);
    const pf_vec u = pf_v(x, r * cos(angle), r * sin(angle)), half = target->half_lengths;
    double radius = 1;
    for (int k = 0; k < PF_PEBBLE_LOBES; k++) {
        const double height = pf_dot(target->lobes[k], u);
        radius += height * height * height;
    }
    return pf_scale(radius, pf_v(half.x * u.x, half.y * u.y, half.z * u.z));
}

/* The solver hides hollows between its probes. This searches the target densely, band by band, and
   puts a probe on the worst spot of each band that is too flat. Returns how many it added. */
static int probe_hollows(const pf_pebble_target *target, pebble_problem *problem) {
    const pf_pebble_points all = pf_pebble_unfold(&problem->start.points);
    const bool octant = problem->start.points.mirrored;
    const int before = problem->probe_count, per_band = octant ? 150 : 400;
    for (int band = 0; band < BANDS; band++) {
        double least = curvature_share / 4;
        for (int i = band * per_band; i < (band + 1) * per_band; i++) {
            const pf_vec probe = spiral_point(target, octant, i, BANDS * per_band);
            const double curvature =
                curvature_at(problem, (pf_field){all.points, all.count}, probe);
            if (curvature >= least) continue;
            least = curvature;
            problem->probes[problem->probe_count] = probe;
        }
        problem->probe_count += least < curvature_share / 4;
    }
    return problem->probe_count - before;
}

static bool settle(pebble_problem *problem, double likeness, pf_error *error) {
    double change[MAX_UNKNOWNS] = {0};
    problem->likeness = likeness;
    const pf_least_squares squares = {apply_changes(change, &problem->start),
                                      FACE_RESIDUALS + 2 * problem->probe_count, evaluate, problem,
                                      1e-4};
    if (!pf_least_squares_solve(&squares, STEPS_PER_STAGE, change, error)) return false;
    apply_changes(change, &problem->start);
    return true;
}

bool pf_pebble_solve(const pf_pebble_target *target, pf_pebble_points *points, bool *solved,
                     pf_error *error) {
    const double tolerance = 5e-4, hopeless = 0.06;
    pebble_problem problem = {.start.points = *points, .half_lengths = target->half_lengths};
    problem.probe_count = BASE_PROBES + PROBES_PER_POINT * points->count;
    for (int i = 0; i < problem.probe_count; i++)
        problem.probes[i] = spiral_point(target, points->mirrored, i, problem.probe_count);
    *solved = false;
    if (!settle(&problem, 1, error)) return false;
    if (worst_face_misfit(&problem) > hopeless) return true;
    probe_hollows(target, &problem);
    for (int round = 1; round < MAX_ROUNDS && !*solved; round++) {
        /* Without the pull of the target, a round moves no farther than it must. */
        if (!settle(&problem, round == 1 ? 0.05 : 0, error)) return false;
        if (!(worst_face_misfit(&problem) < tolerance && least_probed_curvature(&problem) > 0))
            break;
        *solved = probe_hollows(target, &problem) == 0;
    }
    *points = problem.start.points;
    return true;
}
