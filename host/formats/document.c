#include "host/formats/document.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/numbers.h"
#include "host/formats/gzip.h"
#include "host/formats/text.h"

bool pf_document_read(pf_document *document, size_t limit) {
    char *bytes;
    size_t size;
    if (!pf_read_file(document->name, limit, &bytes, &size, document->error)) return false;
    const bool ok = pf_unpack_gzip(document->name, limit, &bytes, &size, document->error) &&
                    pf_text_decode(document->name, bytes, size, &document->text, document->error);
    free(bytes);
    return ok;
}

void pf_document_destroy(pf_document *document) {
    cJSON_Delete(document->root);
    free(document->text);
    document->root = NULL;
    document->text = NULL;
}

static bool resolve(const char *folder, const char *name, pf_path *path, pf_error *error) {
    if (name[0] == '/') return pf_path_join(path, "", name + 1, error);
    return pf_path_join(path, folder ? folder : ".", name, error);
}

bool pf_reject_with_cause(const pf_document *document, const cJSON *node) {
    const pf_error cause = *document->error;
    return cause.status == PF_ERROR_INPUT && pf_reject(document, node, "%s", cause.message);
}

bool pf_document_locate(const pf_document *document, const cJSON *file, pf_path *path) {
    if (document->reading.refuse_files)
        return pf_reject(document, file, "this case may not name other files");
    return resolve(document->reading.folder, file->valuestring, path, document->error) ||
           pf_reject_with_cause(document, file);
}

bool pf_document_follow(const pf_document *document, const cJSON *file, size_t limit, pf_path *path,
                        pf_document *named) {
    *named =
        (pf_document){.name = path->text, .reading = document->reading, .error = document->error};
    return pf_document_locate(document, file, path) &&
           (pf_document_read(named, limit) || pf_reject_with_cause(document, file));
}

void pf_set_origin(cJSON *node, int origin) {
    node->valueint = origin;
    for (cJSON *child = node->child; child; child = child->next) pf_set_origin(child, origin);
}

cJSON *pf_member(const cJSON *object, const char *key) {
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

const cJSON *pf_member_or_self(const cJSON *object, const char *key) {
    const cJSON *member = pf_member(object, key);
    return member ? member : object;
}

typedef struct {
    char text[240];
} key_path;

/* Builds the path from its end, on the way back from the node. */
static bool find_path(const cJSON *from, const cJSON *node, key_path *path) {
    if (from == node) return true;
    int index = 0;
    for (const cJSON *child = from->child; child; child = child->next, index++) {
        if (!find_path(child, node, path)) continue;
        const key_path rest = *path;
        if (child->string)
            pf_format(path->text, sizeof path->text, "%s", pf_shown(child->string).text);
        else
            pf_format(path->text, sizeof path->text, "%d", index);
        if (child != node) pf_append(path->text, sizeof path->text, ".%s", rest.text);
        return true;
    }
    return false;
}

/* A very long file name gives way to the cause, which matters more. */
static const char *end_of_name(const char *name) {
    const size_t length = strlen(name), most = 240;
    return length > most ? name + length - most : name;
}

static void compose(const pf_document *document, int origin, const cJSON *node, char *text,
                    size_t size, const char *format, va_list arguments)
    __attribute__((format(printf, 6, 0)));

static void compose(const pf_document *document, int origin, const cJSON *node, char *text,
                    size_t size, const char *format, va_list arguments) {
    if (origin < 0) {
        const char *setting = document->reading.settings[PF_SETTING_ORIGIN(origin)];
        pf_format(text, size, "setting \"%s\": ", pf_shown(setting).text);
    } else if (!document->text) {
        pf_format(text, size, "%s: ", document->name);
    } else {
        const pf_text_position at = pf_text_locate(document->text, (size_t)origin);
        pf_format(text, size, "%s:%d:%d: ", end_of_name(document->name), at.line, at.column);
    }
    key_path path = {""};
    if (node && document->root && find_path(document->root, node, &path) && path.text[0])
        pf_append(text, size, "%s: ", path.text);
    const size_t used = strlen(text);
    pf_vformat(text + used, size - used, format, arguments);
}

void pf_document_fail(const pf_document *document, int origin, const cJSON *node,
                      const char *format, ...) {
    pf_error *error = document->error;
    va_list arguments;
    va_start(arguments, format);
    error->status = PF_ERROR_INPUT;
    compose(document, origin, node, error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void pf_caution(const pf_document *document, const cJSON *node, const char *format, ...) {
    if (!document->reading.warnings) return;
    char text[PF_WARNING_LENGTH];
    va_list arguments;
    va_start(arguments, format);
    compose(document, node->valueint, node, text, sizeof text, format, arguments);
    va_end(arguments);
    pf_warn(document->reading.warnings, "%s", text);
}
