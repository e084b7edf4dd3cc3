#include "host/results/slice/slice.h"

#include <stdlib.h>

typedef struct {
    pf_vec velocity;
    double pressure, fluid_share; /* the pressure is weighted by that share */
} sample;

typedef struct {
    pf_plane plane;
    int size[3];
    int layer, layers; /* the lower of the one or two beside the plane */
    double upper_weight;
    sample *samples;
    float *velocity, *pressure; /* room for one z layer */
    uint8_t *solid;
} cut;

/* Adds what one z layer has of the plane, with a single read. */
static bool add_layer(cut *c, int z, pf_field_source source, pf_error *error) {
    int low[3] = {0, 0, 0}, high[3] = {c->size[0], c->size[1], c->size[2]};
    low[c->plane.normal] = c->layer;
    high[c->plane.normal] = c->layer + c->layers;
    if (z < low[2] || z >= high[2]) return true;
    if (!source.read(source.context, (z * c->size[1] + low[1]) * c->size[0],
                     (high[1] - low[1]) * c->size[0], c->velocity, c->pressure, c->solid, error))
        return false;
    for (int y = low[1]; y < high[1]; y++)
        for (int x = low[0]; x < high[0]; x++) {
            const int node[3] = {x, y, z};
            const size_t from = (size_t)(y - low[1]) * c->size[0] + x;
            const double weight =
                node[c->plane.normal] == c->layer ? 1 - c->upper_weight : c->upper_weight;
            const float *u = c->velocity + 3 * from;
            sample *to =
                &c->samples[node[c->plane.up] * c->size[c->plane.right] + node[c->plane.right]];
            to->velocity = pf_add_scaled(to->velocity, weight, pf_v(u[0], u[1], u[2]));
            to->pressure += c->solid[from] ? 0 : weight * c->pressure[from];
            to->fluid_share += c->solid[from] ? 0 : weight;
        }
    return true;
}

static int within(int index, int count) {
    return index < 0 ? 0 : index < count ? index : count - 1;
}

static const sample *sample_at(const cut *c, int x, int y) {
    const int width = c->size[c->plane.right];
    return &c->samples[within(y, c->size[c->plane.up]) * width + within(x, width)];
}

/* A solid cell takes that of the fluid around it, which keeps its zero from showing as a halo. */
static double pressure_at(const cut *c, int x, int y) {
    const int reach = sample_at(c, x, y)->fluid_share > 0 ? 0 : 1;
    double sum = 0, share = 0;
    for (int j = y - reach; j <= y + reach; j++)
        for (int i = x - reach; i <= x + reach; i++) {
            sum += sample_at(c, i, j)->pressure;
            share += sample_at(c, i, j)->fluid_share;
        }
    return share > 0 ? sum / share : 0;
}

/* Of one component, per cell, in the direction (i, j); one-sided at the edges. */
static double slope_at(const cut *c, int x, int y, int i, int j, int component) {
    const sample *here = sample_at(c, x, y), *after = sample_at(c, x + i, y + j),
                 *before = sample_at(c, x - i, y - j);
    return pf_at(pf_sub(after->velocity, before->velocity), component) /
           (after != here && before != here ? 2 : 1);
}

static void derive_fields(pf_slice *slice, const cut *c, double dx) {
    for (int y = 0, at = 0; y < slice->height; y++)
        for (int x = 0; x < slice->width; x++, at++) {
            const double curl =
                slope_at(c, x, y, 1, 0, c->plane.up) - slope_at(c, x, y, 0, 1, c->plane.right);
            const double values[PF_SLICE_FIELDS] = {pf_norm(c->samples[at].velocity),
                                                    pressure_at(c, x, y), curl / dx};
            for (int field = 0; field < PF_SLICE_FIELDS; field++) {
                slice->fields[field][at] = (float)values[field];
                if (c->samples[at].fluid_share > 0)
                    slice->largest[field] =
                        fmaxf(slice->largest[field], fabsf((float)values[field]));
            }
        }
}

bool pf_slice_take(pf_slice *slice, const pf_case_domain *domain, pf_plane plane,
                   pf_field_source source, pf_error *error) {
    cut c = {.plane = plane};
    for (int axis = 0; axis < 3; axis++)
        c.size[axis] = (int)round(pf_at(domain->size, axis) / domain->dx);
    const double depth = pf_clamp(plane.position / domain->dx - 0.5, 0, c.size[plane.normal] - 1);
    c.layer = (int)depth;
    c.upper_weight = depth - c.layer;
    c.layers = c.upper_weight > 0 ? 2 : 1;
    *slice = (pf_slice){.width = c.size[plane.right], .height = c.size[plane.up]};
    const size_t count = (size_t)slice->width * slice->height,
                 layer = (size_t)c.size[0] * c.size[1];
    slice->fields[0] = calloc(PF_SLICE_FIELDS * count, sizeof(float));
    c.samples = calloc(count, sizeof *c.samples);
    c.velocity = calloc(3 * layer, sizeof *c.velocity);
    c.pressure = calloc(layer, sizeof *c.pressure);
    c.solid = calloc(layer, 1);
    bool ok = (slice->fields[0] && c.samples && c.velocity && c.pressure && c.solid) ||
              pf_fail_memory(error);
    for (int field = 1; ok && field < PF_SLICE_FIELDS; field++)
        slice->fields[field] = slice->fields[0] + field * count;
    for (int z = 0; ok && z < c.size[2]; z++) ok = add_layer(&c, z, source, error);
    if (ok) derive_fields(slice, &c, domain->dx);
    free(c.samples);
    free(c.velocity);
    free(c.pressure);
    free(c.solid);
    return ok;
}

void pf_slice_destroy(pf_slice *slice) {
    free(slice->fields[0]);
    *slice = (pf_slice){0};
}

float pf_slice_value(const pf_slice *slice, pf_slice_field field, double x, double y) {
    const double left = floor(x - 0.5), bottom = floor(y - 0.5);
    const double across = x - 0.5 - left, along = y - 0.5 - bottom;
    double value = 0;
    for (int j = 0; j < 2; j++)
        for (int i = 0; i < 2; i++)
            value += (i ? across : 1 - across) * (j ? along : 1 - along) *
                     slice->fields[field][within((int)bottom + j, slice->height) * slice->width +
                                          within((int)left + i, slice->width)];
    return (float)value;
}

pf_field_label pf_label_of(pf_slice_field field) {
    static const pf_field_label labels[PF_SLICE_FIELDS] = {
        {"speed", "m/s", false}, {"pressure", "Pa", true}, {"vorticity", "1/s", true}};
    return labels[field];
}
