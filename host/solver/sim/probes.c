#include "host/solver/sim/probes.h"

#include <stdlib.h>

#include "host/solver/sim/fields.h"

enum { CORNERS = 8 };

/* The two nodes around a coordinate. Within half a cell of a face, `rise` is beyond 0 or 1. */
typedef struct {
    int32_t nodes[2];
    double rise;
} bracket;

typedef struct {
    bracket axes[3];
    bool in_box;
} stencil;

static stencil stencil_of(const pf_sim *sim, pf_vec place) {
    const pf_world *world = &sim->model.world;
    stencil around = {.in_box = true};
    for (int axis = 0; axis < 3; axis++) {
        const int32_t size = world->lattice.size[axis];
        const double x =
            pf_at(pf_sub(place, pf_sim_origin(sim)), axis) / sim->model.units.length - 0.5;
        const bool periodic = pf_is_periodic(&world->box, axis);
        const int32_t low =
            (int32_t)(periodic ? floor(x) : pf_clamp(floor(x), 0, pf_max(size - 2, 0)));
        around.axes[axis] = (bracket){{(low + size) % size, (low + 1) % size}, x - low};
        around.in_box &= x > -0.501 && x < size - 0.499;
    }
    return around;
}

static double weight_of(const stencil *around, int corner, bool extrapolates) {
    double weight = 1;
    for (int axis = 0; axis < 3; axis++) {
        const double rise = around->axes[axis].rise,
                     used = extrapolates ? rise : pf_clamp(rise, 0, 1);
        weight *= corner >> axis & 1 ? used : 1 - used;
    }
    return weight;
}

typedef struct {
    int32_t *cells;
    float *velocity, *pressure;
    uint8_t *solid;
} corners;

/* The velocity is carried on to a face in a straight line, and so meets that of a wall. */
static pf_probe_reading interpolate(const stencil *around, const corners *all, size_t first) {
    if (!around->in_box) return (pf_probe_reading){pf_v(NAN, NAN, NAN), NAN, NAN};
    pf_probe_reading reading = {0};
    double fluid = 0;
    for (int corner = 0; corner < CORNERS; corner++) {
        const float *u = all->velocity + 3 * (first + corner);
        const double weight = weight_of(around, corner, false);
        reading.velocity = pf_add_scaled(reading.velocity, weight_of(around, corner, true),
                                         pf_v(u[0], u[1], u[2]));
        reading.pressure += weight * all->pressure[first + corner];
        *(all->solid[first + corner] ? &reading.solid : &fluid) += weight;
    }
    if (fluid > 0) reading.pressure /= fluid;
    reading.solid /= reading.solid + fluid;
    return reading;
}

bool pf_sim_read_probes(pf_sim *sim, pf_probe_reading *readings, pf_error *error) {
    const pf_place_list *probes = &sim->spec.output.probes;
    const int32_t *size = sim->model.world.lattice.size;
    const size_t count = (size_t)CORNERS * probes->count;
    const corners all = {calloc(count, sizeof *all.cells), calloc(3 * count, sizeof *all.velocity),
                         calloc(count, sizeof *all.pressure), calloc(count, sizeof *all.solid)};
    bool ok = (all.cells && all.velocity && all.pressure && all.solid) || pf_fail_memory(error);
    for (int probe = 0; ok && probe < probes->count; probe++) {
        const stencil around = stencil_of(sim, probes->places[probe]);
        for (int corner = 0; corner < CORNERS; corner++)
            all.cells[CORNERS * probe + corner] =
                around.axes[0].nodes[corner & 1] +
                size[0] * (around.axes[1].nodes[corner >> 1 & 1] +
                           size[1] * around.axes[2].nodes[corner >> 2]);
    }
    ok = ok && pf_sim_read_listed(sim, all.cells, (int32_t)count, all.velocity, all.pressure,
                                  all.solid, error);
    for (int probe = 0; ok && probe < probes->count; probe++) {
        const stencil around = stencil_of(sim, probes->places[probe]);
        readings[probe] = interpolate(&around, &all, (size_t)CORNERS * probe);
    }
    free(all.cells);
    free(all.velocity);
    free(all.pressure);
    free(all.solid);
    return ok;
}
