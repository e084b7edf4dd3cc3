#include <stdlib.h>

#include "host/results/history/table.h"
#include "host/results/report/scene_parts.h"

typedef struct {
    pf_vec position;
    double turn[4], speed, diameter;
    const pf_case_particles *group;
} pose;

/* As bodies.js reads it. The place, the diameter and the speed are shares of the frame's. */
typedef struct {
    uint16_t place[3], diameter, shape;
    int8_t turn[4];
    uint8_t speed, material;
} record;

_Static_assert(sizeof(record) == 16, "the script counts on this size");

typedef struct {
    pf_json_writer *out;
    const pf_case *spec;
    int stride;
    const double *times;
    int frame, frame_count;
    int32_t *group_of; /* by particle that is shown, like the next two */
    pose *poses;
    record *records;
    int count, capacity;
    double home, travel; /* of a followed particle, along its way; the first is NAN at first */
} reader;

static const char *const columns[] = {"time", "id", "x",  "y",  "z",  "qw",       "qx",
                                      "qy",   "qz", "vx", "vy", "vz", "diameter", NULL};

static record packed(const pose *p, pf_span span, double diameter, double speed) {
    record r = {.diameter = pf_packed_share(p->diameter, diameter),
                .shape = htole16((uint16_t)p->group->shape),
                .speed = (uint8_t)(le16toh(pf_packed_share(p->speed, speed)) >> 8),
                .material = (uint8_t)p->group->material};
    pf_pack_point(r.place, p->position, span);
    /* The script makes it a unit quaternion again, so its largest part may take all of a byte. */
    double largest = 1e-30;
    for (int i = 0; i < 4; i++) largest = pf_max(largest, fabs(p->turn[i]));
    for (int i = 0; i < 4; i++) r.turn[i] = (int8_t)lround(INT8_MAX * (p->turn[i] / largest));
    return r;
}

static void close_frame(reader *r) {
    pf_span span = pf_empty_span();
    double diameter = 0, speed = 0;
    for (const pose *p = r->poses; p < r->poses + r->count; p++) {
        pf_widen_span(&span, p->position);
        diameter = pf_max(diameter, p->diameter);
        speed = pf_max(speed, p->speed);
    }
    for (int i = 0; i < r->count; i++) r->records[i] = packed(&r->poses[i], span, diameter, speed);
    const pf_vec way = pf_scale(r->travel, pf_axis(pf_travel_axis(r->spec)));
    pf_json_open(r->out, NULL, '{', PF_JSON_ONE_LINE);
    pf_add_span(r->out, (pf_span){pf_sub(span.low, way), pf_sub(span.high, way)}, 1);
    pf_add_number(r->out, "diameter", diameter);
    pf_add_number(r->out, "speed", speed);
    pf_add_bytes(r->out, "records", r->records, r->count * sizeof *r->records);
    pf_json_close(r->out, '}');
    r->frame++;
    r->count = 0;
}

static bool add_row(void *context, const double *values, pf_error *error) {
    (void)error;
    reader *r = context;
    const double time = values[0], id = values[1];
    while (r->frame < r->frame_count && time > r->times[r->frame] &&
           !pf_is_same_time(time, r->times[r->frame]))
        close_frame(r);
    if (r->frame == r->frame_count || !pf_is_same_time(time, r->times[r->frame])) return true;
    if (r->spec->domain.follows && id == r->spec->domain.follow) {
        const double place = values[2 + pf_travel_axis(r->spec)];
        if (isnan(r->home)) r->home = place;
        r->travel = place - r->home;
    }
    const double slot = id / r->stride;
    if (slot != floor(slot) || slot < 0 || slot >= r->capacity || r->count == r->capacity)
        return true;
    r->poses[r->count++] = (pose){pf_from(values + 2),
                                  {values[5], values[6], values[7], values[8]},
                                  pf_norm(pf_from(values + 9)),
                                  values[12],
                                  &r->spec->groups[r->group_of[(int)slot]]};
    return true;
}

static bool read_frames(reader *r, const char *folder, pf_error *error) {
    const pf_case *spec = r->spec;
    const size_t room = pf_count_subjects(spec).particles / r->stride + 1;
    r->group_of = calloc(room, sizeof *r->group_of);
    r->poses = calloc(room, sizeof *r->poses);
    r->records = calloc(room, sizeof *r->records);
    if (!r->group_of || !r->poses || !r->records) return pf_fail_memory(error);
    for (int i = 0, id = 0; i < spec->group_count; i++)
        for (int k = 0; k < spec->groups[i].count; k++)
            if (id++ % r->stride == 0) r->group_of[r->capacity++] = i;
    if (!pf_read_table(folder, "particles.csv", columns, add_row, r, error)) return false;
    while (r->frame < r->frame_count) close_frame(r);
    return true;
}

void pf_add_scene_particles(pf_json_writer *out, const char *folder, const pf_case *spec,
                            int stride, const double *times, int count, pf_warnings *warnings) {
    reader r = {.out = out,
                .spec = spec,
                .stride = stride,
                .times = times,
                .frame_count = count,
                .home = NAN};
    pf_error cause;
    pf_json_open(out, "frames", '[', PF_JSON_LINES);
    if (count > 0 && !read_frames(&r, folder, &cause))
        pf_warn(warnings, "the 3D view lacks particles: %s", cause.message);
    pf_json_close(out, ']');
    free(r.group_of);
    free(r.poses);
    free(r.records);
}
