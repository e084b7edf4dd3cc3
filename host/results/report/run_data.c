#include "host/case/load.h"
#include "host/formats/json_file.h"
#include "host/results/output/folder.h"
#include "host/results/report/analysis.h"
#include "host/results/report/scene.h"
#include "host/solver/model/drag_curve.h"

/* They keep the page light, however long the run and however many its particles. */
enum { MOST_TRACKS = 32, MOST_TIMES = 1500, MOST_TRACK_POINTS = 8000 };

static void add_vectors(pf_json_writer *out, const char *key, const pf_vec *first, size_t stride,
                        pf_selection rows) {
    pf_json_open(out, key, '[', PF_JSON_LINES);
    pf_add_column(out, NULL, &first->x, stride, rows);
    pf_add_column(out, NULL, &first->y, stride, rows);
    pf_add_column(out, NULL, &first->z, stride, rows);
    pf_json_close(out, ']');
}

static void add_kinetics(pf_json_writer *out, const pf_kinetics *first, size_t stride,
                         pf_selection rows) {
    add_vectors(out, "position", &first->position, stride, rows);
    add_vectors(out, "velocity", &first->velocity, stride, rows);
    add_vectors(out, "spin", &first->spin, stride, rows);
    add_vectors(out, "force", &first->force, stride, rows);
    add_vectors(out, "torque", &first->torque, stride, rows);
    add_vectors(out, "contactForce", &first->contact_force, stride, rows);
}

static void add_particles(pf_json_writer *out, const pf_history *h, pf_selection rows) {
    pf_json_open(out, "mean", '{', PF_JSON_LINES);
    add_kinetics(out, &h->moments->mean, sizeof *h->moments, rows);
    pf_add_column(out, "speed", &h->moments->mean_speed, sizeof *h->moments, rows);
    pf_add_column(out, "topSpeed", &h->moments->top_speed, sizeof *h->moments, rows);
    if (h->has_turnover)
        pf_add_column(out, "present", &h->moments->present, sizeof *h->moments, rows);
    pf_json_close(out, '}');
    pf_json_open(out, "tracks", '[', PF_JSON_LINES);
    for (int i = 0; i < h->track_count; i++) {
        pf_json_open(out, NULL, '{', PF_JSON_LINES);
        pf_add_number(out, "id", h->track_ids[i]);
        add_kinetics(out, h->tracks + i, h->track_count * sizeof *h->tracks, rows);
        pf_json_close(out, '}');
    }
    pf_json_close(out, ']');
}

static void add_history(pf_json_writer *out, const pf_history *h, bool wet) {
    const pf_selection rows = pf_selection_of(
        h->count, (int)pf_min(MOST_TIMES, MOST_TRACK_POINTS / pf_max(h->track_count, 1)));
    const size_t stride = sizeof *h->moments;
    pf_json_open(out, "history", '{', PF_JSON_LINES);
    pf_add_number(out, "timesInAll", h->count);
    pf_add_number(out, "subjects", h->subjects);
    pf_json_literal(out, "free", h->free ? "true" : "false");
    pf_add_column(out, "time", &h->moments->time, stride, rows);
    if (h->subjects > 0) add_particles(out, h, rows);
    if (wet) {
        add_vectors(out, "flow", &h->moments->flow, stride, rows);
        pf_add_column(out, "topFlowSpeed", &h->moments->top_flow_speed, stride, rows);
        pf_add_column(out, "massDrift", &h->moments->mass_drift, stride, rows);
    }
    pf_json_close(out, '}');
}

static void add_results(pf_json_writer *out, const pf_history *history, const pf_case *spec,
                        const cJSON *summary) {
    const pf_measures measures = pf_measure_run(history, spec, summary);
    char doubt[160];
    pf_doubt_measures(&measures, doubt, sizeof doubt);
    pf_add_measures(out, &measures);
    pf_json_string(out, "doubt", doubt);
    pf_add_number(out, "steadyFrom", measures.steady_from);
    pf_add_number(out, "steadyTo", measures.steady_to);
}

/* The curve spans two decades to either side, as far as it holds. */
static void add_settling(pf_json_writer *out, const char *folder, pf_warnings *warnings) {
    enum { POINTS = 60 };
    if (!pf_file_exists(folder, PF_SETTLE_RESULT)) return;
    pf_error cause;
    cJSON *found = pf_load_json(folder, PF_SETTLE_RESULT, &cause);
    if (!found) {
        pf_warn(warnings, "the settling speed is left out: %s", cause.message);
        return;
    }
    const double low = pf_number_in(found, "reynolds") / 100, high = pf_min(1e4 * low, 2e5);
    double reynolds[POINTS], drag[POINTS];
    for (int i = 0; i < POINTS; i++) {
        reynolds[i] = low * pow(high / low, i / (POINTS - 1.0));
        drag[i] = pf_sphere_drag_coefficient(reynolds[i]);
    }
    pf_add_tree(out, "settle", found);
    pf_json_open(out, "dragCurve", '{', PF_JSON_LINES);
    pf_add_column(out, "x", reynolds, sizeof *reynolds, pf_selection_of(POINTS, POINTS));
    pf_add_column(out, "y", drag, sizeof *drag, pf_selection_of(POINTS, POINTS));
    pf_json_close(out, '}');
    cJSON_Delete(found);
}

bool pf_add_run(pf_json_writer *out, const char *folder, pf_warnings *warnings, pf_error *error) {
    pf_case spec;
    if (!pf_load_run_case(&spec, folder, NULL, error)) return false;
    pf_add_case(out, &spec);
    pf_error cause;
    cJSON *summary = NULL;
    if (pf_file_exists(folder, "summary.json")) {
        summary = pf_load_json(folder, "summary.json", &cause);
        if (!summary) pf_warn(warnings, "the summary is left out: %s", cause.message);
    }
    pf_add_tree(out, "summary", summary);
    pf_history history;
    if (!pf_history_read(&history, folder, &spec, MOST_TRACKS, &cause)) {
        pf_warn(warnings, "the plots are left out: %s", cause.message);
        history.count = 0;
    } else if (!pf_history_check_end(&history, folder, &spec, summary, &cause)) {
        pf_warn(warnings, "%s", cause.message);
    }
    if (history.count > 0) add_history(out, &history, spec.fluid.present);
    add_results(out, &history, &spec, summary);
    add_settling(out, folder, warnings);
    pf_add_frames(out, folder, &spec, warnings);
    pf_add_scene(out, folder, &spec, &history, warnings);
    pf_add_analysis(out, folder, warnings);
    pf_history_destroy(&history);
    cJSON_Delete(summary);
    pf_case_destroy(&spec);
    return true;
}
