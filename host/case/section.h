/* Reads an object into a struct as the table of keys describes it. */
#ifndef PF_CASE_SECTION_H
#define PF_CASE_SECTION_H

#include "host/case/keys.h"
#include "host/formats/document.h"
#include "host/formats/text.h"

/* Checks each key by itself, and fills in defaults. `record` starts as all zeros; what it owns is
   the caller's to free, even after a failure. */
bool pf_section_read(const pf_document *document, const cJSON *object, const pf_section *section,
                     void *record);

/* NULL if the section has no such key. */
const pf_key *pf_section_find(const pf_section *section, const char *name);

/* What to tell someone who gave a key that the section lacks. */
pf_advice pf_section_advice(const pf_section *section, const char *name);

/* Whether two different keys of a section exclude each other. */
bool pf_keys_exclude(const pf_key *a, const pf_key *b);

#endif
