#include "host/commands/selftest/compare.h"

#include <stdio.h>
#include <string.h>

#include "kernels/fluid/slots.h"

typedef enum { INTEGERS, HALVES, FLOATS, DOUBLES, FIXED_POINT } number_kind;

/* The two sides round differently, as a card fuses multiplications with additions. */
#define FP16_TOLERANCE 4e-3
#define FP32_TOLERANCE 1e-4
#define FP64_TOLERANCE 1e-7

/* Numbers of one kind and size, side by side in each element of an array. */
typedef struct {
    const char *name;
    size_t array; /* where its pointer is in a pf_world */
    size_t stride, offset, bytes;
    number_kind kind;
    double tolerance;
} field;

#define AS_INTEGERS INTEGERS, 0
#define AS_FLOATS FLOATS, FP32_TOLERANCE
#define AS_DOUBLES DOUBLES, FP64_TOLERANCE
#define AS_FIXED_POINT FIXED_POINT, 10 * FP32_TOLERANCE
#define AS_SUMMED_FLOATS DOUBLES, FP32_TOLERANCE

/* clang-format off */
#define PART(array, type, member, bytes, kind) \
    {#array "." #member, offsetof(pf_world, array), sizeof(type), offsetof(type, member), bytes, kind}
#define MEMBER(array, type, member, kind) \
    {#array "." #member, offsetof(pf_world, array), sizeof(type), offsetof(type, member), \
     sizeof(((type *)NULL)->member), kind}
#define FLOAT_RANGE(array, length, first, end) \
    {#array, offsetof(pf_world, array), (length) * sizeof(float), (first) * sizeof(float), \
     ((end) - (first)) * sizeof(float), AS_FLOATS}
#define ALL_FLOATS(array) FLOAT_RANGE(array, 1, 0, 1)
#define PLACEMENTS(array) \
    MEMBER(array, pf_placement, origin, AS_INTEGERS), \
    MEMBER(array, pf_placement, changed, AS_INTEGERS), \
    MEMBER(array, pf_placement, shares_nodes, AS_INTEGERS), \
    MEMBER(array, pf_placement, centre, AS_FLOATS), \
    MEMBER(array, pf_placement, velocity, AS_FLOATS), \
    MEMBER(array, pf_placement, spin, AS_FLOATS)
#define TOTALS(array) \
    PART(array, pf_totals, sum[0], 4 * sizeof(double), AS_SUMMED_FLOATS), \
    PART(array, pf_totals, sum[4], 2 * sizeof(double), AS_SUMMED_FLOATS), \
    MEMBER(array, pf_totals, top_speed_squared, AS_FLOATS)
#define LOADS(array) \
    MEMBER(array, pf_surface_load, fluid, AS_SUMMED_FLOATS), \
    MEMBER(array, pf_surface_load, contact, AS_SUMMED_FLOATS)
#define PAIRS(array) \
    MEMBER(array, pf_pair, first, AS_INTEGERS), \
    MEMBER(array, pf_pair, second, AS_INTEGERS), \
    MEMBER(array, pf_pair, image, AS_INTEGERS), \
    MEMBER(array, pf_pair, awake, AS_INTEGERS), \
    MEMBER(array, pf_pair, near.gap, AS_SUMMED_FLOATS), \
    MEMBER(array, pf_pair, near.normal, AS_SUMMED_FLOATS), \
    MEMBER(array, pf_pair, near.arm, AS_SUMMED_FLOATS), \
    MEMBER(array, pf_pair, spring, AS_SUMMED_FLOATS), \
    MEMBER(array, pf_pair, winding, AS_SUMMED_FLOATS), \
    MEMBER(array, pf_pair, shearing, AS_SUMMED_FLOATS), \
    MEMBER(array, pf_pair, force, AS_SUMMED_FLOATS)
#define GRAIN_SUMS(array, first, end, kind) \
    {#array, offsetof(pf_world, array), PF_GRAIN_SUMS * sizeof(double), (first) * sizeof(double), \
     ((end) - (first)) * sizeof(double), kind}
#define IGNORED(array) {#array, offsetof(pf_world, array), SIZE_MAX / 2, 0, 0, AS_INTEGERS}
/* clang-format on */

/* An array that is not listed must match to the bit. Of one that is, the rest is left out: padding
   that each compiler fills in its own way, and values that reach a listed one a kernel later. */
static const field fields[] = {
    MEMBER(monitor, pf_monitor, step, AS_INTEGERS),
    MEMBER(monitor, pf_monitor, halted, AS_INTEGERS),
    MEMBER(monitor, pf_monitor, wants_neighbours, AS_INTEGERS),
    MEMBER(monitor, pf_monitor, wants_waking, AS_INTEGERS),
    MEMBER(monitor, pf_monitor, contacts, AS_INTEGERS),
    MEMBER(monitor, pf_monitor, departed, AS_INTEGERS),
    MEMBER(monitor, pf_monitor, faults, AS_INTEGERS),
    MEMBER(monitor, pf_monitor, density_shift, AS_FLOATS),
    MEMBER(monitor, pf_monitor, density_stray, AS_FLOATS),
    MEMBER(monitor, pf_monitor, extra_inflows, AS_FLOATS),
    PART(monitor, pf_monitor, outflow, 2 * sizeof(float), AS_FLOATS),
    MEMBER(monitor, pf_monitor, face_tallies, AS_FIXED_POINT),
    {"lattice.routing.push", offsetof(pf_world, lattice.routing), sizeof(pf_route),
     offsetof(pf_routing, routes) + offsetof(pf_route, push), sizeof(float), AS_FLOATS},
    ALL_FLOATS(lattice.driving),
    PART(schedule.values, pf_course_values, before, sizeof(pf_course_values), AS_DOUBLES),
    TOTALS(lattice.chunk_totals),
    TOTALS(lattice.totals),
    LOADS(chunk_loads),
    LOADS(loads),
    PART(walls.states, pf_wall_state, centre, sizeof(pf_vec), AS_DOUBLES),
    MEMBER(walls.states, pf_wall_state, orientation, AS_DOUBLES),
    MEMBER(walls.states, pf_wall_state, motion, AS_DOUBLES),
    MEMBER(walls.states, pf_wall_state, swept, AS_SUMMED_FLOATS),
    MEMBER(walls.states, pf_wall_state, present, AS_INTEGERS),
    MEMBER(walls.seats, pf_wall_seat, centre, AS_FLOATS),
    MEMBER(walls.seats, pf_wall_seat, axes, AS_FLOATS),
    PART(walls.seats, pf_wall_seat, velocity, 2 * sizeof(pf_float3), AS_FLOATS),
    PART(walls.sites, pf_site, cell, 2 * sizeof(int32_t), AS_INTEGERS),
    MEMBER(walls.sites, pf_site, arm, AS_FLOATS),
    MEMBER(walls.sites, pf_site, tangent, AS_FLOATS),
    PART(walls.swept, pf_swept, linear, sizeof(pf_swept), AS_FIXED_POINT),
    {"walls.tallies", offsetof(pf_world, walls.tallies), sizeof(int64_t), 0, sizeof(int64_t),
     AS_FIXED_POINT},
    IGNORED(walls.returned),
    ALL_FLOATS(walls.departed),
    PART(lattice.samples, pf_cell_sample, velocity, 4 * sizeof(float), AS_FLOATS),
    MEMBER(lattice.samples, pf_cell_sample, owner, AS_INTEGERS),
    PLACEMENTS(coupling.placements[0]),
    PLACEMENTS(coupling.placements[1]),
    ALL_FLOATS(coupling.points),
    ALL_FLOATS(coupling.corrections),
    PART(coupling.swept, pf_swept, linear, sizeof(pf_swept), AS_FIXED_POINT),
    {"coupling.end_density", offsetof(pf_world, coupling.end_density), sizeof(int64_t), 0,
     sizeof(int64_t), AS_FIXED_POINT},
    ALL_FLOATS(coupling.link_fractions),
    ALL_FLOATS(coupling.link_values),
    ALL_FLOATS(coupling.link_frictions),
    FLOAT_RANGE(coupling.link_sums, PF_LINK_SUMS, 0, PF_SUM_FRICTION),
    FLOAT_RANGE(coupling.link_sums, PF_LINK_SUMS, PF_SUM_FRICTION, PF_LINK_SUMS),
    MEMBER(grains.particles, pf_particle, position, AS_DOUBLES),
    MEMBER(grains.particles, pf_particle, orientation, AS_DOUBLES),
    MEMBER(grains.particles, pf_particle, velocity, AS_SUMMED_FLOATS),
    MEMBER(grains.particles, pf_particle, spin, AS_SUMMED_FLOATS),
    MEMBER(grains.particles, pf_particle, angular_momentum, AS_SUMMED_FLOATS),
    MEMBER(grains.particles, pf_particle, contact, AS_SUMMED_FLOATS),
    MEMBER(grains.particles, pf_particle, hydrodynamic, AS_SUMMED_FLOATS),
    MEMBER(grains.particles, pf_particle, listed_at, AS_DOUBLES),
    MEMBER(grains.neighbours.sightings, pf_sighting, position, AS_DOUBLES),
    PART(grains.neighbours.sightings, pf_sighting, cell, 6 * sizeof(int32_t), AS_INTEGERS),
    MEMBER(grains.work.movers, pf_movers, position, AS_DOUBLES),
    PART(grains.work.movers, pf_movers, turn_axis, sizeof(double) * 4 * PF_ROW, AS_DOUBLES),
    MEMBER(grains.work.movers, pf_movers, velocity, AS_SUMMED_FLOATS),
    MEMBER(grains.work.movers, pf_movers, spin, AS_SUMMED_FLOATS),
    PART(grains.work.movers, pf_movers, force, 2 * sizeof(pf_vec_row), AS_SUMMED_FLOATS),
    MEMBER(grains.work.movers, pf_movers, weight, AS_DOUBLES),
    MEMBER(grains.work.movers, pf_movers, travel, AS_FLOATS),
    MEMBER(grains.work.responses, pf_responses, force, AS_FLOATS),
    MEMBER(grains.work.responses, pf_responses, friction, AS_FLOATS),
    MEMBER(grains.work.responses, pf_responses, factor, AS_FLOATS),
    MEMBER(grains.work.responses, pf_responses, mean_change, AS_FLOATS),
    MEMBER(grains.work.responses, pf_responses, hydrodynamic, AS_FLOATS),
    ALL_FLOATS(grains.work.motions),
    ALL_FLOATS(grains.work.turnings),
    PART(grains.work.contacts, pf_contacts, first, sizeof(int32_t) * 4 * PF_ROW, AS_INTEGERS),
    MEMBER(grains.work.contacts, pf_contacts, branch, AS_FLOATS),
    MEMBER(grains.work.contacts, pf_contacts, stiffness, AS_FLOATS),
    MEMBER(grains.work.contacts, pf_contacts, spring, AS_FLOATS),
    MEMBER(grains.work.materials, pf_contact_materials, winding, AS_FLOATS),
    MEMBER(grains.work.points, pf_contact_points, gap, AS_FLOATS),
    MEMBER(grains.work.points, pf_contact_points, normal, AS_FLOATS),
    MEMBER(grains.work.points, pf_contact_points, arm, AS_FLOATS),
    MEMBER(grains.work.films, pf_films, squeezing, AS_FLOATS),
    MEMBER(grains.work.films, pf_films, wedge, AS_FLOATS),
    ALL_FLOATS(grains.work.loads),
    ALL_FLOATS(grains.work.film_loads),
    ALL_FLOATS(grains.work.arms),
    IGNORED(grains.work.due),
    MEMBER(grains.last_states, pf_particle, position, AS_DOUBLES),
    MEMBER(averages.means, pf_mean_row, covered, AS_INTEGERS),
    PART(averages.means, pf_mean_row, velocity, sizeof(float) * 4 * PF_ROW, AS_FLOATS),
    MEMBER(averages.means, pf_mean_row, scatter, AS_FLOATS),
    ALL_FLOATS(averages.tile_sums),
    {"averages.layer_sums", offsetof(pf_world, averages.layer_sums), sizeof(double), 0,
     sizeof(double), AS_DOUBLES},
    GRAIN_SUMS(averages.tallies, 0, PF_GRAIN_FINE_FLUX, AS_FIXED_POINT),
    GRAIN_SUMS(averages.tallies, PF_GRAIN_FLUID_FORCE, PF_GRAIN_SUMS, AS_FIXED_POINT),
    GRAIN_SUMS(averages.grain_sums, 0, PF_GRAIN_SUMS, AS_DOUBLES),
    PAIRS(grains.neighbours.pairs),
    PAIRS(grains.neighbours.old_pairs)};

enum { FIELD_COUNT = sizeof fields / sizeof *fields, SLOT_FIELD = FIELD_COUNT, UNLISTED_FIELD };
_Static_assert((int)UNLISTED_FIELD < (int)PF_MOST_FIELDS, "each field needs a size");

static size_t width_of(number_kind kind) {
    return kind == HALVES ? 2 : kind == DOUBLES || kind == FIXED_POINT ? 8 : 4;
}

static double number_at(const char *place, number_kind kind) {
    const void *number = place;
    return kind == INTEGERS      ? (double)*(const int32_t *)number
           : kind == HALVES      ? pf_half_to_float(*(const uint16_t *)number) / PF_HALF_SCALE
           : kind == FIXED_POINT ? (double)*(const int64_t *)number / PF_FIXED_POINT
           : kind == FLOATS      ? *(const float *)number
                                 : *(const double *)number;
}

static double largest_size(const field *part, const char *array, size_t bytes) {
    double largest = 0;
    for (size_t start = part->offset; start + part->bytes <= bytes; start += part->stride)
        for (size_t at = start; at < start + part->bytes; at += width_of(part->kind)) {
            const double size = fabs(number_at(array + at, part->kind));
            if (size > largest && isfinite(size)) largest = size;
        }
    return largest;
}

static void compare_field(pf_comparison *comparison, const field *part, double *size,
                          const char *expected, const char *found, size_t bytes) {
    *size = pf_max(*size, largest_size(part, expected, bytes));
    for (size_t start = part->offset; start + part->bytes <= bytes; start += part->stride)
        for (size_t at = start; at < start + part->bytes; at += width_of(part->kind)) {
            const double cpu = number_at(expected + at, part->kind),
                         card = number_at(found + at, part->kind);
            if (cpu == card || (isnan(cpu) && isnan(card))) continue;
            const double share = pf_min(fabs(card - cpu) / (part->tolerance * *size), INFINITY);
            if (share <= comparison->worst) continue;
            comparison->worst = share;
            snprintf(comparison->evidence, sizeof comparison->evidence,
                     "%s of element %zu is %.10g on the card and %.10g on the CPU", part->name,
                     start / part->stride, card, cpu);
        }
}

/* The slots may take 16 bits, and then what the mailboxes take from them is no more exact. */
static void compare_populations(pf_comparison *comparison, const pf_lattice *lattice,
                                const char *expected, const char *found, size_t bytes) {
    const double tolerance = lattice->half ? FP16_TOLERANCE : FP32_TOLERANCE;
    const number_kind kind = lattice->half ? HALVES : FLOATS;
    const field slots = {"a population", 0, width_of(kind), 0, width_of(kind), kind, tolerance},
                mail = {"the mail", 0, sizeof(float), 0, sizeof(float), FLOATS, tolerance};
    const size_t split = lattice->mailboxes[0] * sizeof(float);
    double *size = &comparison->sizes[SLOT_FIELD];
    compare_field(comparison, &slots, size, expected, found, split);
    compare_field(comparison, &mail, size, expected + split, found + split, bytes - split);
}

void pf_compare_array(pf_comparison *comparison, const pf_world *world, const char *expected,
                      const char *found, size_t bytes) {
    bool listed = expected == (const char *)world->lattice.populations;
    if (listed) compare_populations(comparison, &world->lattice, expected, found, bytes);
    for (int i = 0; i < FIELD_COUNT; i++) {
        if (memcmp((const char *)world + fields[i].array, &expected, sizeof expected) != 0)
            continue;
        listed = true;
        compare_field(comparison, &fields[i], &comparison->sizes[i], expected, found, bytes);
    }
    const field word = {"an integer", 0, sizeof(int32_t), 0, sizeof(int32_t), AS_INTEGERS};
    if (!listed)
        compare_field(comparison, &word, &comparison->sizes[UNLISTED_FIELD], expected, found,
                      bytes);
}
