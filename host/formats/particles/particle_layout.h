/* Where the rows of a particle file lie and what they mean, whichever program wrote it. */
#ifndef PF_FORMATS_PARTICLES_PARTICLE_LAYOUT_H
#define PF_FORMATS_PARTICLES_PARTICLE_LAYOUT_H

#include "host/formats/particles/particle_header.h"

typedef struct {
    pf_particle_header header;
    const char *begin, *end; /* in the file's text; NULL if there is no such table */
} pf_particle_table;

typedef enum {
    PF_BOUND_UNSTATED,
    PF_BOUND_FIXED,
    PF_BOUND_PERIODIC,
    PF_BOUND_SHRUNK /* it follows the particles */
} pf_bound;

typedef struct {
    const pf_document *source; /* the case */
    const cJSON *entry;        /* of `particles`, in it */
    pf_document file;

    char separator;
    pf_particle_table particles, velocities;
    double stated_count; /* negative if the format states none. If it does, ids give the order */
    pf_unit_system units;
    bool has_box;
    double low[3], high[3]; /* in the file's units */
    pf_bound bounds[3];
} pf_particle_layout;

bool pf_is_lammps_dump(const char *text);
bool pf_is_lammps_data(const char *text);

/* Each fills in the layout from `file`. A dump gives its last frame. */
bool pf_lay_out_dump(pf_particle_layout *layout);
bool pf_lay_out_data(pf_particle_layout *layout);
bool pf_lay_out_table(pf_particle_layout *layout);

#endif
