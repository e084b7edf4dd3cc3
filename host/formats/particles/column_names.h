/* What other programs call the columns of a table of particles. */
#ifndef PF_FORMATS_PARTICLES_COLUMN_NAMES_H
#define PF_FORMATS_PARTICLES_COLUMN_NAMES_H

#include "host/formats/particles/units.h"
#include "host/formats/text.h"

/* The components of a vector follow each other. */
typedef enum {
    PF_COLUMN_X,
    PF_COLUMN_VX = 3,
    PF_COLUMN_WX = 6,
    PF_COLUMN_QW = 9,
    PF_COLUMN_SCALE = 13,
    PF_COLUMN_DIAMETER,
    PF_COLUMN_RADIUS,
    PF_COLUMN_VOLUME,
    PF_COLUMN_DENSITY,
    PF_COLUMN_MASS,
    PF_COLUMN_SHAPE,
    PF_COLUMN_MOTION,
    PF_COLUMN_TYPE,
    PF_COLUMN_TIME,
    PF_COLUMN_ID,
    PF_USED_COLUMNS,
    /* A table may have any number of these. */
    PF_COLUMN_HARMLESS = PF_USED_COLUMNS,
    PF_COLUMN_IF_ZERO, /* harmless while 0: a clump, a fixed particle, an angular momentum */
    PF_COLUMN_UNKNOWN,
    PF_COLUMN_UNNAMED
} pf_column_kind;

typedef struct {
    pf_column_kind kind;
    bool scaled, unwrapped; /* of a position: as a share of the file's box; beyond that box */
} pf_column_meaning;

/* `name` is in lower case, and has no unit. */
pf_column_meaning pf_meaning_of_column(const char *name);

/* For a kind that is used. */
pf_excerpt pf_column_name(pf_column_kind kind);
pf_dimension pf_column_dimension(pf_column_kind kind);

/* What a column that is not known may well hold, and the kinds that would give the same. */
typedef struct {
    const char *holds; /* NULL if its name suggests nothing */
    const char *remedy;
    pf_column_kind first, last;
} pf_suspicion;

pf_suspicion pf_suspicion_of_column(const char *name);

#endif
