#include "host/case/value.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/numbers.h"
#include "host/case/limits.h"

_Static_assert(sizeof(pf_scheme) == sizeof(uint32_t) && sizeof(int) == sizeof(uint32_t),
               "choices and integers are stored as 32 bits");

#define say(advice, ...) pf_append((advice).text, sizeof(advice).text, __VA_ARGS__)

static pf_advice numbers_in(const char *what, const pf_range *range) {
    pf_advice words = {""};
    say(words, "%s%s%s", what, range->words[0] ? " " : "", range->words);
    return words;
}

static pf_advice list_of(int count, const pf_range *range) {
    pf_advice words = {""};
    say(words, "a list of %d %s", count, numbers_in("numbers", range).text);
    return words;
}

pf_advice pf_key_expects(const pf_key *key) {
    const pf_range *range = pf_key_range(key);
    pf_advice words = {""};
    switch (key->kind) {
    case PF_KEY_NUMBER:
        return numbers_in("a number", range);
    case PF_KEY_INTEGER:
        return numbers_in("a whole number", range);
    case PF_KEY_FLAG:
        return (pf_advice){"true or false"};
    case PF_KEY_CHOICE:
        for (const char *const *choice = key->choices; *choice; choice++)
            say(words, "%s\"%s\"",
                choice == key->choices ? ""
                : choice[1]            ? ", "
                                       : " or ",
                *choice);
        break;
    case PF_KEY_TEXT:
    case PF_KEY_MATERIAL:
        return (pf_advice){"text"};
    case PF_KEY_VECTOR:
        return list_of(key->columns, range);
    case PF_KEY_MATRIX:
        say(words, "a list of %d rows of %d numbers", key->rows, key->columns);
        break;
    case PF_KEY_INTERVAL:
        say(words, "%s, or [min, max]", numbers_in("a number", range).text);
        break;
    case PF_KEY_POINTS:
        say(words, "a list of 1 to %d rows of [x, y, z, K]", PF_MAX_SHAPE_POINTS);
        break;
    case PF_KEY_PLACES:
        say(words, "a list of up to %d rows of [x, y, z]", PF_MAX_PROBES);
        break;
    case PF_KEY_TABLE:
        return (pf_advice){"a list of rows of [t, x, y, z]"};
    case PF_KEY_NAMES:
        say(words, "a list of %s%d names", key->rows ? "" : "1 to ", pf_most_names(key));
        break;
    case PF_KEY_SECTION:
    case PF_KEY_MAP:
        return (pf_advice){"an object in { }"};
    case PF_KEY_LIST:
        return (pf_advice){"a list in [ ]"};
    }
    return words;
}

static pf_advice repeated(pf_advice item, int count) {
    if (count == 0) return item;
    pf_advice list = {"["};
    for (int i = 0; i < count; i++) say(list, "%s%s", item.text, i + 1 < count ? ", " : "]");
    return list;
}

pf_advice pf_key_default(const pf_key *key) {
    pf_advice json = {""};
    if (!pf_key_has_fallback(key) || key->section || key->kind == PF_KEY_TEXT) return json;
    if (key->kind == PF_KEY_FLAG)
        say(json, "%s", key->fallback != 0 ? "true" : "false");
    else if (key->kind == PF_KEY_CHOICE)
        say(json, "\"%s\"", key->choices[(int)key->fallback]);
    else
        say(json, "%s", pf_exact_number(key->fallback).text);
    return key->kind == PF_KEY_INTERVAL ? json : repeated(repeated(json, key->columns), key->rows);
}

static pf_advice describe(const cJSON *node) {
    pf_advice words = {""};
    if (cJSON_IsNumber(node))
        say(words, "%s", pf_exact_number(node->valuedouble).text);
    else if (cJSON_IsString(node))
        say(words, "the text \"%s\"", pf_shown(node->valuestring).text);
    else if (cJSON_IsArray(node))
        say(words, "a list of %d", cJSON_GetArraySize(node));
    else if (cJSON_IsBool(node))
        say(words, "%s", cJSON_IsTrue(node) ? "true" : "false");
    else
        say(words, "%s", cJSON_IsObject(node) ? "an object" : "null");
    return words;
}

bool pf_reject_value(const pf_document *document, const cJSON *node, const char *expected) {
    return pf_reject(document, node, "expected %s, found %s", expected, describe(node).text);
}

static bool reject_kind(const pf_document *document, const cJSON *node, const pf_key *key) {
    return pf_reject_value(document, node, pf_key_expects(key).text);
}

static bool read_number(const pf_document *document, const cJSON *node, const pf_range *range,
                        double *number) {
    if (cJSON_IsString(node))
        return pf_reject_value(document, node, "a number in SI units, with no quotes or unit");
    const bool numeric = cJSON_IsNumber(node);
    const double value = node->valuedouble;
    if (numeric && pf_in_range(range, value)) {
        if (number) *number = value;
        return true;
    }
    if (numeric && fabs(value) > PF_LARGEST_NUMBER)
        return pf_reject(document, node, "this is beyond the limit of %g", PF_LARGEST_NUMBER);
    if (numeric && value > 0 && value < PF_SMALLEST_POSITIVE)
        return pf_reject(document, node, "this is under the limit of %g", PF_SMALLEST_POSITIVE);
    return pf_reject_value(document, node, numbers_in("a number", range).text);
}

static bool is_list_of(const cJSON *node, int count) {
    return cJSON_IsArray(node) && cJSON_GetArraySize(node) == count;
}

static bool read_row(const pf_document *document, const cJSON *node, const pf_key *key,
                     double *row) {
    const pf_range *range = pf_key_range(key);
    if (!is_list_of(node, key->columns))
        return pf_reject_value(document, node, list_of(key->columns, range).text);
    int column = 0;
    for (const cJSON *item = node->child; item; item = item->next, column++)
        if (!read_number(document, item, range, row ? row + column : NULL)) return false;
    return true;
}

static bool read_matrix(const pf_document *document, const cJSON *node, const pf_key *key,
                        double *numbers) {
    if (!is_list_of(node, key->rows)) return reject_kind(document, node, key);
    int start = 0;
    for (const cJSON *row = node->child; row; row = row->next, start += key->columns)
        if (!read_row(document, row, key, numbers ? numbers + start : NULL)) return false;
    return true;
}

static bool read_scalar(const pf_document *document, const cJSON *node, const pf_key *key,
                        void *field) {
    double value = 0;
    if (key->kind == PF_KEY_INTEGER && cJSON_IsNumber(node) &&
        (node->valuedouble != floor(node->valuedouble) ||
         !pf_in_range(pf_key_range(key), node->valuedouble)))
        return reject_kind(document, node, key);
    if (!read_number(document, node, pf_key_range(key), &value)) return false;
    pf_value_fill(key, value, field);
    return true;
}

static bool read_interval(const pf_document *document, const cJSON *node, const pf_key *key,
                          void *field) {
    if (!cJSON_IsArray(node)) return read_scalar(document, node, key, field);
    double ends[2] = {0, 0};
    if (!read_row(document, node, key, ends)) return false;
    if (field) memcpy(field, ends, sizeof ends);
    return ends[0] <= ends[1] || pf_reject(document, node, "the smaller number must come first");
}

static bool read_choice(const pf_document *document, const cJSON *node, const pf_key *key,
                        void *field) {
    if (!cJSON_IsString(node)) return reject_kind(document, node, key);
    pf_spelling spelling = {.word = node->valuestring};
    for (int i = 0; key->choices[i]; i++) {
        if (strcmp(key->choices[i], node->valuestring) == 0) {
            pf_value_fill(key, i, field);
            return true;
        }
        pf_spelling_offer(&spelling, key->choices[i]);
    }
    return pf_reject(document, node, "unknown value \"%s\". %s", pf_shown(node->valuestring).text,
                     pf_spelling_advice(&spelling).text);
}

static bool read_text(const pf_document *document, const cJSON *node, const pf_key *key,
                      char **text) {
    if (!cJSON_IsString(node)) return reject_kind(document, node, key);
    if (!text) return true;
    *text = strdup(node->valuestring);
    return *text || pf_fail_memory(document->error);
}

static bool read_points(const pf_document *document, const cJSON *node, const pf_key *key,
                        pf_point_list *list) {
    const int count = cJSON_IsArray(node) ? cJSON_GetArraySize(node) : 0;
    if (count < 1 || count > PF_MAX_SHAPE_POINTS) return reject_kind(document, node, key);
    if (list && !(list->points = calloc((size_t)count, sizeof *list->points)))
        return pf_fail_memory(document->error);
    for (const cJSON *row = node->child; row; row = row->next) {
        double numbers[4] = {0};
        if (!read_row(document, row, key, numbers) ||
            !read_number(document, cJSON_GetArrayItem(row, 3), &pf_positive, NULL))
            return false;
        if (list) list->points[list->count++] = (pf_control_point){pf_from(numbers), numbers[3]};
    }
    return true;
}

static bool read_places(const pf_document *document, const cJSON *node, const pf_key *key,
                        pf_place_list *list) {
    const int count = cJSON_GetArraySize(node);
    if (!cJSON_IsArray(node) || count > PF_MAX_PROBES || cJSON_IsNumber(node->child))
        return reject_kind(document, node, key);
    if (list && !(list->places = calloc((size_t)count + 1, sizeof *list->places)))
        return pf_fail_memory(document->error);
    for (const cJSON *row = node->child; row; row = row->next) {
        double numbers[3] = {0};
        if (!read_row(document, row, key, numbers)) return false;
        if (list) list->places[list->count++] = pf_from(numbers);
    }
    return true;
}

static bool read_table(const pf_document *document, const cJSON *node, const pf_key *key) {
    if (!cJSON_IsArray(node) || !node->child) return reject_kind(document, node, key);
    for (const cJSON *row = node->child; row; row = row->next)
        if (!read_row(document, row, key, NULL)) return false;
    return true;
}

static bool read_names(const pf_document *document, const cJSON *node, const pf_key *key) {
    const int count = cJSON_IsArray(node) ? cJSON_GetArraySize(node) : 0;
    if (count < pf_fewest_names(key) || count > pf_most_names(key))
        return reject_kind(document, node, key);
    for (const cJSON *name = node->child; name; name = name->next)
        if (!cJSON_IsString(name)) return pf_reject_value(document, name, "a name in quotes");
    return true;
}

bool pf_value_read(const pf_document *document, const cJSON *node, const pf_key *key, void *field) {
    switch (key->kind) {
    case PF_KEY_NUMBER:
    case PF_KEY_INTEGER:
        return read_scalar(document, node, key, field);
    case PF_KEY_FLAG:
        pf_value_fill(key, cJSON_IsTrue(node), field);
        return cJSON_IsBool(node) || reject_kind(document, node, key);
    case PF_KEY_CHOICE:
        return read_choice(document, node, key, field);
    case PF_KEY_TEXT:
        return read_text(document, node, key, field);
    case PF_KEY_MATERIAL:
        return read_text(document, node, key, NULL);
    case PF_KEY_VECTOR:
        return read_row(document, node, key, field);
    case PF_KEY_MATRIX:
        return read_matrix(document, node, key, field);
    case PF_KEY_INTERVAL:
        return read_interval(document, node, key, field);
    case PF_KEY_POINTS:
        return read_points(document, node, key, field);
    case PF_KEY_PLACES:
        return read_places(document, node, key, field);
    case PF_KEY_TABLE:
        return read_table(document, node, key);
    case PF_KEY_NAMES:
        return read_names(document, node, key);
    case PF_KEY_LIST:
        return cJSON_IsArray(node) || reject_kind(document, node, key);
    default:
        return cJSON_IsObject(node) || reject_kind(document, node, key);
    }
}

void pf_value_fill(const pf_key *key, double value, void *field) {
    if (!field) return;
    if (key->kind == PF_KEY_FLAG) {
        *(bool *)field = value == 1;
    } else if (key->kind == PF_KEY_INTEGER || key->kind == PF_KEY_CHOICE ||
               key->kind == PF_KEY_MATERIAL) {
        *(uint32_t *)field = pf_is_set(value) ? (uint32_t)value : 0;
    } else if (key->kind != PF_KEY_TEXT && key->kind != PF_KEY_POINTS &&
               key->kind != PF_KEY_PLACES) {
        const int count = (key->rows ? key->rows : 1) * (key->columns ? key->columns : 1);
        for (int i = 0; i < count; i++) ((double *)field)[i] = value;
    }
}

/* One that is already of unit length keeps its bits, so that a written case reads back the same. */
bool pf_normalise(const pf_document *document, const cJSON *node, pf_quat *q, bool *warned) {
    const double length = sqrt(q->w * q->w + q->x * q->x + q->y * q->y + q->z * q->z);
    if (length < 1e-6)
        return pf_reject(document, node, "a quaternion cannot be 0; [1, 0, 0, 0] turns nothing");
    if (fabs(length - 1) > 0.02 && !*warned)
        pf_caution(document, node,
                   "this has length %g, not 1, and was normalised. It is a quaternion "
                   "(w, x, y, z), not an axis and an angle",
                   length);
    *warned |= fabs(length - 1) > 0.02;
    if (fabs(length - 1) > 2e-15) *q = pf_quat_unit(*q);
    return true;
}
