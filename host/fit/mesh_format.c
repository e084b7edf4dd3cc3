#include "host/fit/mesh_format.h"

#include <stdlib.h>
#include <string.h>

#include "host/util/numbers.h"

enum { STL_HEADER = 84, STL_TRIANGLE = 50 };

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static const char *next_line(const char *line) {
    line += strcspn(line, "\n");
    return *line ? line + 1 : line;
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
        return pf_fail(error, PF_ERROR_INPUT, "this is not an STL, OBJ or PLY file with faces");
    if (*size < expected)
        return pf_fail(error, PF_ERROR_INPUT,
                       "the file is cut short, or is not STL, OBJ or PLY: as a binary STL it "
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
    size_t length = 0;
    char gap = 0;
    for (size_t i = 0; i < *size; i++) {
        const char c = text[i];
        if (c == '\n' || c == '\r') {
            gap = '\n';
        } else if ((unsigned char)c <= ' ') {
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
    for (const char *line = text; *line; line = next_line(line)) {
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
        next = next_line(line);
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

static size_t count_lines(const char *text) {
    size_t count = 0;
    for (; *text; text = next_line(text)) count++;
    return count;
}

/* The importer allocates what the header announces, and reads past the end of a short file. */
static bool check_ply(const char *bytes, size_t size, bool binary, pf_error *error) {
    const char *end = strstr(bytes, "\nend_header");
    if (!end) return pf_fail(error, PF_ERROR_INPUT, "the PLY header has no end_header line");
    double rows = 0, values = 0, count = 0;
    for (const char *line = bytes; line < end; line = next_line(line)) {
        const char *after_name = starts_with(line, "element ") ? strchr(line + 8, ' ') : NULL;
        if (after_name) {
            count = (double)strtoull(after_name, NULL, 10);
            rows += count;
        }
        if (starts_with(line, "property ")) values += count;
    }
    const char *body = next_line(end + 1);
    const double room = (double)(size - (size_t)(body - bytes));
    if (rows <= room && values <= room && (binary || rows <= (double)count_lines(body))) return true;
    return pf_fail(error, PF_ERROR_INPUT,
                   "the file is cut short: its PLY header announces more than it holds");
}

static bool prepare_text(char *text, size_t *size, const char **format, pf_error *error) {
    tidy_text(text, size);
    if (starts_with(text, "ply\n")) {
        *format = "ply";
        return check_ply(text, *size, false, error);
    }
    if (starts_with(text, "solid")) {
        *format = "stl";
        if (strstr(text, "endsolid")) return check_vertex_lines(text, "vertex ", error);
        return pf_fail(error, PF_ERROR_INPUT, "the file is cut short: it has no endsolid line");
    }
    *format = "obj";
    strip_obj(text, size);
    if (*size > 0) return check_vertex_lines(text, "v ", error);
    return pf_fail(error, PF_ERROR_INPUT, "this is not an STL, OBJ or PLY file with faces");
}

bool pf_mesh_prepare(char *bytes, size_t *size, const char **format, pf_error *error) {
    if (*size == 0) return pf_fail(error, PF_ERROR_INPUT, "the file is empty");
    *format = "stl";
    if (*size >= STL_HEADER && *size == STL_HEADER + STL_TRIANGLE * stl_triangle_count(bytes))
        return prepare_binary_stl(bytes, size, error);
    if ((starts_with(bytes, "ply\n") || starts_with(bytes, "ply\r")) &&
        strstr(bytes, "\nformat binary")) {
        *format = "ply";
        return check_ply(bytes, *size, true, error);
    }
    decode_text(bytes, size);
    if (strlen(bytes) + 1 == *size) --*size; /* text written with its closing NUL */
    if (strlen(bytes) < *size) return prepare_binary_stl(bytes, size, error);
    const locale_t previous = pf_enter_c_locale();
    const bool ok = prepare_text(bytes, size, format, error);
    pf_leave_c_locale(previous);
    return ok;
}
