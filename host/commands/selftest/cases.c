/* Whole cases, run as a user runs them: on the CPU back end, and twice on the card. */
#include <stdlib.h>

#include "host/commands/selftest/selftest.h"
#include "host/solver/sim/fields.h"
#include "host/solver/sim/particles.h"
#include "host/solver/sim/simulation.h"
#include "host/solver/sim/step.h"

typedef struct {
    int32_t cells, count;
    float *flow;
    pf_particle_state *particles;
} outcome;

static bool collect(pf_sim *sim, outcome *end, pf_error *error) {
    end->cells = sim->model.world.lattice.cells;
    end->count = sim->model.world.grains.count;
    end->flow = calloc((size_t)end->cells + 1, 3 * sizeof *end->flow);
    end->particles = calloc((size_t)end->count + 1, sizeof *end->particles);
    if (!end->flow || !end->particles) return pf_fail_memory(error);
    if (!pf_sim_fetch_particles(sim, error)) return false;
    for (int32_t id = 0; id < end->count; id++) end->particles[id] = pf_sim_particle(sim, id);
    return !end->cells || pf_sim_read_fields(sim, 0, end->cells, end->flow, NULL, NULL, error);
}

/* Pauses after `first_steps`, which must make no difference. */
static bool run(const pf_test_scene *scene, const pf_backend_options *backend, int first_steps,
                outcome *end, pf_error *error) {
    pf_sim *sim = pf_test_scene_plan(scene, backend, error);
    const bool ok =
        sim && pf_test_scene_start(scene, sim, error) && pf_sim_advance(sim, first_steps, error) &&
        pf_sim_advance(sim, scene->steps - first_steps, error) && collect(sim, end, error);
    if (!ok)
        pf_error_prefix(error, "%s, on the %s", scene->name,
                        backend->wish == PF_WANT_CPU ? "CPU" : "card");
    pf_sim_destroy(sim);
    return ok;
}

typedef struct {
    double difference, size; /* sums of squares */
} distance;

static void add_difference(distance *total, pf_vec difference, double size) {
    total->difference += pf_dot(difference, difference);
    total->size += size * size;
}

/* A NaN becomes infinite. */
static double relative(distance total) {
    return total.difference == 0 ? 0 : pf_min(sqrt(total.difference / total.size), INFINITY);
}

static double flow_difference(const outcome *cpu, const outcome *card) {
    distance flow = {0, 0};
    for (int64_t i = 0; i < 3 * (int64_t)cpu->cells; i++)
        add_difference(&flow, pf_v(card->flow[i] - cpu->flow[i], 0, 0), cpu->flow[i]);
    return relative(flow);
}

static double particle_difference(const outcome *cpu, const outcome *card) {
    distance motion = {0, 0}, place = {0, 0};
    for (int32_t id = 0; id < cpu->count; id++) {
        const pf_particle_state *a = &cpu->particles[id], *b = &card->particles[id];
        const double radius = a->diameter / 2;
        add_difference(&motion, pf_sub(b->velocity, a->velocity), pf_norm(a->velocity));
        add_difference(&motion, pf_scale(radius, pf_sub(b->spin, a->spin)),
                       radius * pf_norm(a->spin));
        add_difference(&place, pf_sub(b->position, a->position), a->diameter);
    }
    return pf_max(relative(motion), relative(place));
}

bool pf_check_case(const pf_test_scene *scene, const pf_backend_options *card,
                   pf_case_record *record, pf_error *error) {
    const pf_backend_options cpu = {.wish = PF_WANT_CPU, .threads = card->threads};
    outcome ends[3] = {{0}};
    const bool ok = run(scene, &cpu, 0, &ends[0], error) && run(scene, card, 0, &ends[1], error) &&
                    run(scene, card, 7, &ends[2], error);
    if (ok)
        *record = (pf_case_record){.flow = flow_difference(&ends[0], &ends[1]),
                                   .particles = particle_difference(&ends[0], &ends[1]),
                                   .repeats = flow_difference(&ends[1], &ends[2]) == 0 &&
                                              particle_difference(&ends[1], &ends[2]) == 0};
    for (int i = 0; i < 3; i++) {
        free(ends[i].flow);
        free(ends[i].particles);
    }
    return ok;
}
