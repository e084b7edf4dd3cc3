/* Applies "PATH=VALUE" settings to a case's tree, before it is checked. */
#ifndef PF_CASE_SETTINGS_H
#define PF_CASE_SETTINGS_H

#include "host/formats/document.h"

/* The first `count` of those that the document has. */
bool pf_apply_settings(pf_document *document, int count);

#endif
