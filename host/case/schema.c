#include "host/case/describe.h"
#include "host/case/limits.h"
#include "host/case/section.h"
#include "host/case/value.h"
#include "host/formats/json_writer.h"

/* Each function writes members of a schema object that its caller has opened. */

static void write_number(pf_json_writer *out, const char *type, const pf_range *range) {
    pf_json_string(out, "type", type);
    if (range->least == PF_SMALLEST_POSITIVE)
        pf_json_number(out, "exclusiveMinimum", 0);
    else if (range->least > -PF_LARGEST_NUMBER)
        pf_json_number(out, "minimum", range->least);
    if (range->most < PF_LARGEST_NUMBER) pf_json_number(out, "maximum", range->most);
}

/* Leaves the schema of the items open. */
static void open_items(pf_json_writer *out, int least, int most) {
    pf_json_string(out, "type", "array");
    pf_json_number(out, "minItems", least);
    pf_json_number(out, "maxItems", most);
    pf_json_open(out, "items", '{', PF_JSON_ONE_LINE);
}

static void write_row(pf_json_writer *out, const pf_key *key) {
    open_items(out, key->columns, key->columns);
    write_number(out, "number", pf_key_range(key));
    pf_json_close(out, '}');
}

static void write_rows(pf_json_writer *out, const pf_key *key, int least, int most) {
    open_items(out, least, most);
    write_row(out, key);
    pf_json_close(out, '}');
}

static void write_interval(pf_json_writer *out, const pf_key *key) {
    pf_json_open(out, "anyOf", '[', PF_JSON_LINES);
    pf_json_open(out, NULL, '{', PF_JSON_ONE_LINE);
    write_number(out, "number", pf_key_range(key));
    pf_json_close(out, '}');
    pf_json_open(out, NULL, '{', PF_JSON_ONE_LINE);
    write_row(out, key);
    pf_json_close(out, '}');
    pf_json_close(out, ']');
}

static void write_vector(pf_json_writer *out, const pf_key *key) {
    if (!key->course_offset) {
        write_row(out, key);
        return;
    }
    pf_json_open(out, "anyOf", '[', PF_JSON_LINES);
    pf_json_open(out, NULL, '{', PF_JSON_ONE_LINE);
    write_row(out, key);
    pf_json_close(out, '}');
    pf_json_literal(out, NULL, "{\"$ref\": \"#/definitions/course\"}");
    pf_json_close(out, ']');
}

static void write_choices(pf_json_writer *out, const pf_key *key) {
    pf_json_open(out, "enum", '[', PF_JSON_ONE_LINE);
    for (const char *const *choice = key->choices; *choice; choice++)
        pf_json_string(out, NULL, *choice);
    pf_json_close(out, ']');
}

static void write_object(pf_json_writer *out, const pf_section *section);

static void write_collection(pf_json_writer *out, const pf_key *key) {
    const bool named = key->kind == PF_KEY_MAP;
    pf_json_string(out, "type", named ? "object" : "array");
    pf_json_open(out, named ? "additionalProperties" : "items", '{', PF_JSON_LINES);
    write_object(out, key->section);
    pf_json_close(out, '}');
}

static void write_type(pf_json_writer *out, const pf_key *key) {
    switch (key->kind) {
    case PF_KEY_NUMBER:
    case PF_KEY_INTEGER:
        write_number(out, key->kind == PF_KEY_NUMBER ? "number" : "integer", pf_key_range(key));
        break;
    case PF_KEY_FLAG:
    case PF_KEY_TEXT:
    case PF_KEY_MATERIAL:
        pf_json_string(out, "type", key->kind == PF_KEY_FLAG ? "boolean" : "string");
        break;
    case PF_KEY_CHOICE:
        write_choices(out, key);
        break;
    case PF_KEY_VECTOR:
        write_vector(out, key);
        break;
    case PF_KEY_TABLE:
        write_rows(out, key, 1, PF_MAX_COURSE_ROWS);
        break;
    case PF_KEY_MATRIX:
        write_rows(out, key, key->rows, key->rows);
        break;
    case PF_KEY_INTERVAL:
        write_interval(out, key);
        break;
    case PF_KEY_POINTS:
        write_rows(out, key, 1, PF_MAX_SHAPE_POINTS);
        break;
    case PF_KEY_PLACES:
        write_rows(out, key, 0, PF_MAX_PROBES);
        break;
    case PF_KEY_NAMES:
        open_items(out, pf_fewest_names(key), pf_most_names(key));
        pf_json_string(out, "type", "string");
        pf_json_close(out, '}');
        break;
    case PF_KEY_SECTION:
        if (key->section == &pf_face_section)
            pf_json_literal(out, "allOf", "[{\"$ref\": \"#/definitions/face\"}]");
        else
            write_object(out, key->section);
        break;
    case PF_KEY_MAP:
    case PF_KEY_LIST:
        write_collection(out, key);
        break;
    }
}

static void write_property(pf_json_writer *out, const pf_key *key) {
    const pf_advice fallback = pf_key_default(key);
    char description[600] = "";
    pf_append(description, sizeof description, "%s.", key->help);
    if (key->unit) pf_append(description, sizeof description, " Unit: %s.", key->unit);
    if (key->absent) pf_append(description, sizeof description, " If left out: %s.", key->absent);
    pf_json_open(out, key->name, '{', PF_JSON_LINES);
    pf_json_string(out, "description", description);
    write_type(out, key);
    if (fallback.text[0]) pf_json_literal(out, "default", fallback.text);
    pf_json_close(out, '}');
}

static void write_requirement(pf_json_writer *out, const char *name) {
    pf_json_open(out, "required", '[', PF_JSON_ONE_LINE);
    pf_json_string(out, NULL, name);
    pf_json_close(out, ']');
}

static void write_demand(pf_json_writer *out, const char *name) {
    pf_json_open(out, NULL, '{', PF_JSON_ONE_LINE);
    write_requirement(out, name);
    pf_json_close(out, '}');
}

/* A section has at most one set of keys of which one is required. */
static void write_required(pf_json_writer *out, const pf_section *section) {
    int alternatives = 0;
    pf_json_open(out, "required", '[', PF_JSON_ONE_LINE);
    for (const pf_key *key = section->keys; key->name; key++) {
        if (key->required && !key->one_of) pf_json_string(out, NULL, key->name);
        alternatives += key->required && key->one_of;
    }
    pf_json_close(out, ']');
    if (alternatives == 0) return;
    pf_json_open(out, "anyOf", '[', PF_JSON_ONE_LINE);
    for (const pf_key *key = section->keys; key->name; key++)
        if (key->required && key->one_of) write_demand(out, key->name);
    pf_json_close(out, ']');
}

static void write_exclusion(pf_json_writer *out, const pf_section *section, const pf_key *key) {
    pf_json_open(out, key->name, '{', PF_JSON_ONE_LINE);
    if (key->needs) write_requirement(out, key->needs);
    pf_json_open(out, "properties", '{', PF_JSON_ONE_LINE);
    for (const pf_key *other = section->keys; other->name; other++)
        if (pf_keys_exclude(key, other)) pf_json_literal(out, other->name, "false");
    pf_json_close(out, '}');
    pf_json_close(out, '}');
}

static void write_dependencies(pf_json_writer *out, const pf_section *section) {
    const pf_key *key = section->keys;
    while (key->name && !key->one_of && !key->needs) key++;
    if (!key->name) return;
    pf_json_open(out, "dependencies", '{', PF_JSON_LINES);
    for (; key->name; key++) {
        if (key->one_of) {
            write_exclusion(out, section, key);
        } else if (key->needs) {
            pf_json_open(out, key->name, '[', PF_JSON_ONE_LINE);
            pf_json_string(out, NULL, key->needs);
            pf_json_close(out, ']');
        }
    }
    pf_json_close(out, '}');
}

static void write_object(pf_json_writer *out, const pf_section *section) {
    pf_json_string(out, "type", "object");
    pf_json_literal(out, "additionalProperties", "false");
    write_required(out, section);
    write_dependencies(out, section);
    pf_json_open(out, "properties", '{', PF_JSON_LINES);
    for (const pf_key *key = section->keys; key->name; key++) write_property(out, key);
    pf_json_close(out, '}');
}

/* Several keys take a face or a course, so each is written once. */
static void write_definitions(pf_json_writer *out) {
    pf_json_open(out, "definitions", '{', PF_JSON_LINES);
    pf_json_open(out, "course", '{', PF_JSON_LINES);
    write_object(out, &pf_course_section);
    pf_json_close(out, '}');
    pf_json_open(out, "face", '{', PF_JSON_LINES);
    pf_json_open(out, "anyOf", '[', PF_JSON_LINES);
    pf_json_open(out, NULL, '{', PF_JSON_ONE_LINE);
    write_type(out, pf_face_section.keys);
    pf_json_close(out, '}');
    pf_json_open(out, NULL, '{', PF_JSON_LINES);
    write_object(out, &pf_face_section);
    pf_json_close(out, '}');
    pf_json_close(out, ']');
    pf_json_close(out, '}');
    pf_json_close(out, '}');
}

char *pf_case_schema(void) {
    pf_json_writer out = {0};
    pf_json_open(&out, NULL, '{', PF_JSON_LINES);
    pf_json_string(&out, "$schema", "http://json-schema.org/draft-07/schema#");
    pf_json_string(&out, "title", "pebbleflow case");
    write_object(&out, &pf_case_section);
    write_definitions(&out);
    pf_json_close(&out, '}');
    return pf_json_finish(&out);
}
