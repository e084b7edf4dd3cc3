#include "host/results/history/history.h"

#include <stdlib.h>
#include <string.h>

#include "host/formats/json_file.h"
#include "host/results/history/table.h"

typedef struct {
    pf_history *history;
    const pf_case *spec;
    int capacity, flow_count;
    /* Where the next row of particles.csv belongs. */
    int32_t id, group_end;
    int group, track;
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

static void add_subject(reader *r, const pf_kinetics *own, double diameter, double volume) {
    pf_history *h = r->history;
    pf_moment *moment = &h->moments[h->count];
    pf_kinetics *mean = &moment->mean;
    const double share = 1.0 / h->subjects, speed = pf_norm(own->velocity);
    *mean = (pf_kinetics){pf_add_scaled(mean->position, share, own->position),
                          pf_add_scaled(mean->velocity, share, own->velocity),
                          pf_add_scaled(mean->spin, share, own->spin),
                          pf_add_scaled(mean->force, share, own->force),
                          pf_add_scaled(mean->torque, share, own->torque),
                          pf_add_scaled(mean->contact_force, share, own->contact_force)};
    moment->mean_speed += share * speed;
    moment->top_speed = pf_max(moment->top_speed, speed);
    if (r->track < h->track_count && h->track_ids[r->track] == r->id)
        h->tracks[(size_t)h->count * h->track_count + r->track++] = *own;
    if (h->count > 0) return;
    h->diameter += share * diameter;
    h->area += share * PF_PI / 4 * diameter * diameter;
    h->excess_mass += share * volume * (r->spec->groups[r->group].density - r->spec->fluid.density);
}

static bool is_subject(const pf_history *history, const pf_case_particles *group) {
    return (group->motion == PF_MOTION_FREE) == history->free;
}

static bool add_particle(void *context, const double *values, pf_error *error) {
    reader *r = context;
    pf_history *h = r->history;
    const bool wet = r->spec->fluid.present;
    /* A run that is going on, or was killed, may have written one table further than the other. */
    if (wet && h->count == r->flow_count) return true;
    if (values[1] != r->id)
        return pf_fail(error, PF_ERROR_INPUT,
                       "expected particle %d; the rows must be sorted by time, then by id", r->id);
    if (r->id == 0 && !wet && !add_moment(r, h->count, values[0], error)) return false;
    pf_moment *moment = &h->moments[h->count];
    if (fabs(values[0] - moment->time) > 1e-6 * moment->time)
        return pf_fail(error, PF_ERROR_INPUT, "expected the time %g, as in %s", moment->time,
                       r->id == 0 ? "fluid.csv" : "the row before");
    if (r->id == 0) r->group = -1, r->group_end = r->track = 0;
    while (r->id >= r->group_end) r->group_end += r->spec->groups[++r->group].count;
    const pf_kinetics own = {pf_from(values + 3),  pf_from(values + 6),  pf_from(values + 9),
                             pf_from(values + 12), pf_from(values + 15), pf_from(values + 18)};
    const pf_vec box = r->spec->domain.size;
    const double diameter = values[2], volume = PF_PI / 6 * diameter * diameter * diameter;
    moment->solid_flux =
        pf_add_scaled(moment->solid_flux, volume / (box.x * box.y * box.z), own.velocity);
    if (is_subject(h, &r->spec->groups[r->group])) add_subject(r, &own, diameter, volume);
    if (++r->id == h->particles) r->id = 0, h->count++;
    return true;
}

static bool choose_subjects(pf_history *h, const pf_case *spec, int most_tracks, pf_error *error) {
    int32_t free_count = 0;
    for (int i = 0; i < spec->group_count; i++) {
        h->particles += spec->groups[i].count;
        if (spec->groups[i].motion == PF_MOTION_FREE) free_count += spec->groups[i].count;
    }
    h->free = free_count > 0;
    h->subjects = h->free ? free_count : h->particles;
    const int wanted = h->subjects < most_tracks ? h->subjects : most_tracks;
    h->track_ids = calloc(wanted + 1, sizeof *h->track_ids);
    if (!h->track_ids) return pf_fail_memory(error);
    int64_t seen = 0;
    for (int i = 0, id = 0; i < spec->group_count; i++)
        for (int k = 0; k < spec->groups[i].count; k++, id++)
            if (is_subject(h, &spec->groups[i]) && h->track_count < wanted &&
                seen++ * wanted >= (int64_t)h->track_count * h->subjects)
                h->track_ids[h->track_count++] = id;
    return true;
}

bool pf_history_read(pf_history *history, const char *folder, const pf_case *spec, int most_tracks,
                     pf_error *error) {
    *history = (pf_history){0};
    reader r = {.history = history, .spec = spec};
    if (!choose_subjects(history, spec, most_tracks, error)) return false;
    if (spec->output.particles_every <= 0) return true;
    if (spec->fluid.present &&
        !pf_read_table(folder, "fluid.csv", flow_columns, add_flow, &r, error))
        return false;
    if (history->particles > 0)
        return pf_read_table(folder, "particles.csv", particle_columns, add_particle, &r, error);
    history->count = r.flow_count;
    return true;
}

bool pf_history_check_end(const pf_history *history, const char *folder, const pf_case *spec,
                          const cJSON *summary, pf_error *error) {
    if (spec->output.particles_every <= 0 ||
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
