#include "host/solver/sim/contacts.h"

#include <stdlib.h>

#include "host/solver/sim/faults.h"
#include "host/solver/sim/particles.h"
#include "kernels/dem/pair_geometry.h"

enum { PAIRS_AT_ONCE = 4096 };

const char *pf_surface_name(const pf_case *spec, int32_t surface) {
    return surface < PF_FACES ? pf_face_name(surface) : spec->walls[surface - PF_FACES].name;
}

static int by_id(const void *a, const void *b) {
    return *(const int32_t *)a - *(const int32_t *)b;
}

static bool is_present(const pf_sim *sim, int32_t id) {
    return id >= 0 &&
           (!sim->present || bsearch(&id, sim->present, pf_sim_present(sim), sizeof id, by_id));
}

/* As the first side has it, or as the second if the first has just left the box. */
static pf_touch touch_of(const pf_sim *sim, const pf_world *world, const pf_pair *pair) {
    const pf_units units = sim->model.units;
    const pf_proximity near = pf_proximity_now(world, pair);
    const bool turned = !is_present(sim, pair->first);
    const int32_t id = turned ? pair->second : pair->first,
                  other = turned ? pair->first : pair->second;
    const double sign = turned ? -1 : 1;
    const pf_vec centre = pf_sim_particle(sim, id).position,
                 branch = other < 0 ? near.arm
                                    : pf_branch(world, pair->first, pair->second, pair->image);
    return (pf_touch){
        .label = pf_sim_label(sim, id),
        .other = other < 0 ? -1 - pf_surface_of(pair) : pf_sim_label(sim, other),
        .centre = centre,
        .point = pf_add_scaled(centre, units.length, turned ? pf_sub(near.arm, branch) : near.arm),
        .end = pf_add_scaled(centre, sign * units.length, branch),
        .normal = pf_scale(sign, near.normal),
        .overlap = -units.length * near.gap,
        .force = pf_scale(sign * pf_unit_force(units), pair->force)};
}

static int by_labels(const void *a, const void *b) {
    const pf_touch *p = a, *q = b;
    if (p->label != q->label) return p->label - q->label;
    if (p->other != q->other) return p->other - q->other;
    for (int axis = 0; axis < 3; axis++)
        if (pf_at(p->point, axis) != pf_at(q->point, axis))
            return pf_at(p->point, axis) < pf_at(q->point, axis) ? -1 : 1;
    return 0;
}

static bool add_touches(pf_sim *sim, const pf_pair *pairs, int32_t pair_count, pf_touch **touches,
                        int32_t *count, pf_error *error) {
    pf_touch *list = realloc(*touches, ((size_t)*count + pair_count) * sizeof *list);
    if (!list) return pf_fail_memory(error);
    *touches = list;
    pf_world world = sim->model.world;
    world.grains.bodies = sim->model.bodies;
    world.grains.particles = sim->particles;
    for (const pf_pair *pair = pairs; pair < pairs + pair_count; pair++)
        if (pf_presses(pair) && (is_present(sim, pair->first) || is_present(sim, pair->second)))
            list[(*count)++] = touch_of(sim, &world, pair);
    return true;
}

bool pf_sim_list_contacts(pf_sim *sim, pf_touch **touches, int32_t *count, pf_error *error) {
    pf_device *device = &sim->device;
    pf_pair *pairs = malloc(PAIRS_AT_ONCE * sizeof *pairs);
    *touches = NULL;
    *count = 0;
    bool ok = (pairs || pf_fail_memory(error)) && pf_check_faults(sim, error) &&
              pf_sim_fetch_particles(sim, error);
    for (int32_t first = 0; ok && first < device->pair_count; first += PAIRS_AT_ONCE) {
        const int32_t batch = (int32_t)pf_min(device->pair_count - first, PAIRS_AT_ONCE);
        ok = pf_download(device, pairs, device->world.grains.neighbours.pairs + first,
                         batch * sizeof *pairs, error) &&
             add_touches(sim, pairs, batch, touches, count, error);
    }
    free(pairs);
    if (ok && *count) qsort(*touches, *count, sizeof **touches, by_labels);
    if (ok) return true;
    free(*touches);
    *touches = NULL;
    return false;
}
