/* The most that a case may hold. */
#ifndef PF_CASE_LIMITS_H
#define PF_CASE_LIMITS_H

#include "host/formats/limits.h"

enum {
    PF_CELL_LIMIT = 0x7f000000, /* 2^31 - 2^24, exclusive: cell indices and padding fit an int */
    PF_MAX_PARTICLES = 10000000,
    PF_MAX_ENTRIES = 250000,      /* of `particles`; a row of a particle file is one */
    PF_MAX_COURSE_ROWS = 1000000, /* an oscillation counts as three */
    PF_MAX_SHAPES = 1000,
    PF_MAX_WALLS = 1000,
    PF_MAX_WALL_TRIANGLES = 20000000, /* in one mesh */
    PF_MAX_MATERIALS = 100,
    PF_MAX_SHAPE_POINTS = 1024,
    PF_MAX_PROBES = 10000,
    PF_MAX_PROFILE_LAYERS = 10000, /* of a dry run */
    PF_MAX_PROFILE_SHAPES = 100,   /* of a profile by shape */
    PF_MAX_NAME_BYTES = 100
};

/* Far beyond any physical value, and safe to raise to the fifth power, as inertia does. */
#define PF_LARGEST_NUMBER 1e30
#define PF_SMALLEST_POSITIVE 1e-30

#endif
