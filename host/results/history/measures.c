#include "host/results/history/measures.h"

#include <stdlib.h>

#include "host/base/numbers.h"
#include "host/case/courses.h"
#include "host/formats/json_file.h"

const pf_measure_label pf_measure_labels[PF_MEASURE_COUNT] = {
    {"peak_speed", "Peak speed", "m/s"},
    {"terminal_speed", "Terminal speed", "m/s"},
    {"reynolds", "Reynolds number", ""},
    {"drag_coefficient", "Drag coefficient", ""},
    {"drag_force", "Drag force", "N"},
    {"lift_force", "Lift force", "N"},
    {"torque", "Torque", "N m"},
    {"unsteadiness", "Unsteadiness", ""},
    {"diameter", "Diameter", "m"},
    {"final_x", "Final x", "m"},
    {"final_y", "Final y", "m"},
    {"final_z", "Final z", "m"},
    {"mean_flow_speed", "Mean flow speed", "m/s"},
    {"peak_flow_speed", "Peak flow speed", "m/s"},
    {"mass_drift", "Mass drift", ""},
    {"particles", "Particles", ""},
    {"cells", "Cells", ""},
    {"steps", "Steps", ""},
    {"dt", "Time step", "s"},
    {"tau", "Relaxation time", ""},
    {"contact_failures", "Contact failures", ""},
    {"transport_rate", "Transport rate", "m2/s"}};

typedef struct {
    const pf_history *history;
    const pf_case *spec;
    pf_vec direction; /* of the quantities below */
} view;

typedef struct {
    int first, last;
} window;

typedef double quantity(const view *v, int index);

static bool lets_fluid_through(const pf_case_face *face) {
    return face->type != PF_FACE_WALL && face->type != PF_FACE_SLIP;
}

/* Against the mean velocity of fluid and solids together, which is zero between closed faces. */
static pf_vec slip_at(const view *v, int index) {
    const pf_moment *moment = &v->history->moments[index];
    double mixture[3];
    pf_to(mixture, pf_add(moment->flow, moment->solid_flux));
    for (int axis = 0; axis < 3; axis++) {
        const pf_case_face *faces = &v->spec->domain.faces[2 * axis];
        if (!lets_fluid_through(faces) && !lets_fluid_through(faces + 1)) mixture[axis] = 0;
    }
    return pf_sub(moment->mean.velocity, pf_from(mixture));
}

static double slip(const view *v, int index) {
    return pf_dot(slip_at(v, index), v->direction);
}

static double drag(const view *v, int index) {
    return -pf_dot(v->history->moments[index].mean.force, v->direction);
}

static double torque(const view *v, int index) {
    return pf_dot(v->history->moments[index].mean.torque, v->direction);
}

/* Less buoyancy. */
static double weight(const view *v, int index) {
    const pf_vec gravity = pf_value_at(v->spec, v->spec->gravity_course, v->spec->gravity,
                                       v->history->moments[index].time);
    return v->history->free ? v->history->excess_mass * pf_dot(gravity, v->direction) : 0;
}

/* By the trapezoid rule, from a moment to the next. */
static double integral_after(const view *v, quantity *value, int index) {
    const pf_moment *moment = &v->history->moments[index];
    return 0.5 * (value(v, index) + value(v, index + 1)) * (moment[1].time - moment->time);
}

static double mean_over(const view *v, quantity *value, window w) {
    double sum = 0;
    for (int i = w.first; i < w.last; i++) sum += integral_after(v, value, i);
    return sum / (v->history->moments[w.last].time - v->history->moments[w.first].time);
}

/* The range over the size of the mean. */
static double spread_over(const view *v, quantity *value, window w) {
    double least = INFINITY, most = -INFINITY;
    for (int i = w.first; i <= w.last; i++) {
        least = pf_min(least, value(v, i));
        most = pf_max(most, value(v, i));
    }
    return most > least ? (most - least) / fabs(mean_over(v, value, w)) : 0;
}

static window last_window(const pf_history *h) {
    window w = {h->count - 2, h->count - 1};
    const double start = (1 - PF_WINDOW_SHARE) * h->moments[w.last].time;
    while (w.first > 0 && h->moments[w.first - 1].time >= start * (1 - 1e-9)) w.first--;
    return w;
}

/* Windows of equal path, not equal time, so that lying on the floor does not count as steady. */
static window steadiest_window(const view *v) {
    enum { MOST_STARTS = 400 };
    const int last = v->history->count - 1;
    double path = 0, least_spread = INFINITY;
    for (int i = 0; i < last; i++) path += fabs(integral_after(v, slip, i));
    window best = last_window(v->history);
    double since_start = INFINITY;
    for (int first = 0; first < last; since_start += fabs(integral_after(v, slip, first++))) {
        if (since_start < path / MOST_STARTS) continue;
        since_start = 0;
        window w = {first, first};
        double covered = 0;
        do covered += fabs(integral_after(v, slip, w.last++));
        while (w.last < last && covered < PF_WINDOW_SHARE * path);
        if (covered < PF_WINDOW_SHARE * path) break;
        const double spread = spread_over(v, slip, w);
        if (spread <= least_spread) best = w, least_spread = spread;
    }
    return best;
}

static pf_vec mean_vector(view v, quantity *value, window w) {
    double mean[3];
    for (int axis = 0; axis < 3; axis++) {
        v.direction = pf_axis(axis);
        mean[axis] = mean_over(&v, value, w);
    }
    return pf_from(mean);
}

/* Without a `given` window it chooses one. */
static void measure_terminal(const pf_history *h, const pf_case *spec, const window *given,
                             pf_measures *out) {
    double *values = out->values;
    view v = {h, spec, pf_zero()};
    const pf_vec pull = mean_vector(v, weight, (window){0, h->count - 1});
    const bool settles = pf_norm(pull) > 0;
    if (settles) v.direction = pf_unit(pull);
    const window w = given ? *given : settles ? steadiest_window(&v) : last_window(h);
    const pf_vec mean = mean_vector(v, slip, w);
    const double speed = settles ? fabs(pf_dot(mean, v.direction)) : pf_norm(mean);
    values[PF_TERMINAL_SPEED] = speed;
    values[PF_REYNOLDS] = speed * h->diameter / spec->fluid.kinematic_viscosity;
    out->steady_from = h->moments[w.first].time;
    out->steady_to = h->moments[w.last].time;
    if (!h->free) values[PF_TORQUE] = pf_norm(mean_vector(v, torque, w));
    /* A particle that is merely carried along has no drag to speak of. */
    if (speed == 0 || (h->free && !settles)) return;
    if (!settles) v.direction = pf_unit(mean);
    quantity *force = settles ? weight : drag;
    values[PF_DRAG_FORCE] = mean_over(&v, force, w);
    if (!settles) values[PF_LIFT_FORCE] = pf_norm(pf_cross(mean_vector(v, drag, w), v.direction));
    values[PF_DRAG_COEFFICIENT] =
        values[PF_DRAG_FORCE] / (0.5 * spec->fluid.density * speed * speed * h->area);
    values[PF_UNSTEADINESS] = pf_max(spread_over(&v, slip, w), spread_over(&v, force, w));
}

pf_measures pf_no_measures(void) {
    pf_measures measures = {.steady_from = NAN, .steady_to = NAN};
    for (int i = 0; i < PF_MEASURE_COUNT; i++) measures.values[i] = NAN;
    return measures;
}

static pf_measures measure_tables(const pf_history *history, const pf_case *spec,
                                  const window *given) {
    pf_measures measures = pf_no_measures();
    double *values = measures.values;
    if (history->count == 0) return measures;
    const pf_moment *last = &history->moments[history->count - 1];
    double peak = 0, flow_peak = 0;
    for (const pf_moment *moment = history->moments; moment <= last; moment++) {
        peak = pf_max(moment->top_speed, peak);
        flow_peak = pf_max(flow_peak, moment->top_flow_speed);
    }
    if (spec->fluid.present) {
        values[PF_MEAN_FLOW_SPEED] = pf_norm(last->flow);
        values[PF_PEAK_FLOW_SPEED] = flow_peak;
        values[PF_MASS_DRIFT] = last->mass_drift;
    }
    if (history->subjects == 0) return measures;
    values[PF_PEAK_SPEED] = peak;
    values[PF_DIAMETER] = history->diameter;
    pf_to(values + PF_FINAL_X, last->mean.position);
    if (spec->fluid.present && history->count > 1 && !history->has_turnover)
        measure_terminal(history, spec, given, &measures);
    return measures;
}

/* Of a list of three numbers; NAN for anything else. */
static double size_of(const cJSON *vector) {
    double parts[3];
    for (int axis = 0; axis < 3; axis++)
        parts[axis] = cJSON_GetNumberValue(cJSON_GetArrayItem(vector, axis));
    return pf_norm(pf_from(parts));
}

pf_measures pf_measure_run(const pf_history *history, const pf_case *spec, const cJSON *summary) {
    pf_measures measures = measure_tables(history, spec, NULL);
    for (int i = PF_FIRST_FROM_SUMMARY; i < PF_TRANSPORT_RATE; i++)
        measures.values[i] = pf_number_in(summary, pf_measure_labels[i].key);
    measures.values[PF_TRANSPORT_RATE] =
        size_of(pf_member(summary, pf_measure_labels[PF_TRANSPORT_RATE].key));
    return measures;
}

pf_measures pf_measure_between(const pf_history *history, const pf_case *spec, int first,
                               int last) {
    pf_history shortened = *history;
    shortened.count = last + 1;
    return measure_tables(&shortened, spec, &(window){first, last});
}

void pf_doubt_measures(const pf_measures *measures, char *text, size_t size) {
    const double unsteadiness = measures->values[PF_UNSTEADINESS];
    text[0] = '\0';
    if (unsteadiness > PF_DOUBTFUL_UNSTEADINESS)
        pf_format(text, size,
                  "not steady: the terminal values are means over a stretch that varies by %.0f%%",
                  100 * unsteadiness);
}
