#include "host/solver/model/placement.h"

#include <stdlib.h>

#include "host/solver/device/device.h"
#include "host/solver/model/bodies.h"
#include "host/solver/model/overlaps.h"
#include "host/solver/model/packing.h"

enum { WORDS_PER_PARTICLE = 8 };

/* No random packing is denser; asking for more is refused without a try. */
static const double densest = 0.62, first_try = 0.5, retreat = 0.88;

static double uniform(uint32_t word) {
    return (word + 0.5) / 4294967296.0;
}

/* Uniform over all rotations (Shoemake). */
static pf_quat random_orientation(const uint32_t words[3]) {
    const double a = sqrt(1 - uniform(words[0])), b = sqrt(uniform(words[0]));
    const double first = 2 * PF_PI * uniform(words[1]), second = 2 * PF_PI * uniform(words[2]);
    return pf_q(b * cos(second), pf_v(a * sin(first), a * cos(first), b * sin(second)));
}

/* Within the region, and clear of the faces where the region allows. */
static pf_vec random_position(const pf_model *model, const pf_case_particles *group, double radius,
                              const uint32_t words[3]) {
    double position[3];
    for (int axis = 0; axis < 3; axis++) {
        const double size = pf_at(model->world.box.size, axis);
        const double clear = pf_is_periodic(&model->world.box, axis) ? 0 : pf_min(radius, size / 2);
        const double from = pf_at(group->region[0], axis) / model->units.length,
                     to = pf_at(group->region[1], axis) / model->units.length;
        const double low = pf_clamp(clear, from, to), high = pf_clamp(size - clear, from, to);
        position[axis] = low + (high - low) * uniform(words[axis]);
    }
    return pf_from(position);
}

/* `words` is NULL for a particle placed by hand. */
static void add_particle(pf_model *model, int index, const uint32_t *words) {
    const pf_case_particles *group = &model->spec->groups[index];
    const int32_t id = model->world.grains.count++;
    const double scale =
        group->scale[0] + (words ? (group->scale[1] - group->scale[0]) * uniform(words[3]) : 0);
    pf_particle *particle = &model->particles[id];
    model->group_of[id] = index;
    model->bodies[id] = pf_body_of(model, group, scale);
    const double unit = model->units.length;
    *particle = (pf_particle){
        .position = words ? random_position(model, group, model->bodies[id].size, words)
                          : pf_v(group->position.x / unit, group->position.y / unit,
                                 group->position.z / unit)};
    const pf_quat orientation = group->has_orientation ? group->orientation
                                : words                ? random_orientation(words + 4)
                                                       : pf_q(1, pf_zero());
    pf_set_motion(&model->bodies[id], particle, orientation,
                  pf_scale(1 / pf_unit_speed(model->units), group->velocity),
                  pf_scale(model->units.time, group->angular_velocity));
}

/* Each random group has its own stretch of the seed's stream, so groups may share a seed. */
static bool add_random_group(pf_model *model, pf_backend *backend, int index, uint64_t number,
                             int32_t count, pf_error *error) {
    const size_t size = (size_t)count * WORDS_PER_PARTICLE;
    pf_device device = {.backend = backend};
    uint32_t *words = malloc(size * sizeof *words), *drawn;
    if (!words) return pf_fail_memory(error);
    PF_NEW_ARRAY(&device, drawn, size, NULL);
    if (drawn)
        backend->random(backend, model->spec->groups[index].seed, number << 32, (int32_t)(size / 4),
                        drawn);
    const bool ok = pf_device_wait(&device, error) &&
                    pf_download(&device, words, drawn, size * sizeof *words, error);
    for (int32_t i = 0; ok && i < count; i++)
        add_particle(model, index, words + (size_t)i * WORDS_PER_PARTICLE);
    pf_device_free_all(&device);
    free(words);
    return ok;
}

/* Lists the particles placed by hand, and the given share of each random group. */
static bool add_particles(pf_model *model, pf_backend *backend, double share, pf_error *error) {
    model->world.grains.count = 0;
    uint64_t number = 0;
    for (int i = 0; i < model->spec->group_count; i++) {
        const pf_case_particles *group = &model->spec->groups[i];
        const int32_t count = (int32_t)(share * group->count);
        if (!group->random)
            add_particle(model, i, NULL);
        else if (count > 0 && !add_random_group(model, backend, i, number, count, error))
            return false;
        number += group->random;
    }
    return true;
}

/* The space that a group's particles can reach into. */
static void space_of(const pf_case *spec, const pf_case_particles *group, double low[3],
                     double high[3]) {
    const double radius =
        group->scale[1] * pf_shape_equivalent_radius(&spec->shapes[group->shape].shape);
    for (int axis = 0; axis < 3; axis++) {
        low[axis] = pf_max(pf_at(group->region[0], axis) - radius, 0);
        high[axis] = pf_min(pf_at(group->region[1], axis) + radius, pf_at(spec->domain.size, axis));
    }
}

/* The solid fraction in a group's space, with each random group spread evenly over its own. */
static double crowding_of(const pf_case *spec, const pf_case_particles *group) {
    double low[3], high[3], fraction = 0;
    space_of(spec, group, low, high);
    for (int i = 0; i < spec->group_count; i++) {
        const pf_case_particles *other = &spec->groups[i];
        if (!other->random) continue;
        double its_low[3], its_high[3];
        space_of(spec, other, its_low, its_high);
        double part = other->count * spec->shapes[other->shape].shape.volume *
                      pow(0.5 * (other->scale[0] + other->scale[1]), 3);
        for (int axis = 0; axis < 3; axis++)
            part *=
                pf_max(pf_min(high[axis], its_high[axis]) - pf_max(low[axis], its_low[axis]), 0) /
                ((high[axis] - low[axis]) * (its_high[axis] - its_low[axis]));
        fraction += part;
    }
    return fraction;
}

/* The random group whose space is fullest, or -1 if there is none. */
static int most_crowded_group(const pf_case *spec, double *fraction) {
    int fullest = -1;
    *fraction = 0;
    for (int i = 0; i < spec->group_count; i++) {
        if (!spec->groups[i].random || spec->groups[i].count == 0) continue;
        const double crowding = crowding_of(spec, &spec->groups[i]);
        if (fullest < 0 || crowding > *fraction) fullest = i, *fraction = crowding;
    }
    return fullest;
}

static bool pack_at_random(pf_model *model, pf_backend *backend, pf_error *error) {
    double fraction;
    const int fullest = most_crowded_group(model->spec, &fraction);
    if (fullest < 0) return true;
    const int asked = model->spec->groups[fullest].count;
    double share = fraction > densest ? first_try / fraction : 1;
    for (bool packed = false; share * asked >= 1;) {
        if (!add_particles(model, backend, share, error) || !pf_push_apart(model, &packed, error))
            return false;
        if (packed) break;
        share *= share * fraction > 0.25 ? retreat : 0.6;
    }
    if (share == 1) return true;
    return pf_fail(error, PF_ERROR_INPUT,
                   "particles.%d.count: %d particles do not fit without overlap (%.0f%% solids); "
                   "%d would%s. Lower the count, or enlarge the region",
                   fullest, asked, 100 * fraction, (int)(share * asked),
                   model->world.grains.count > (int)(share * asked)
                       ? ", with any other random group cut in proportion"
                       : "");
}

bool pf_place_particles(pf_model *model, pf_backend *backend, pf_warnings *warnings,
                        pf_error *error) {
    const size_t count = model->world.grains.count;
    model->group_of = calloc(count, sizeof *model->group_of);
    model->bodies = calloc(count, sizeof *model->bodies);
    model->particles = calloc(count, sizeof *model->particles);
    if (!model->group_of || !model->bodies || !model->particles) return pf_fail_memory(error);
    return add_particles(model, backend, 0, error) && pf_check_overlaps(model, warnings, error) &&
           pack_at_random(model, backend, error);
}
