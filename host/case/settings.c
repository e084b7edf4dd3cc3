#include "host/case/settings.h"

#include <stdlib.h>
#include <string.h>

#include "host/case/limits.h"
#include "host/case/section.h"
#include "host/formats/json_parse.h"

typedef struct {
    const pf_document *document;
    int origin;
    const char *value;
    bool removes;
} setting;

/* A node on the path, with what the table says of it. */
typedef struct {
    cJSON *node;
    const pf_key *key;         /* NULL for the root and for an element */
    const pf_section *section; /* of the node's keys; NULL if it has none */
} place;

#define reject(s, node, ...) pf_reject_at((s)->document, (s)->origin, node, __VA_ARGS__)

static bool holds_sections(const pf_key *key) {
    return key && (key->kind == PF_KEY_MAP || key->kind == PF_KEY_LIST);
}

/* Text that is not JSON is a string, unless it was plainly meant as a list or an object. */
static bool make_value(const setting *s, const pf_key *key, cJSON **value) {
    pf_error cause;
    pf_document json = {.name = "value", .reading = s->document->reading, .error = &cause};
    json.text = strdup(s->value);
    if (!json.text) return pf_fail_memory(s->document->error);
    const bool parsed = pf_json_parse(&json), wants_text = key && pf_key_takes_text(key);
    const bool as_json = parsed && (!wants_text || cJSON_IsString(json.root));
    const bool broken = !parsed && !wants_text && (s->value[0] == '[' || s->value[0] == '{');
    *value = broken    ? NULL
             : as_json ? cJSON_Duplicate(json.root, true)
                       : cJSON_CreateString(s->value);
    pf_document_destroy(&json);
    if (broken) return reject(s, NULL, "%s", cause.message);
    return *value || pf_fail_memory(s->document->error);
}

static cJSON *make_row(const pf_key *key) {
    const double numbers[] = {key->fallback, key->fallback, key->fallback, key->fallback};
    return cJSON_CreateDoubleArray(numbers, key->columns);
}

static cJSON *make_matrix(const pf_key *key) {
    cJSON *rows = cJSON_CreateArray();
    for (int i = 0; rows && i < key->rows; i++) cJSON_AddItemToArray(rows, make_row(key));
    return rows;
}

/* What a key that was left out stands for, so that a part of it can be set. */
static bool make_missing(const setting *s, const cJSON *parent, const place *child, cJSON **node) {
    const pf_key *key = child->key;
    const cJSON *inherited = key && key->inherits ? pf_member(parent, key->inherits) : NULL;
    if (inherited)
        *node = cJSON_Duplicate(inherited, true);
    else if (child->section || (key && key->kind == PF_KEY_MAP))
        *node = cJSON_CreateObject();
    else if (!key || key->kind == PF_KEY_LIST)
        *node = cJSON_CreateArray();
    else if (key->columns && pf_key_has_fallback(key))
        *node = key->rows ? make_matrix(key) : make_row(key);
    else
        return reject(s, parent, "there is no \"%s\" to set a part of; set it whole", key->name);
    return *node || pf_fail_memory(s->document->error);
}

/* Puts `node` in the place of the child, or at the end if there is none. */
static bool attach(const setting *s, const place *parent, place *child, const char *name,
                   cJSON *node) {
    cJSON_Delete(cJSON_IsObject(parent->node)
                     ? cJSON_DetachItemViaPointer(parent->node, child->node)
                     : NULL);
    pf_set_origin(node, s->origin);
    const bool ok = cJSON_IsObject(parent->node) ? cJSON_AddItemToObject(parent->node, name, node)
                    : child->node ? cJSON_ReplaceItemViaPointer(parent->node, child->node, node)
                                  : cJSON_AddItemToArray(parent->node, node);
    if (!ok) cJSON_Delete(node);
    child->node = ok ? node : NULL;
    return ok || pf_fail_memory(s->document->error);
}

static void remove_rivals(const place *parent, const pf_key *key) {
    if (!key || !parent->section) return;
    for (const pf_key *other = parent->section->keys; other->name; other++)
        if (pf_keys_exclude(key, other))
            cJSON_DeleteItemFromObjectCaseSensitive(parent->node, other->name);
}

/* Turns "wall" into {"type": "wall"}. */
static bool expand_shorthand(const setting *s, const place *at) {
    cJSON *node = at->node;
    if (!at->section || !at->section->shorthand || !cJSON_IsString(node)) return true;
    cJSON *first = cJSON_AddStringToObject(node, at->section->keys->name, node->valuestring);
    if (!first) return pf_fail_memory(s->document->error);
    first->valueint = node->valueint;
    node->type = cJSON_Object;
    return true;
}

static bool find_element(const setting *s, const place *parent, const char *name, place *child) {
    const int count = cJSON_GetArraySize(parent->node);
    const long index = name[strspn(name, "0123456789")] ? -1 : strtol(name, NULL, 10);
    if (index < 0 || index > count - s->removes)
        return reject(s, parent->node, "\"%s\" is not an index of this list of %d; the first is 0",
                      pf_shown(name).text, count);
    child->node = cJSON_GetArrayItem(parent->node, (int)index);
    return true;
}

static bool find_child(const setting *s, const place *parent, const char *name, place *child) {
    *child = (place){.section = holds_sections(parent->key) ? parent->key->section : NULL};
    if (cJSON_IsArray(parent->node)) return find_element(s, parent, name, child);
    if (!cJSON_IsObject(parent->node))
        return reject(s, parent->node, "this is a single value, with no part \"%s\"",
                      pf_shown(name).text);
    child->node = pf_member(parent->node, name);
    if (!parent->section) return true;
    child->key = pf_section_find(parent->section, name);
    if (child->key && child->key->kind == PF_KEY_SECTION) child->section = child->key->section;
    if (child->key && child->key->course_offset && cJSON_IsObject(child->node))
        child->section = &pf_course_section;
    return child->key || child->node ||
           reject(s, parent->node, "unknown key \"%s\". %s", pf_shown(name).text,
                  pf_section_advice(parent->section, name).text);
}

/* Up to the first dot, unless a longer name such as "d0.5" is already there. */
static size_t name_length(const cJSON *parent, const char *path) {
    size_t longest = strcspn(path, ".");
    for (const cJSON *node = parent->child; node && node->string; node = node->next) {
        const size_t length = strlen(node->string);
        if (length > longest && strncmp(path, node->string, length) == 0 &&
            (path[length] == '.' || !path[length]))
            longest = length;
    }
    return longest;
}

static bool set_child(const setting *s, const place *parent, place *child, const char *name) {
    if (s->removes) {
        cJSON_Delete(cJSON_DetachItemViaPointer(parent->node, child->node));
        return true;
    }
    cJSON *value = NULL;
    remove_rivals(parent, child->key);
    return make_value(s, child->key, &value) && attach(s, parent, child, name, value);
}

/* Cuts `path` into names as it goes. */
static bool follow(const setting *s, place at, char *path) {
    for (int depth = 0; depth < PF_MAX_JSON_DEPTH; depth++) {
        if (!expand_shorthand(s, &at)) return false;
        const size_t length = name_length(at.node, path);
        if (length == 0) return reject(s, NULL, "the path has an empty part");
        const bool last = !path[length];
        path[length] = '\0';
        place child;
        if (!find_child(s, &at, path, &child)) return false;
        if (last) return set_child(s, &at, &child, path);
        if (!child.node && s->removes) return true;
        cJSON *made = NULL;
        if (!child.node &&
            !(make_missing(s, at.node, &child, &made) && attach(s, &at, &child, path, made)))
            return false;
        at = child;
        path += length + 1;
    }
    return reject(s, NULL, "the path has more than %d parts", PF_MAX_JSON_DEPTH);
}

static bool is_utf8(const char *text) {
    while (*text && pf_utf8_length(text)) text += pf_utf8_length(text);
    return !*text;
}

static bool apply_setting(const pf_document *document, int index) {
    const char *text = document->reading.settings[index], *equals = strchr(text, '=');
    setting s = {.document = document, .origin = PF_SETTING_ORIGIN(index)};
    if (!equals) return reject(&s, NULL, "expected PATH=VALUE, such as fluid.density=1000");
    if (!is_utf8(text)) return reject(&s, NULL, "the text is not UTF-8");
    s.value = equals + 1 + strspn(equals + 1, " ");
    s.removes = strcmp(s.value, "null") == 0;
    while (equals > text && equals[-1] == ' ') equals--;
    char *path = strndup(text, (size_t)(equals - text));
    if (!path) return pf_fail_memory(document->error);
    const bool ok = follow(&s, (place){document->root, NULL, &pf_case_section}, path);
    free(path);
    return ok;
}

bool pf_apply_settings(pf_document *document, int count) {
    for (int i = 0; i < count; i++)
        if (!apply_setting(document, i)) return false;
    return true;
}
