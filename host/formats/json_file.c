#include "host/formats/json_file.h"

#include "host/base/numbers.h"
#include "host/formats/json_parse.h"
#include "host/formats/limits.h"
#include <math.h>

cJSON *pf_load_json(const char *folder, const char *name, pf_error *error) {
    pf_path path;
    if (!pf_path_join(&path, folder, name, error)) return NULL;
    pf_document file = {.name = path.text, .error = error};
    const locale_t previous = pf_enter_c_locale();
    const bool ok =
        pf_document_read(&file, PF_MAX_JSON_BYTES) && pf_json_parse(&file) &&
        (cJSON_IsObject(file.root) || pf_reject(&file, file.root, "expected an object"));
    pf_leave_c_locale(previous);
    cJSON *root = ok ? file.root : NULL;
    if (ok) file.root = NULL;
    pf_document_destroy(&file);
    return root;
}

double pf_number_in(const cJSON *object, const char *key) {
    const cJSON *member = pf_member(object, key);
    return cJSON_IsNumber(member) ? member->valuedouble : NAN;
}

const char *pf_text_in(const cJSON *object, const char *key) {
    const cJSON *member = pf_member(object, key);
    return cJSON_IsString(member) ? member->valuestring : "";
}
