/* Overlaps at the start. This runs the contact search on the host with portable instructions, so a
   seed gives the same packing whichever back end then runs the case. */
#include "host/device/neighbours.h"
#include "host/model/stages.h"
#include "kernels/dem/pairs.h"

/* Shares of the smaller radius. A bed taken from an earlier run overlaps a little. */
static const double unnoticed_overlap = 1e-3, refused_overlap = 0.03;
static const double aimed_gap = 0.04, least_gap = 0.005;

enum { PATIENCE = 30 }; /* sweeps in which the overlap must fall by a third */

/* The search works on the model's own arrays. */
static bool open_search(pf_device *search, const pf_model *model, pf_error *error) {
    *search = (pf_device){.backend = pf_cpu_backend_create(1, "portable", error)};
    if (!search->backend) return false;
    pf_world *world = &search->world;
    world->box = model->world.box;
    world->grains = (pf_grains){.count = model->world.grains.count,
                                .points = model->points,
                                .bodies = model->bodies,
                                .particles = model->particles};
    double smallest = INFINITY, largest = 0;
    for (int32_t id = 0; id < world->grains.count; id++) {
        smallest = pf_min(smallest, model->bodies[id].size);
        largest = pf_max(largest, model->bodies[id].radius);
    }
    world->grains.neighbours.skin = 0.5 * smallest;
    pf_plan_neighbours(world, largest);
    pf_allocate_neighbours(search);
    PF_NEW_ARRAY(search, world->monitor, 1, NULL);
    return pf_device_wait(search, error) && pf_list_neighbours(search, error);
}

static void close_search(pf_device *search) {
    pf_device_free_all(search);
    if (search->backend) search->backend->destroy(search->backend);
}

/* The model lists only the particles placed by hand, but ids count the random ones too. */
static long id_in_case(const pf_model *model, int32_t listed) {
    long id = 0;
    for (int i = 0; i < model->group_of[listed]; i++) id += model->spec->groups[i].count;
    return id;
}

static bool check_centres(const pf_model *model, pf_error *error) {
    for (int32_t id = 0; id < model->world.grains.count; id++) {
        for (int face = 0; face < PF_FACES; face++) {
            const double height =
                pf_height_above(&model->world.box, face, model->particles[id].position);
            if (height < -1e-9 * pf_at(model->world.box.size, face / 2))
                return pf_fail(error, PF_ERROR_INPUT,
                               "particle %ld (particles.%d.position) lies outside the box, beyond "
                               "%s. The box runs from the origin to domain.size",
                               id_in_case(model, id), model->group_of[id], pf_face_name(face));
        }
    }
    return true;
}

static bool refuse_overlap(const pf_model *model, const pf_pair *pair, pf_error *error) {
    const double depth = -pair->near.gap * model->units.length;
    const long id = id_in_case(model, pair->first);
    if (pair->second < 0)
        return pf_fail(error, PF_ERROR_INPUT,
                       "particle %ld (particles.%d.position) reaches %.3g m outside the box, "
                       "through %s. Move it inwards",
                       id, model->group_of[pair->first], depth, pf_face_name(pf_face_of(pair)));
    return pf_fail(error, PF_ERROR_INPUT,
                   "particles %ld and %ld (particles.%d.position and particles.%d.position) "
                   "overlap by %.3g m. Move them apart",
                   id, id_in_case(model, pair->second), model->group_of[pair->first],
                   model->group_of[pair->second], depth);
}

static bool check_pairs(const pf_model *model, const pf_device *search, pf_warnings *warnings,
                        pf_error *error) {
    const pf_grains *grains = &search->world.grains;
    for (int32_t p = 0; p < search->pair_count; p++) {
        pf_pair *pair = &grains->neighbours.pairs[p];
        if (pf_bounding_gap(&search->world, pair) > 0) continue;
        pf_measure(&search->world, pair);
        const double overlap = -pair->near.gap / pf_pair_size(grains, pair);
        const bool can_move = grains->bodies[pair->first].inverse_mass > 0 ||
                              (pair->second >= 0 && grains->bodies[pair->second].inverse_mass > 0);
        if (can_move && overlap > refused_overlap) return refuse_overlap(model, pair, error);
        if (overlap > unnoticed_overlap)
            pf_warn(warnings, "%s",
                    can_move ? "some particles start with a slight overlap, and will spring apart "
                               "unless a load holds them"
                             : "some prescribed particles overlap each other or a face; they feel "
                               "no contact");
    }
    return true;
}

bool pf_check_overlaps(const pf_model *model, pf_warnings *warnings, pf_error *error) {
    if (model->world.grains.count == 0) return true;
    pf_device search = {0};
    const bool ok = check_centres(model, error) && open_search(&search, model, error) &&
                    check_pairs(model, &search, warnings, error);
    close_search(&search);
    return ok;
}

static double yield_of(const pf_model *model, int32_t id) {
    return id >= 0 && pf_group_of(model, id)->random ? 1 / pow(model->bodies[id].size, 2) : 0;
}

/* Moves a particle, within its region. A region that spans a periodic axis does not bound it. */
static void shove(pf_model *model, int32_t id, pf_vec by) {
    const pf_case_particles *group = pf_group_of(model, id);
    double position[3];
    pf_to(position, pf_add(model->particles[id].position, by));
    for (int axis = 0; axis < 3; axis++) {
        const double low = pf_at(group->region[0], axis), high = pf_at(group->region[1], axis);
        if (!pf_is_periodic(&model->world.box, axis) ||
            high - low < pf_at(model->spec->domain.size, axis))
            position[axis] =
                pf_clamp(position[axis], low / model->units.length, high / model->units.length);
    }
    model->particles[id].position = pf_from(position);
}

/* The gap and normal of two balls that stand in for the particles: cheap, and a good start. */
static void measure_as_balls(const pf_world *world, pf_pair *pair, bool bounding) {
    const pf_body *bodies = world->grains.bodies;
    pair->near.gap = pf_bounding_gap(world, pair);
    pair->near.warm = false;
    pair->near.normal =
        pair->second < 0
            ? pf_inward_normal(pf_face_of(pair))
            : pf_unit(pf_scale(-1, pf_branch(world, pair->first, pair->second, pair->image)));
    for (int end = 0; end < 2 && !bounding; end++) {
        const int32_t id = end ? pair->second : pair->first;
        if (id >= 0) pair->near.gap += bodies[id].radius - 0.9 * bodies[id].size;
    }
}

typedef struct {
    double overlap; /* the sum of the shortfalls, in radii */
    bool clear;     /* every gap was wide enough */
} sweep_result;

/* Opens each gap in turn. With `move` off it only looks. */
static sweep_result sweep_pairs(pf_model *model, const pf_device *search, bool rough, bool move) {
    const pf_world *world = &search->world;
    sweep_result result = {0, true};
    for (int32_t p = 0; p < search->pair_count; p++) {
        pf_pair *pair = &world->grains.neighbours.pairs[p];
        const double size = pf_pair_size(&world->grains, pair);
        const double first = yield_of(model, pair->first), second = yield_of(model, pair->second);
        if (first + second == 0 || pf_bounding_gap(world, pair) > aimed_gap * size) continue;
        const bool convex = model->bodies[pair->first].convex &&
                            (pair->second < 0 || model->bodies[pair->second].convex);
        if (rough || !convex)
            measure_as_balls(world, pair, !convex);
        else
            pf_measure(world, pair);
        const double shortfall = aimed_gap * size - pair->near.gap;
        if (shortfall <= 0) continue;
        result.overlap += shortfall / size;
        result.clear &= pair->near.gap >= least_gap * size;
        if (move && first > 0)
            shove(model, pair->first,
                  pf_scale(shortfall * first / (first + second), pair->near.normal));
        if (move && second > 0)
            shove(model, pair->second,
                  pf_scale(-shortfall * second / (first + second), pair->near.normal));
    }
    return result;
}

static bool refresh_list(pf_device *search, pf_error *error) {
    const pf_grains *grains = &search->world.grains;
    for (int32_t id = 0; id < grains->count; id++)
        if (pf_norm(pf_sub(grains->particles[id].position, grains->particles[id].listed_at)) >
            0.45 * grains->neighbours.skin)
            return pf_list_neighbours(search, error);
    return true;
}

static bool relax(pf_model *model, pf_device *search, bool rough, bool *packed, pf_error *error) {
    double benchmark = INFINITY;
    for (int sweep = 0;; sweep++) {
        const sweep_result result = sweep_pairs(model, search, rough, true);
        if (!refresh_list(search, error)) return false;
        *packed = result.clear && sweep_pairs(model, search, rough, false).clear;
        if (*packed || (sweep % PATIENCE == 0 && result.overlap > benchmark * 2 / 3)) return true;
        if (sweep % PATIENCE == 0) benchmark = result.overlap;
    }
}

bool pf_push_apart(pf_model *model, bool *packed, pf_error *error) {
    pf_device search;
    const bool ok = open_search(&search, model, error) &&
                    relax(model, &search, true, packed, error) &&
                    relax(model, &search, false, packed, error);
    close_search(&search);
    return ok;
}
