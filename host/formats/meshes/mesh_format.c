#include "host/formats/meshes/mesh_format.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/numbers.h"
#include "host/formats/csv.h"
#include "host/formats/meshes/off.h"
#include "host/formats/meshes/ply_check.h"

enum { STL_HEADER = 84, STL_TRIANGLE = 50 };

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static size_t stl_triangle_count(const char *bytes) {
    const unsigned char *count = (const unsigned char *)bytes + STL_HEADER - 4;
    return count[0] | (size_t)count[1] << 8 | (size_t)count[2] << 16 | (size_t)count[3] << 24;
}

/* Some writers pad the file. The header is blanked because it may start with "solid". */
static bool prepare_binary_stl(char *bytes, size_t *size, pf_error *error) {
    const size_t most_padding = 1024;
    const size_t count = *size < STL_HEADER ? 0 : stl_triangle_count(bytes);
    const size_t expected = STL_HEADER + STL_TRIANGLE * count;
    if (count == 0 || *size > expected + most_padding)
        return pf_fail(error, PF_ERROR_INPUT,
                       "this is not an STL, OBJ, PLY or OFF file with faces");
    if (*size < expected)
        return pf_fail(error, PF_ERROR_INPUT,
                       "the file is cut short, or is not STL, OBJ, PLY or OFF: as a binary STL it "
                       "announces %zu triangles and holds %zu",
                       count, (*size - STL_HEADER) / STL_TRIANGLE);
    memset(bytes, 0, STL_HEADER - 4);
    *size = expected;
    return true;
}

/* Only names and comments can hold more than ASCII, and they are not used. */
static void decode_text(char *bytes, size_t *size) {
    const bool little = starts_with(bytes, "\xff\xfe"), big = starts_with(bytes, "\xfe\xff");
    size_t length = 0;
    if (little || big) {
        for (size_t i = 2; i + 1 < *size; i += 2)
            bytes[length++] = bytes[i + little] ? '?' : bytes[i + big];
    } else {
        const size_t mark = starts_with(bytes, "\xef\xbb\xbf") ? 3 : 0;
        length = *size - mark;
        memmove(bytes, bytes + mark, length);
    }
    bytes[length] = '\0';
    *size = length;
}

/* Leaves single spaces between words, and single line feeds between lines that are not empty. */
static void tidy_text(char *text, size_t *size) {
    static const char no_break_space[] = "\u00a0";
    size_t length = 0;
    char gap = 0;
    for (size_t i = 0; i < *size; i++) {
        const char c = text[i];
        if (c == '\n' || c == '\r') {
            gap = '\n';
        } else if ((unsigned char)c <= ' ' || starts_with(text + i, no_break_space)) {
            i += c == no_break_space[0];
            gap = gap ? gap : ' ';
        } else {
            if (gap && length) text[length++] = gap;
            text[length++] = c >= 'A' && c <= 'Z' ? (char)(c - 'A' + 'a') : c;
            gap = 0;
        }
    }
    if (gap) text[length++] = '\n';
    text[length] = '\0';
    *size = length;
}

/* The importer reads a broken number as far as it goes, and drops a short line without a word. */
static bool check_vertex_lines(const char *text, const char *keyword, pf_error *error) {
    for (const char *line = text; *line; line = pf_next_line(line)) {
        if (!starts_with(line, keyword)) continue;
        const char *word = line + strlen(keyword);
        bool ok = true;
        for (int axis = 0; ok && axis < 3; axis++) {
            char *end = NULL;
            (void)strtod(word, &end);
            ok = end != word && (*end == ' ' || (axis == 2 && (*end == '\n' || !*end)));
            word = end;
        }
        if (ok) continue;
        const size_t length = strcspn(line, "\n");
        return pf_fail(error, PF_ERROR_INPUT,
                       "the line \"%.*s\" needs three numbers, written with a decimal point",
                       length < 80 ? (int)length : 80, line);
    }
    return true;
}

/* Keeps vertices and faces alone, so that no material file is opened, and drops the references to
   textures and normals, which scanners often leave dangling. */
static void strip_obj(char *text, size_t *size) {
    size_t length = 0;
    bool continued = false;
    for (const char *line = text, *next; *line; line = next) {
        next = pf_next_line(line);
        if (!continued && !starts_with(line, "v ") && !starts_with(line, "f ")) continue;
        bool skipping = false;
        const bool face = continued || *line == 'f';
        continued = face && next - line > 1 && next[-2] == '\\';
        for (const char *c = line; c < next; c++) {
            if (*c == '#') c = next - 1;
            skipping = (face && *c == '/') || (skipping && *c != ' ' && *c != '\n');
            if (!skipping) text[length++] = *c;
        }
    }
    text[length] = '\0';
    *size = length;
}

/* The importer takes a first data byte of 10 for part of the header's last line, unless that line
   ends in CR LF. The byte of the closing NUL makes room for the CR. */
static bool prepare_binary_ply(char *bytes, size_t *size, pf_error *error) {
    if (!pf_ply_check(bytes, *size, error)) return false;
    char *line_end = strchr(strstr(bytes, "\nend_header") + 1, '\n');
    if (line_end[-1] == '\r') return true;
    memmove(line_end + 1, line_end, *size - (size_t)(line_end - bytes));
    *line_end = '\r';
    ++*size;
    return true;
}

static bool prepare_text(char *text, size_t *size, const char **format, pf_error *error) {
    tidy_text(text, size);
    if (starts_with(text, "ply\n")) {
        *format = "ply";
        return pf_ply_check(text, *size, error);
    }
    if (starts_with(text, "solid")) {
        *format = "stl";
        if (strstr(text, "endsolid")) return check_vertex_lines(text, "vertex ", error);
        return pf_fail(error, PF_ERROR_INPUT, "the file is cut short: it has no endsolid line");
    }
    *format = "off";
    if (pf_is_off(text)) return true;
    *format = "obj";
    strip_obj(text, size);
    if (*size > 0) return check_vertex_lines(text, "v ", error);
    return pf_fail(error, PF_ERROR_INPUT, "this is not an STL, OBJ, PLY or OFF file with faces");
}

bool pf_mesh_prepare(char *bytes, size_t *size, const char **format, pf_error *error) {
    if (*size == 0) return pf_fail(error, PF_ERROR_INPUT, "the file is empty");
    *format = "stl";
    if (*size >= STL_HEADER && *size == STL_HEADER + STL_TRIANGLE * stl_triangle_count(bytes))
        return prepare_binary_stl(bytes, size, error);
    if ((starts_with(bytes, "ply\n") || starts_with(bytes, "ply\r")) &&
        strstr(bytes, "\nformat binary")) {
        *format = "ply";
        return prepare_binary_ply(bytes, size, error);
    }
    decode_text(bytes, size);
    if (strlen(bytes) + 1 == *size) --*size; /* text written with its closing NUL */
    if (strlen(bytes) < *size) return prepare_binary_stl(bytes, size, error);
    const locale_t previous = pf_enter_c_locale();
    const bool ok = prepare_text(bytes, size, format, error);
    pf_leave_c_locale(previous);
    return ok;
}
