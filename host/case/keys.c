#include "host/case/keys.h"

#include "host/case/key_rows.h"
#include "host/case/limits.h"

const pf_range pf_any_number = {-PF_LARGEST_NUMBER, PF_LARGEST_NUMBER, ""};
const pf_range pf_positive = {PF_SMALLEST_POSITIVE, PF_LARGEST_NUMBER, "above 0"};
const pf_range pf_not_negative = {0, PF_LARGEST_NUMBER, "from 0 up"};
const pf_range pf_fraction = {PF_SMALLEST_POSITIVE, 1, "above 0 and at most 1"};
static const pf_range formats = {1, PF_CASE_FORMAT, "equal to 1"};
static const pf_range counts = {0, PF_MAX_PARTICLES, "from 0 to 10 million"};
static const pf_range seeds = {0, UINT32_MAX, "from 0 to 4294967295"};

static const char *const face_types[] = {"wall",   "periodic", "slip", "inlet",
                                         "outlet", "open",     NULL};
static const char *const outlet_rules[] = {"stay", "leave", NULL};
static const char *const motions[] = {"free", "prescribed", NULL};
static const char *const storages[] = {"fp32", "fp16", NULL};
static const char *const collisions[] = {"auto", "trt", "regularised", NULL};
static const char *const schemes[] = {"default", "paper", NULL};

static bool face_can_move(const void *record) {
    return pf_bounces(((const pf_case_face *)record)->type);
}

static bool lets_particles_leave(const void *record) {
    return ((const pf_case_face *)record)->particles == PF_PARTICLES_LEAVE;
}

static bool is_fed(const void *record) {
    return pf_is_fed(record);
}

static bool fluid_is_present(const void *record) {
    return ((const pf_case *)record)->fluid.present;
}

static bool names_collision(const void *record) {
    return ((const pf_case_fluid *)record)->collision != PF_COLLISION_AUTO;
}

static bool box_travels(const void *record) {
    return ((const pf_case_domain *)record)->follows;
}

static bool is_random(const void *record) {
    return ((const pf_case_particles *)record)->random;
}

static bool is_hand_placed(const void *record) {
    return !is_random(record);
}

static bool is_irregular(const void *record) {
    return ((const pf_shape_source *)record)->seed != 0;
}

static bool is_oriented(const void *record) {
    return ((const pf_case_particles *)record)->has_orientation;
}

#define SCHEMA_KEY UNSTORED("$schema", TEXT), .help = "Where an editor finds the schema. Ignored"
#define FORMAT_KEY                                                              \
    UNSTORED("format", INTEGER), .range = &formats, .fallback = PF_CASE_FORMAT, \
                                 .help = "Version of the file format"

static const pf_key course_keys[] = {
    {UNSTORED("table", TABLE), .columns = 4, .required = true, .one_of = "course",
     .unit = "s, and the value's",
     .help = "At rising times. The value is linear between the rows, and held before and after"},
    {VECTOR(pf_course, amplitude), .required = true, .one_of = "course", .needs = "frequency",
     .unit = "the value's",
     .help = "The value is `mean` + `amplitude` sin(2 pi `frequency` t + `phase`)"},
    {VECTOR(pf_course, mean), .needs = "amplitude", .unit = "the value's",
     .help = "Of that oscillation"},
    {POSITIVE(pf_course, frequency), .needs = "amplitude", .absent = "required with `amplitude`",
     .unit = "Hz", .help = "Of that oscillation"},
    {KEY(pf_course, phase, NUMBER), .needs = "amplitude", .unit = "rad",
     .help = "Of that oscillation"},
    {END}};
const pf_section pf_course_section = {"A value that changes in time", course_keys, false};

static const pf_key face_keys[] = {
    {KEY(pf_case_face, type, CHOICE), .choices = face_types,
     .help = "What the face does. Particles leave a dry run through one that is `open`"},
    {CHANGING(pf_case_face, velocity), .unit = "m/s", .applies = face_can_move,
     .help = "Of a wall, along it; of an inlet, into the box. Other types take none"},
    {KEY(pf_case_face, particles, CHOICE), .choices = outlet_rules, .applies = lets_particles_leave,
     .help = "Of an outlet. Those that `stay` are held as by a sieve; one that may `leave` is "
             "removed once its centre has passed"},
    {KEY(pf_case_face, material, MATERIAL), .absent = "rigid, and otherwise like the particle",
     .help = "A name in `materials`"},
    {END}};
const pf_section pf_face_section = {"A face", face_keys, true};

#define FACE(axis, end, index)                                                             \
    .name = axis end, .kind = PF_KEY_SECTION, .section = &pf_face_section, .stored = true, \
    .offset = (index) * sizeof(pf_case_face), .inherits = (axis), .absent = "as `" axis "`"
#define AXIS(axis) UNSTORED(axis, SECTION), .section = &pf_face_section, .absent = "`\"wall\"`"

static const pf_key boundary_keys[] = {{FACE("x", "_min", 0), .help = "The face at x = 0"},
                                       {FACE("x", "_max", 1), .help = "The face opposite"},
                                       {FACE("y", "_min", 2), .help = "The face at y = 0"},
                                       {FACE("y", "_max", 3), .help = "The face opposite"},
                                       {FACE("z", "_min", 4), .help = "The face at z = 0"},
                                       {FACE("z", "_max", 5), .help = "The face opposite"},
                                       {AXIS("x"), .help = "Both x faces"},
                                       {AXIS("y"), .help = "Both y faces"},
                                       {AXIS("z"), .help = "Both z faces"},
                                       {END}};
const pf_section pf_boundaries_section = {"`domain.boundaries`", boundary_keys, false};

static const pf_key domain_keys[] = {
    {VECTOR(pf_case_domain, size), .range = &pf_positive, .required = true, .unit = "m",
     .help = "The box runs from the origin to this corner"},
    {POSITIVE(pf_case_domain, dx), .absent = "required with a fluid", .unit = "m",
     .help = "Width of a cell. Each size must be a whole number of cells"},
    {.name = "boundaries",
     .kind = PF_KEY_SECTION,
     .stored = true,
     .offset = offsetof(pf_case_domain, faces),
     .section = &pf_boundaries_section,
     .absent = "six walls",
     .help = "The faces of the box. A face's own key overrides that of its axis"},
    {KEY(pf_case_domain, follow, INTEGER), .range = &counts, .absent = "the box stays put",
     .applies = box_travels,
     .help = "The id of a particle. The box travels with it along gravity, through still fluid, "
             "and the faces ahead and behind need no key"},
    {END}};
static const pf_section domain_section = {"`domain`", domain_keys, false};

static const pf_key fluid_keys[] = {
    {POSITIVE(pf_case_fluid, density), .required = true, .unit = "kg/m3",
     .help = "Density of the fluid"},
    {POSITIVE(pf_case_fluid, kinematic_viscosity), .required = true, .one_of = "viscosity",
     .unit = "m2/s", .help = "About 1e-6 for water"},
    {UNSTORED("dynamic_viscosity", NUMBER), .range = &pf_positive, .required = true,
     .one_of = "viscosity", .unit = "Pa s", .help = "About 1e-3 for water"},
    {VECTOR(pf_case_fluid, initial_velocity), .unit = "m/s",
     .help = "At the start, in the centre of the box"},
    {KEY(pf_case_fluid, initial_velocity_gradient, MATRIX), .rows = 3, .columns = 3, .unit = "1/s",
     .help = "At the start, about the centre of the box. Row i is the gradient of component i"},
    {CHANGING(pf_case_fluid, acceleration), .unit = "m/s2",
     .help = "Drives the flow as a mean pressure gradient would. Particles get their share: "
             "fluid density x volume x acceleration"},
    {KEY(pf_case_fluid, storage, CHOICE), .choices = storages,
     .help = "`fp16` stores the populations in half the memory, at the cost of some noise"},
    {KEY(pf_case_fluid, collision, CHOICE), .choices = collisions, .applies = names_collision,
     .help = "`auto` takes `trt` where the grid resolves the flow, and elsewhere `regularised`, "
             "which has models for the eddies and boundary layers that the grid misses"},
    {END}};
static const pf_section fluid_section = {"`fluid`", fluid_keys, false};

static const pf_key time_keys[] = {
    {POSITIVE(pf_case_time, end), .required = true, .unit = "s",
     .help = "Time to simulate; the run takes whole steps until it is reached"},
    {POSITIVE(pf_case_time, dt), .absent = BY_SOLVER, .unit = "s",
     .help = "Step of the fluid; in a dry run, of the particles"},
    {POSITIVE(pf_case_time, dem_dt), .absent = BY_SOLVER, .unit = "s",
     .help = "Step of the contacts. It is lowered until it divides `dt`"},
    {END}};
static const pf_section time_section = {"`time`", time_keys, false};

/* A new way to give a shape takes a row labelled "form" here, and a builder in shapes.c. */
static const pf_key shape_keys[] = {
    {SCHEMA_KEY},
    {FORMAT_KEY},
    {KEY(pf_shape_source, description, TEXT), .help = "Free text, kept in the output"},
    {POSITIVE(pf_shape_source, diameter), .required = true, .one_of = "form", .unit = "m",
     .help = "Of a sphere; with `elongation`, `flatness` or `seed`, of the sphere that has the "
             "volume of the pebble"},
    {KEY(pf_shape_source, elongation, NUMBER), .range = &pf_fraction, .absent = "1",
     .needs = "diameter",
     .help = "Makes a convex pebble whose length along y is this share of that along x"},
    {KEY(pf_shape_source, flatness, NUMBER), .range = &pf_fraction, .absent = "1",
     .needs = "diameter",
     .help = "Makes a convex pebble whose length along z is this share of that along y"},
    {KEY(pf_shape_source, seed, INTEGER), .range = &seeds, .needs = "diameter",
     .applies = is_irregular,
     .help = "Picks an irregular pebble of those proportions; 0 gives the symmetric one"},
    {VECTOR(pf_shape_source, axes), .range = &pf_positive, .required = true, .one_of = "form",
     .unit = "m", .help = "Full lengths along x, y and z of a convex pebble close to an ellipsoid"},
    {KEY(pf_shape_source, points, POINTS), .columns = 4, .required = true, .one_of = "form",
     .unit = "m, m2",
     .help = "Control points of a metaball, whose surface is where the sum of K / r^2 is 1. "
             "Each K is above 0, and the surface is one piece"},
    {UNSTORED("file", TEXT), .required = true, .one_of = "form",
     .help = "A shape file, relative to the case. Keys beside this one override the file's"},
    {POSITIVE(pf_shape_source, volume), .absent = "as given", .unit = "m3",
     .help = "Rescales the shape to this volume"},
    {NOT_NEGATIVE(pf_shape_source, sphero_radius), .unit = "m",
     .help = "Contact acts on a core grown by this radius; at 0, on the true surface. Under half "
             "the radius of the sphere of equal volume. `volume` does not rescale it, but "
             "a particle's `scale` does"},
    {END}};
const pf_section pf_shape_section = {"A shape", shape_keys, false};

static const pf_key type_keys[] = {
    {UNSTORED("shape", TEXT), .absent = "the entry's", .help = "A name in `shapes`"},
    {UNSTORED("density", NUMBER), .range = &pf_positive, .absent = "the entry's", .unit = "kg/m3",
     .help = "Density of the solid"},
    {UNSTORED("motion", CHOICE), .choices = motions, .absent = "the entry's",
     .help = "As in an entry"},
    {UNSTORED("material", MATERIAL), .absent = "the entry's", .help = "A name in `materials`"},
    {END}};
const pf_section pf_type_section = {"A type", type_keys, false};

#define UNLESS_COLUMN "required, unless a column of `file`"

static const pf_key particle_keys[] = {
    {UNSTORED("shape", TEXT), .absent = UNLESS_COLUMN, .help = "A name in `shapes`"},
    {POSITIVE(pf_case_particles, density), .absent = UNLESS_COLUMN, .unit = "kg/m3",
     .help = "Density of the solid"},
    {KEY(pf_case_particles, material, MATERIAL), .absent = "as in `contact`",
     .help = "A name in `materials`"},
    {VECTOR(pf_case_particles, position), .required = true, .one_of = "place", .unit = "m",
     .applies = is_hand_placed, .help = "Places one particle, by its centre of mass"},
    {KEY(pf_case_particles, count, INTEGER), .range = &counts, .required = true, .one_of = "place",
     .applies = is_random, .help = "Places this many at random"},
    {UNSTORED("file", TEXT), .required = true, .one_of = "place",
     .help = "Places one for each row of a table, or of a LAMMPS or LIGGGHTS dump or data file, "
             "relative to the case"},
    {UNSTORED("offset", VECTOR), .columns = 3, .needs = "file", .unit = "m",
     .help = "Added to every position of the file"},
    {UNSTORED("unit", NUMBER), .range = &pf_positive, .absent = "1, or as the file states",
     .needs = "file", .unit = "m",
     .help = "Of the file's positions, sizes and velocities, where a column states none"},
    {UNSTORED("columns", NAMES), .absent = "the file's header", .needs = "file",
     .help = "Names all the file's columns, in order. `_` passes over one"},
    {UNSTORED("ignore", NAMES), .needs = "file", .absent = "none",
     .help = "Columns of the file to pass over"},
    {UNSTORED("types", MAP), .section = &pf_type_section, .needs = "file",
     .absent = "a type picks the shape and the material of its name, if any",
     .help = "Keys for each value in the file's column `type`. They override the entry's"},
    {KEY(pf_case_particles, seed, INTEGER), .range = &seeds, .fallback = 1, .needs = "count",
     .applies = is_random, .help = "Picks the random packing"},
    {KEY(pf_case_particles, region, MATRIX), .rows = 2, .columns = 3, .absent = "the box",
     .needs = "count", .unit = "m", .applies = is_random,
     .help = "The low and high corners that the centres stay between"},
    {POSITIVE(pf_case_particles, rate), .absent = "all are there at the start", .needs = "count",
     .unit = "1/s", .applies = is_fed,
     .help = "They appear in the region at this many a second, and wait while it is too full"},
    {NOT_NEGATIVE(pf_case_particles, start), .needs = "rate", .unit = "s", .applies = is_fed,
     .help = "When the first of them appears"},
    {KEY(pf_case_particles, scale, INTERVAL), .columns = 2, .range = &pf_positive, .fallback = 1,
     .help = "Multiplies the shape's lengths. With `count`, [min, max] draws it uniformly"},
    {KEY(pf_case_particles, orientation, VECTOR), .columns = 4, .applies = is_oriented,
     .absent = "not turned; with `count`, random",
     .help = "A quaternion (w, x, y, z) that turns the shape as given. It is normalised"},
    {CHANGING(pf_case_particles, velocity), .unit = "m/s",
     .help = "At the start. Only a prescribed particle's may change in time"},
    {CHANGING(pf_case_particles, angular_velocity), .unit = "rad/s",
     .help = "Likewise, in world axes"},
    {KEY(pf_case_particles, motion, CHOICE), .choices = motions,
     .help = "A prescribed particle keeps its velocities and still reports forces. It passes "
             "through walls and other prescribed particles"},
    {END}};
const pf_section pf_particles_section = {"A particle entry", particle_keys, false};

static const pf_key case_keys[] = {
    {SCHEMA_KEY},
    {FORMAT_KEY},
    {KEY(pf_case, description, TEXT), .help = "Free text, kept in the output"},
    {KEY(pf_case, domain, SECTION), .section = &domain_section, .required = true,
     .help = "The box and its lattice"},
    {KEY(pf_case, fluid, SECTION), .section = &fluid_section, .absent = "a dry run",
     .applies = fluid_is_present, .help = "The fluid that fills the box"},
    {CHANGING(pf_case, gravity), .unit = "m/s2", .help = "Acts on particles, less buoyancy"},
    {KEY(pf_case, time, SECTION), .section = &time_section, .required = true,
     .help = "Length of the run and its steps"},
    {UNSTORED("shapes", MAP), .section = &pf_shape_section, .help = "Shapes, by name"},
    {UNSTORED("particles", LIST), .section = &pf_particles_section,
     .help = "Ids count from 0 in this order. A dry run needs at least one particle"},
    {UNSTORED("walls", LIST), .section = &pf_wall_section,
     .help = "Solid parts in the box, for the fluid and the particles alike"},
    {KEY(pf_case, contact, SECTION), .section = &pf_contact_section,
     .help = "Forces between particles, and with walls"},
    {UNSTORED("materials", MAP), .section = &pf_material_section, .help = "Materials, by name"},
    {KEY(pf_case, scheme, CHOICE), .choices = schemes,
     .help = "The numerical scheme; `paper` is the method as published"},
    {KEY(pf_case, output, SECTION), .section = &pf_output_section,
     .help = "How often to write, in simulated time. Each is written at the step nearest its time"},
    {END}};
const pf_section pf_case_section = {"Top level", case_keys, false};
