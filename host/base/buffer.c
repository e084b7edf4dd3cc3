#include "host/base/buffer.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/numbers.h"

/* Lengthens the text and gives the start of the new part, with room for a NUL after it. */
static char *extend(pf_buffer *buffer, size_t length) {
    if (buffer->failed) return NULL;
    if (buffer->size + length >= buffer->capacity) {
        const size_t capacity = 2 * (buffer->size + length) + 256;
        char *grown = realloc(buffer->text, capacity);
        buffer->failed = !grown;
        if (!grown) return NULL;
        buffer->text = grown;
        buffer->capacity = capacity;
    }
    buffer->size += length;
    return buffer->text + buffer->size - length;
}

void pf_buffer_add(pf_buffer *buffer, const char *text) {
    const size_t length = strlen(text);
    char *end = extend(buffer, length);
    if (end) memcpy(end, text, length + 1);
}

void pf_buffer_format(pf_buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t length = (size_t)pf_vformat(NULL, 0, format, arguments);
    va_end(arguments);
    char *end = extend(buffer, length);
    if (!end) return;
    va_start(arguments, format);
    pf_vformat(end, length + 1, format, arguments);
    va_end(arguments);
}

char *pf_buffer_finish(pf_buffer *buffer) {
    char *text = buffer->failed ? NULL : buffer->text;
    if (!text) free(buffer->text);
    *buffer = (pf_buffer){0};
    return text;
}
