#include "host/commands/converge/reading.h"

#include <stdlib.h>
#include <string.h>

#include "host/formats/json_file.h"
#include "host/results/history/table.h"

enum { FEWEST_POINTS = 3, MOST_POINTS = 60 }; /* in the stretch that is to be steady */

typedef struct {
    const pf_quantity *quantity;
    const pf_history *history;
    const pf_case *spec;
    int first_component, component_count, own_component;
    const char *surface;
    pf_series *series;
    int rows; /* in its last point */
    int group;
    int64_t group_start;
} reader;

/* The ids rise within a time, so the search for the entry goes on from the last. */
static bool is_subject(reader *r, double id) {
    const pf_case *spec = r->spec;
    if (id < (double)r->group_start) r->group = 0, r->group_start = 0;
    while (r->group + 1 < spec->group_count &&
           id >= (double)(r->group_start + spec->groups[r->group].count))
        r->group_start += spec->groups[r->group++].count;
    return pf_is_subject(r->history, &spec->groups[r->group]);
}

static bool is_wanted(reader *r, const double *values) {
    const pf_quantity *quantity = r->quantity;
    if (quantity->source == PF_OF_FLUID) return true;
    if (quantity->source == PF_OF_WALLS) return strcmp(r->surface, quantity->surface) == 0;
    return quantity->member >= 0 ? values[1] == quantity->member : is_subject(r, values[1]);
}

/* The rows of one time make one point, their mean. */
static bool add_row(void *context, const double *values, pf_error *error) {
    reader *r = context;
    pf_series *series = r->series;
    if (!is_wanted(r, values)) return true;
    const double *components = values + r->first_component;
    pf_point point = {values[0], components[r->own_component], 0};
    for (int i = 0; i < r->component_count; i++) point.size = hypot(point.size, components[i]);
    pf_point *last = series->count ? &series->points[series->count - 1] : NULL;
    if (!last || point.time > last->time) {
        r->rows = 1;
        return pf_series_add(series, point, error);
    }
    r->rows++;
    last->value += (point.value - last->value) / r->rows;
    last->size += (point.size - last->size) / r->rows;
    return point.time == last->time ||
           pf_fail(error, PF_ERROR_INPUT, "the times are out of order; sort the rows by time");
}

static bool read_column(reader *r, const char *folder, pf_error *error) {
    const pf_quantity *quantity = r->quantity;
    const char *columns[8] = {"time"};
    int count = 1;
    if (quantity->source == PF_OF_PARTICLES) columns[count++] = "id";
    if (quantity->source == PF_OF_PROBES) columns[count++] = "probe";
    r->first_component = count;
    for (const char *const *name = quantity->components; *name; name++, r->component_count++) {
        if (strcmp(*name, quantity->column) == 0) r->own_component = r->component_count;
        columns[count++] = *name;
    }
    const pf_table_request request = {
        .columns = columns, .name_column = quantity->surface ? "face" : NULL, .name = &r->surface};
    return pf_read_table_as(folder, pf_source_name(quantity->source), request, add_row, r, error);
}

/* The measure over each of some short pieces of the stretch. */
static bool trace_measure(const reader *r, const pf_value_found *found, pf_error *error) {
    const pf_history *h = r->history;
    const pf_measure measure = r->quantity->measure;
    int first = 0, last = h->count - 1;
    while (first < last && h->moments[first + 1].time <= found->from) first++;
    while (last > first && h->moments[last - 1].time >= found->to) last--;
    const int stride = 1 + (last - first) / MOST_POINTS;
    for (int end = first + stride + (last - first) % stride; end <= last; end += stride) {
        const double value = pf_measure_between(h, r->spec, end - stride, end).values[measure],
                     start = h->moments[pf_is_terminal(measure) ? end - stride : end].time;
        if (isfinite(value) &&
            !pf_series_add(r->series, (pf_point){0.5 * (start + h->moments[end].time), value, 0},
                           error))
            return false;
    }
    return true;
}

static void choose_stretch(pf_value_found *found, const pf_quantity *quantity,
                           const pf_measures *measures, double end) {
    found->from = quantity->timing == PF_WHOLE_RUN ? 0 : (1 - PF_WINDOW_SHARE) * end;
    found->to = end;
    if (quantity->timing == PF_STATED_TIME) found->from = quantity->from, found->to = quantity->to;
    if (quantity->timing == PF_TERMINAL_STRETCH && isfinite(measures->steady_to))
        found->from = measures->steady_from, found->to = measures->steady_to;
}

static bool take_mean(pf_value_found *found, const reader *r, pf_error *error) {
    const pf_series *series = r->series;
    const double slack = 1e-6 * found->to;
    if (series->count < 2 || series->points->time > found->from + slack ||
        series->points[series->count - 1].time < found->to - slack)
        return pf_fail(error, PF_ERROR_INPUT,
                       "%s lacks rows %s between t = %g and %g s. Choose another time with --time",
                       pf_source_name(r->quantity->source), r->quantity->subject, found->from,
                       found->to);
    const double end = series->points[series->count - 1].time;
    const pf_point mean = pf_series_mean(series, pf_min(found->from, end), pf_min(found->to, end));
    found->value = mean.value;
    found->size = mean.size;
    return true;
}

static bool judge_steadiness(pf_value_found *found, const pf_series *series, pf_error *error) {
    int count = 0;
    for (int i = 0; i < series->count; i++)
        count += series->points[i].time >= found->from && series->points[i].time <= found->to;
    if (count < FEWEST_POINTS)
        return pf_fail(
            error, PF_ERROR_INPUT,
            "too few rows lie between t = %g and %g s to show whether it is steady. Lower "
            "output.particles_every, or lengthen the run",
            found->from, found->to);
    found->unrest =
        pf_unrest_of(series, pf_max(found->from, series->points->time),
                     pf_min(found->to, series->points[series->count - 1].time), found->value);
    return true;
}

static bool read_value(pf_value_found *found, reader *r, const char *folder, const cJSON *summary,
                       pf_error *error) {
    const pf_quantity *quantity = r->quantity;
    const pf_measures measures = pf_measure_run(r->history, r->spec, summary);
    const bool steady = pf_is_meant_to_be_steady(quantity);
    choose_stretch(found, quantity, &measures, r->spec->time.end);
    if (quantity->source != PF_OF_SWEEP) {
        if (!read_column(r, folder, error) || !take_mean(found, r, error)) return false;
    } else {
        found->value = measures.values[quantity->measure];
        found->size = fabs(found->value);
        if (!isfinite(found->value))
            return pf_fail(error, PF_ERROR_INPUT,
                           "the run gives it no value; see its row in sweep.csv");
        if (steady && !trace_measure(r, found, error)) return false;
    }
    return !steady || judge_steadiness(found, r->series, error);
}

bool pf_read_level_value(pf_value_found *found, const pf_quantity *quantity, const char *folder,
                         const pf_case *spec, pf_error *error) {
    *found = (pf_value_found){0};
    pf_history history = {0};
    pf_series series = {0};
    reader r = {.quantity = quantity, .history = &history, .spec = spec, .series = &series};
    cJSON *summary = pf_load_json(folder, "summary.json", error);
    const bool ok = summary && pf_history_read(&history, folder, spec, 0, error) &&
                    pf_history_check_end(&history, folder, spec, summary, error) &&
                    read_value(found, &r, folder, summary, error);
    cJSON_Delete(summary);
    pf_history_destroy(&history);
    pf_series_destroy(&series);
    if (!ok) pf_error_prefix(error, "--quantity %s in %s", quantity->column, folder);
    return ok;
}
