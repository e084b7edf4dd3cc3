/* Picks the rows of a particle file that count, and adds a particle for each. */
#ifndef PF_CASE_PARTICLE_FILE_H
#define PF_CASE_PARTICLE_FILE_H

#include "host/case/groups.h"

/* Adds a group for each row of the entry's `file`. The entry has been checked. */
bool pf_groups_add_file(pf_group_list *list, const pf_document *document, const cJSON *entry);

#endif
