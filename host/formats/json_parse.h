/* JSON with comments and trailing commas, into a cJSON tree. cJSON's own parser takes neither,
   keeps no positions, names no cause and lets repeated keys pass, so it only decodes strings. */
#ifndef PF_FORMATS_JSON_PARSE_H
#define PF_FORMATS_JSON_PARSE_H

#include "host/formats/document.h"

/* Builds `root` from `text`, in the C locale. Destroy the document even after a failure. */
bool pf_json_parse(pf_document *document);

#endif
