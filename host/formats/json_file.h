/* A JSON file that holds one object, and its members. */
#ifndef PF_FORMATS_JSON_FILE_H
#define PF_FORMATS_JSON_FILE_H

#include "host/formats/document.h"

/* The object in FOLDER/NAME, for cJSON_Delete; NULL on failure. */
cJSON *pf_load_json(const char *folder, const char *name, pf_error *error);

/* NAN and "" where the member is missing or of another type. */
double pf_number_in(const cJSON *object, const char *key);
const char *pf_text_in(const cJSON *object, const char *key);

#endif
