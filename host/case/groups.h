/* Builds a case's groups of particles, one from each entry or row of a file. */
#ifndef PF_CASE_GROUPS_H
#define PF_CASE_GROUPS_H

#include "host/case/case.h"
#include "host/formats/document.h"

typedef struct {
    pf_case *spec;
    int capacity; /* of spec->groups */
    int particle_count;
    /* A slip tends to repeat in every row, so each kind is pointed out once. */
    bool warned_of_density, warned_of_orientation, warned_of_position, warned_of_size;
    bool met_outsider; /* the failure was a particle outside the box */
} pf_group_list;

/* The index of the shape that a string names. */
bool pf_find_shape(const pf_document *document, const cJSON *node, const pf_case *spec, int *index);

/* Of a scale that is worked out from a size: a run writes the diameter to 15 digits. */
PF_FN double pf_tidy_scale(double scale) {
    return fabs(scale - 1) < 1e-13 ? 1 : scale;
}

/* All that can be checked of an entry whether or not it names a file. */
bool pf_read_entry(pf_group_list *list, const pf_document *document, const cJSON *entry,
                   pf_case_particles *group);

/* Makes room for `count` more groups, or blames `node` for passing the limit. */
bool pf_groups_reserve(pf_group_list *list, const pf_document *document, const cJSON *node,
                       int count);

/* Adds the group of an entry with `position` or `count`. */
bool pf_groups_add(pf_group_list *list, const pf_document *document, const cJSON *entry);

#endif
