#include "host/formats/meshes/off.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/buffer.h"
#include "host/formats/csv.h"

static const char *skip_comments(const char *line) {
    while (*line == '#' || *line == '\n') line = pf_next_line(line);
    return line;
}

/* Letters before the keyword announce textures, colours and normals, which follow a position. */
static const char *after_keyword(const char *text) {
    text = skip_comments(text);
    text += strspn(text, "stcn");
    return strncmp(text, "off", 3) == 0 ? text + 3 : NULL;
}

bool pf_is_off(const char *text) {
    return after_keyword(text) != NULL;
}

/* Negative unless a whole number comes next on the line. */
static long take_count(const char **at) {
    *at += **at == ' ';
    if (!isdigit((unsigned char)**at)) return -1;
    char *end;
    const long count = strtol(*at, &end, 10);
    *at = end;
    return strchr(" \n#", *end) ? count : -1;
}

static bool add_face(pf_buffer *out, const char *line, long face, long vertices, pf_error *error) {
    const long corners = take_count(&line);
    if (corners < 0)
        return pf_fail(error, PF_ERROR_INPUT, "face %ld does not start with its number of corners",
                       face);
    for (long i = 0; i < corners; i++) {
        const long vertex = take_count(&line);
        if (vertex < 0 || vertex >= vertices)
            return pf_fail(error, PF_ERROR_INPUT, "face %ld needs %ld vertices from 0 to %ld", face,
                           corners, vertices - 1);
        if (corners > 2)
            pf_buffer_format(out, "%s%ld%s", i ? " " : "f ", vertex + 1,
                             i + 1 < corners ? "" : "\n");
    }
    return true;
}

static void add_vertex(pf_buffer *out, const char *line) {
    const char *end = line;
    for (int axis = 0; axis < 3 && (axis == 0 || *end == ' '); axis++)
        end += (axis > 0) + strcspn(end + (axis > 0), " \n#");
    pf_buffer_format(out, "v %.*s\n", (int)(end - line), line);
}

static bool convert(const char *at, pf_buffer *out, pf_error *error) {
    at = skip_comments(at + (*at == ' '));
    const long vertices = take_count(&at), faces = take_count(&at);
    if (vertices < 0 || faces < 0)
        return pf_fail(error, PF_ERROR_INPUT,
                       "an OFF file is read as text that starts with its numbers of vertices and "
                       "faces");
    for (long done = 0; done < vertices || done - vertices < faces; done++) {
        at = skip_comments(pf_next_line(at));
        if (!*at)
            return pf_fail(
                error, PF_ERROR_INPUT,
                "the file is cut short: it announces %ld vertices and %ld faces, and has "
                "%ld lines of them",
                vertices, faces, done);
        if (done < vertices)
            add_vertex(out, at);
        else if (!add_face(out, at, done - vertices, vertices, error))
            return false;
    }
    return true;
}

char *pf_off_to_obj(const char *text, pf_error *error) {
    pf_buffer out = {0};
    pf_buffer_add(&out, "\n");
    const bool ok = convert(after_keyword(text), &out, error);
    char *obj = pf_buffer_finish(&out);
    if (ok && (obj || pf_fail_memory(error))) return obj;
    free(obj);
    return NULL;
}
