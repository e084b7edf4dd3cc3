#include "host/formats/meshes/ply_check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_PROPERTIES = 128, LINE_LENGTH = 256 };

typedef struct {
    int count_size; /* in bytes; 0 unless it is a list */
    int size;
} ply_property;

typedef struct {
    unsigned long long rows;
    int property_count;
    ply_property properties[MAX_PROPERTIES];
} ply_element;

typedef struct {
    const char *at, *end;
    bool binary, big_endian;
} ply_body;

/* 0 for an unknown type. */
static int size_of(const char *type) {
    static const char *const names[] = {" char uchar int8 uint8 ", " short ushort int16 uint16 ",
                                        " int uint int32 uint32 float float32 ",
                                        " double float64 "};
    char word[LINE_LENGTH];
    snprintf(word, sizeof word, " %s ", type);
    for (int i = 0; i < 4; i++)
        if (strstr(names[i], word)) return 1 << i;
    return 0;
}

static bool take_text(ply_body *body, double *value) {
    char *end = NULL;
    if (body->at == body->end || *body->at == '\n') return false;
    *value = strtod(body->at, &end);
    if (end == body->at || (*end && *end != ' ' && *end != '\n')) return false;
    body->at = end;
    return true;
}

/* A binary value is read as unsigned, which serves for the length of a list. */
static bool take(ply_body *body, int size, double *value) {
    if (!body->binary) return take_text(body, value);
    if (body->end - body->at < size) return false;
    *value = 0;
    for (int i = 0; i < size; i++)
        *value = 256 * *value + (unsigned char)body->at[body->big_endian ? i : size - 1 - i];
    body->at += size;
    return true;
}

static bool skip_row(ply_body *body, const ply_element *element) {
    for (int p = 0; p < element->property_count; p++) {
        const ply_property *property = &element->properties[p];
        double count = 1, value;
        if (property->count_size && !take(body, property->count_size, &count)) return false;
        if (!(count >= 0 && count <= (double)(body->end - body->at))) return false;
        for (size_t i = 0; i < (size_t)count; i++)
            if (!take(body, property->size, &value)) return false;
    }
    if (!body->binary) body->at += strcspn(body->at, "\n");
    if (!body->binary && body->at < body->end) body->at++;
    return element->property_count > 0;
}

static bool skip_element(ply_body *body, const ply_element *element, pf_error *error) {
    for (unsigned long long row = 0; row < element->rows; row++) {
        const char *start = body->at;
        if (skip_row(body, element)) continue;
        const size_t length = strcspn(start, "\n");
        if (body->binary || start + length + 1 >= body->end)
            return pf_fail(error, PF_ERROR_INPUT,
                           "the file is cut short: its PLY header announces more than it holds");
        return pf_fail(error, PF_ERROR_INPUT,
                       "the line \"%.*s\" does not hold the numbers that the PLY header announces, "
                       "written with a decimal point",
                       length < 80 ? (int)length : 80, start);
    }
    return true;
}

static bool add_property(const char *line, ply_element *element) {
    char first[32], second[32];
    const bool list = sscanf(line, "property list %31s %31s", first, second) == 2;
    if (!list && sscanf(line, "property %31s", second) != 1) return false;
    const ply_property property = {list ? size_of(first) : 0, size_of(second)};
    if (!property.size || (list && !property.count_size) ||
        element->property_count == MAX_PROPERTIES)
        return false;
    element->properties[element->property_count++] = property;
    return true;
}

/* An element is checked when the header moves on from it. */
static bool read_header_line(const char *line, ply_body *body, ply_element *element,
                             pf_error *error) {
    char keyword[32] = "", word[32] = "", rows[32] = "";
    const int words = sscanf(line, "%31s %31s %31s", keyword, word, rows);
    bool understood = true;
    if (strcmp(keyword, "format") == 0) {
        body->big_endian = strcmp(word, "binary_big_endian") == 0;
        body->binary = body->big_endian || strcmp(word, "binary_little_endian") == 0;
        understood = body->binary || strcmp(word, "ascii") == 0;
    } else if (strcmp(keyword, "element") == 0) {
        if (!skip_element(body, element, error)) return false;
        *element = (ply_element){.rows = strtoull(rows, NULL, 10)};
        understood = words == 3 && rows[strspn(rows, "0123456789")] == '\0';
    } else if (strcmp(keyword, "property") == 0) {
        understood = add_property(line, element);
    }
    return understood ||
           pf_fail(error, PF_ERROR_INPUT, "the PLY header line \"%s\" is not understood", line);
}

bool pf_ply_check(const char *bytes, size_t size, pf_error *error) {
    const char *last = strstr(bytes, "\nend_header"),
               *header_end = last ? strchr(last + 1, '\n') : NULL;
    if (!header_end) return pf_fail(error, PF_ERROR_INPUT, "the PLY header has no end_header line");
    ply_body body = {.at = header_end + 1, .end = bytes + size};
    ply_element element = {0};
    for (const char *at = bytes; at < last; at += strcspn(at, "\n") + 1) {
        char line[LINE_LENGTH];
        snprintf(line, sizeof line, "%.*s", (int)strcspn(at, "\r\n"), at);
        if (!read_header_line(line, &body, &element, error)) return false;
    }
    return skip_element(&body, &element, error);
}
