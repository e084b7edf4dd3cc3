#include "host/results/history/history.h"

#include <stdlib.h>
#include <string.h>

#include "host/formats/json_file.h"
#include "host/results/history/table.h"

typedef struct {
    pf_history *history;
    const pf_case *spec;
    int capacity, flow_count;
    /* The moment of particles.csv that is being read, and the least id that its next row may have.
     */
    bool open;
    int32_t id, group_end;
    int group, track;
    double samples; /* in the means of the sizes */
} reader;

static bool make_room(reader *r, int index, pf_error *error) {
    pf_history *h = r->history;
    if (index < r->capacity) return true;
    if (r->capacity > INT32_MAX / 4) return pf_fail_memory(error);
    const size_t capacity = r->capacity ? 2 * (size_t)r->capacity : 256;
    pf_moment *moments = realloc(h->moments, capacity * sizeof *moments);
    if (!moments) return pf_fail_memory(error);
    h->moments = moments;
    pf_kinetics *tracks = realloc(h->tracks, (capacity * h->track_count + 1) * sizeof *tracks);
    if (!tracks) return pf_fail_memory(error);
    h->tracks = tracks;
    r->capacity = (int)capacity;
    return true;
}

static bool add_moment(reader *r, int index, double time, pf_error *error) {
    if (index > 0 && time <= r->history->moments[index - 1].time)
        return pf_fail(error, PF_ERROR_INPUT, "the times are out of order; sort the rows by time");
    if (!make_room(r, index, error)) return false;
    r->history->moments[index] = (pf_moment){.time = time};
    return true;
}

static const char *const flow_columns[] = {"time",      "ux",         "uy", "uz",
                                           "max_speed", "mass_drift", NULL};

static bool add_flow(void *context, const double *values, pf_error *error) {
    reader *r = context;
    if (!add_moment(r, r->flow_count, values[0], error)) return false;
    pf_moment *moment = &r->history->moments[r->flow_count++];
    moment->flow = pf_from(values + 1);
    moment->top_flow_speed = values[4];
    moment->mass_drift = values[5];
    return true;
}

static const char *const particle_columns[] = {
    "time", "id", "diameter", "x",  "y",  "z",  "vx", "vy",  "vz",  "wx",  "wy",
    "wz",   "fx", "fy",       "fz", "tx", "ty", "tz", "cfx", "cfy", "cfz", NULL};

static pf_kinetics combined(double a, const pf_kinetics *p, double b, const pf_kinetics *q) {
#define MIXED(member) pf_add_scaled(pf_scale(a, p->member), b, q->member)
    return (pf_kinetics){MIXED(position), MIXED(velocity), MIXED(spin),
                         MIXED(force),    MIXED(torque),   MIXED(contact_force)};
#undef MIXED
}

static void add_subject(reader *r, const pf_kinetics *own, double diameter, double volume) {
    pf_history *h = r->history;
    pf_moment *moment = &h->moments[h->count];
    const double share = 1.0 / h->subjects, speed = pf_norm(own->velocity);
    moment->present++;
    moment->mean = combined(1, &moment->mean, share, own);
    moment->mean_speed += share * speed;
    moment->top_speed = pf_max(moment->top_speed, speed);
    while (r->track < h->track_count && h->track_ids[r->track] < r->id) r->track++;
    if (r->track < h->track_count && h->track_ids[r->track] == r->id)
        h->tracks[(size_t)h->count * h->track_count + r->track] = *own;
    if (h->count > 0 && !h->has_turnover) return;
    r->samples++;
    h->diameter += share * diameter;
    h->area += share * PF_PI / 4 * diameter * diameter;
    h->excess_mass += share * volume * (r->spec->groups[r->group].density - r->spec->fluid.density);
}

static void open_moment(reader *r) {
    pf_history *h = r->history;
    const pf_kinetics nothing = {0}, absent = combined(NAN, &nothing, 0, &nothing);
    for (int i = 0; i < h->track_count; i++)
        h->tracks[(size_t)h->count * h->track_count + i] = absent;
    r->open = true;
    r->group = -1, r->id = r->group_end = r->track = 0;
}

/* The sums so far are over the subjects of the whole run. */
static void close_moment(reader *r) {
    pf_history *h = r->history;
    pf_moment *moment = &h->moments[h->count++];
    const double growth = moment->present > 0 ? h->subjects / moment->present : NAN;
    moment->mean = combined(growth, &moment->mean, 0, &moment->mean);
    moment->mean_speed *= growth;
    if (moment->present == 0) moment->top_speed = NAN;
    r->open = false;
    r->id = 0;
}

static bool is_at(const pf_moment *moment, double time) {
    return pf_is_same_time(time, moment->time);
}

/* Where particles come and go, a time ends only with the next, and may have no rows at all. */
static void skip_to(reader *r, double time) {
    pf_history *h = r->history;
    while ((r->open || h->count < r->flow_count) && time > h->moments[h->count].time &&
           !is_at(&h->moments[h->count], time)) {
        if (!r->open) open_moment(r);
        close_moment(r);
    }
}

static bool add_particle(void *context, const double *values, pf_error *error) {
    reader *r = context;
    pf_history *h = r->history;
    const bool wet = r->spec->fluid.present;
    if (h->has_turnover) skip_to(r, values[0]);
    /* A run that is going on, or was killed, may have written one table further than the other. */
    if (wet && h->count == r->flow_count) return true;
    if (!(values[1] >= r->id && values[1] <= (h->has_turnover ? h->particles - 1 : r->id)))
        return pf_fail(error, PF_ERROR_INPUT,
                       "expected particle %d; the rows must be sorted by time, then by id", r->id);
    if (!r->open && !wet && !add_moment(r, h->count, values[0], error)) return false;
    pf_moment *moment = &h->moments[h->count];
    if (!is_at(moment, values[0]))
        return pf_fail(error, PF_ERROR_INPUT, "expected the time %g, as in %s", moment->time,
                       r->open ? "the row before" : "fluid.csv");
    if (!r->open) open_moment(r);
    r->id = (int32_t)values[1];
    while (r->id >= r->group_end) r->group_end += r->spec->groups[++r->group].count;
    const pf_kinetics own = {pf_from(values + 3),  pf_from(values + 6),  pf_from(values + 9),
                             pf_from(values + 12), pf_from(values + 15), pf_from(values + 18)};
    const double diameter = values[2], volume = PF_PI / 6 * diameter * diameter * diameter;
    moment->solid_flux =
        pf_add_scaled(moment->solid_flux, volume / pf_box_volume(&r->spec->domain), own.velocity);
    if (pf_is_subject(h, &r->spec->groups[r->group])) add_subject(r, &own, diameter, volume);
    if (++r->id == h->particles) close_moment(r);
    return true;
}

static bool read_particles(reader *r, const char *folder, pf_error *error) {
    pf_history *h = r->history;
    if (!pf_read_table(folder, "particles.csv", particle_columns, add_particle, r, error))
        return false;
    if (!h->has_turnover) return true;
    skip_to(r, INFINITY);
    const double growth = h->subjects / r->samples;
    h->diameter *= growth, h->area *= growth, h->excess_mass *= growth;
    return true;
}

pf_history pf_count_subjects(const pf_case *spec) {
    pf_history h = {.has_turnover = pf_has_turnover(spec)};
    int32_t free_count = 0;
    for (int i = 0; i < spec->group_count; i++) {
        h.particles += spec->groups[i].count;
        if (spec->groups[i].motion == PF_MOTION_FREE) free_count += spec->groups[i].count;
    }
    h.free = free_count > 0;
    h.subjects = h.free ? free_count : h.particles;
    return h;
}

static bool choose_tracks(pf_history *h, const pf_case *spec, int most_tracks, pf_error *error) {
    const int wanted = h->subjects < most_tracks ? h->subjects : most_tracks;
    h->track_ids = calloc(wanted + 1, sizeof *h->track_ids);
    if (!h->track_ids) return pf_fail_memory(error);
    int64_t seen = 0;
    for (int i = 0, id = 0; i < spec->group_count; i++)
        for (int k = 0; k < spec->groups[i].count; k++, id++)
            if (pf_is_subject(h, &spec->groups[i]) && h->track_count < wanted &&
                seen++ * wanted >= (int64_t)h->track_count * h->subjects)
                h->track_ids[h->track_count++] = id;
    return true;
}

bool pf_history_read(pf_history *history, const char *folder, const pf_case *spec, int most_tracks,
                     pf_error *error) {
    *history = pf_count_subjects(spec);
    reader r = {.history = history, .spec = spec};
    if (!choose_tracks(history, spec, most_tracks, error)) return false;
    if (spec->output.particles_every <= 0) return true;
    if (spec->fluid.present &&
        !pf_read_table(folder, "fluid.csv", flow_columns, add_flow, &r, error))
        return false;
    if (history->particles > 0) return read_particles(&r, folder, error);
    history->count = r.flow_count;
    return true;
}

bool pf_history_check_end(const pf_history *history, const char *folder, const pf_case *spec,
                          const cJSON *summary, pf_error *error) {
    if (spec->output.particles_every <= 0 || (history->has_turnover && !spec->fluid.present) ||
        strcmp(pf_text_in(summary, "status"), "completed") != 0)
        return true;
    const double reached = history->count ? history->moments[history->count - 1].time : 0,
                 end = pf_number_in(summary, "time");
    return !(reached < end * (1 - 1e-6)) ||
           pf_fail(error, PF_ERROR_INPUT,
                   "the tables in %s stop at t = %g s, but the run reached %g s", folder, reached,
                   end);
}

void pf_history_destroy(pf_history *history) {
    free(history->moments);
    free(history->track_ids);
    free(history->tracks);
    *history = (pf_history){0};
}
