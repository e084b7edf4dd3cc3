#include "host/case/section.h"

#include <string.h>

#include "host/case/value.h"

const pf_key *pf_section_find(const pf_section *section, const char *name) {
    for (const pf_key *key = section->keys; key->name; key++)
        if (strcmp(key->name, name) == 0) return key;
    return NULL;
}

/* The section, at or under `section`, that has the key. */
static const pf_section *find_home(const pf_section *section, const char *name) {
    if (pf_section_find(section, name)) return section;
    const pf_section *home = NULL;
    for (const pf_key *key = section->keys; key->name && !home; key++)
        if (key->section) home = find_home(key->section, name);
    return home;
}

pf_advice pf_section_advice(const pf_section *section, const char *name) {
    pf_spelling spelling = {.word = name};
    for (const pf_key *key = section->keys; key->name; key++)
        pf_spelling_offer(&spelling, key->name);
    pf_advice advice = pf_spelling_advice(&spelling);
    const pf_section *home = find_home(&pf_case_section, name);
    if (home)
        pf_append(advice.text, sizeof advice.text, " (%s has a key of that name)", home->title);
    return advice;
}

bool pf_keys_exclude(const pf_key *a, const pf_key *b) {
    return a != b && a->one_of && b->one_of && strcmp(a->one_of, b->one_of) == 0;
}

/* A newer file may have keys that are unknown here, so its format is the first thing to say. */
static bool check_format(const pf_document *document, const cJSON *object,
                         const pf_section *section) {
    const cJSON *format = pf_member(object, "format");
    if (!cJSON_IsNumber(format) || !pf_section_find(section, "format")) return true;
    return format->valuedouble < PF_CASE_FORMAT + 1 ||
           pf_reject(document, format,
                     "this file has format %g, but this version of pebbleflow reads up to format "
                     "%d. Use a newer version",
                     format->valuedouble, PF_CASE_FORMAT);
}

static bool check_keys_known(const pf_document *document, const cJSON *object,
                             const pf_section *section) {
    for (const cJSON *node = object->child; node; node = node->next)
        if (!pf_section_find(section, node->string))
            return pf_reject(document, node, "unknown key. %s",
                             pf_section_advice(section, node->string).text);
    return true;
}

/* A key of the object that excludes `key`. */
static const cJSON *find_rival(const cJSON *object, const pf_section *section, const pf_key *key) {
    for (const pf_key *other = section->keys; other->name; other++)
        if (pf_keys_exclude(key, other) && pf_member(object, other->name))
            return pf_member(object, other->name);
    return NULL;
}

static bool reject_missing(const pf_document *document, const cJSON *object,
                           const pf_section *section, const pf_key *key) {
    if (!key->one_of)
        return pf_reject(document, object, "the key \"%s\" is missing; it takes %s", key->name,
                         pf_key_expects(key).text);
    char others[200] = "";
    for (const pf_key *other = section->keys; other->name; other++)
        if (pf_keys_exclude(key, other))
            pf_append(others, sizeof others, " or \"%s\"", other->name);
    return pf_reject(document, object, "the key \"%s\"%s is missing", key->name, others);
}

static bool check_presence(const pf_document *document, const cJSON *object,
                           const pf_section *section, const pf_key *key) {
    const cJSON *node = pf_member(object, key->name), *rival = find_rival(object, section, key);
    if (!node) return !key->required || rival || reject_missing(document, object, section, key);
    if (rival)
        return pf_reject(document, rival, "give \"%s\" or \"%s\", not both", key->name,
                         rival->string);
    return !key->needs || pf_member(object, key->needs) ||
           pf_reject(document, node, "this key only has a meaning beside \"%s\"", key->needs);
}

/* Where a key's value goes; NULL if it is only to be checked. */
static void *field_of(void *record, const pf_key *key) {
    return record && key->stored ? (char *)record + key->offset : NULL;
}

static void fill_defaults(const pf_section *section, void *record);

static void fill_default(const pf_key *key, bool displaced, void *field) {
    if (!field) return;
    if (key->kind == PF_KEY_SECTION)
        fill_defaults(key->section, field);
    else
        pf_value_fill(key, pf_key_has_fallback(key) && !displaced ? key->fallback : PF_UNSET,
                      field);
}

static void fill_defaults(const pf_section *section, void *record) {
    for (const pf_key *key = section->keys; key->name; key++)
        fill_default(key, false, field_of(record, key));
}

static bool read_key(const pf_document *document, const cJSON *object, const pf_section *section,
                     const pf_key *key, void *field) {
    if (!check_presence(document, object, section, key)) return false;
    const cJSON *node = pf_member(object, key->name);
    if (!node && key->inherits) node = pf_member(object, key->inherits);
    if (!node) {
        fill_default(key, find_rival(object, section, key) != NULL, field);
        return true;
    }
    if (key->kind == PF_KEY_SECTION) return pf_section_read(document, node, key->section, field);
    if (key->course_offset && cJSON_IsObject(node))
        return pf_section_read(document, node, &pf_course_section, NULL);
    return pf_value_read(document, node, key, field);
}

bool pf_section_read(const pf_document *document, const cJSON *object, const pf_section *section,
                     void *record) {
    if (section->shorthand && cJSON_IsString(object)) {
        fill_defaults(section, record);
        return pf_value_read(document, object, section->keys, field_of(record, section->keys));
    }
    if (!cJSON_IsObject(object))
        return pf_reject_value(document, object,
                               section->shorthand ? "a name in quotes, or an object in { }"
                                                  : "an object in { }");
    if (!check_format(document, object, section) || !check_keys_known(document, object, section))
        return false;
    for (const pf_key *key = section->keys; key->name; key++)
        if (!read_key(document, object, section, key, field_of(record, key))) return false;
    return true;
}
