#include "host/base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "host/base/numbers.h"

void pf_error_set(pf_error *error, pf_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    error->status = status;
    pf_vformat(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void pf_error_prefix(pf_error *error, const char *format, ...) {
    const pf_error inner = *error;
    char context[sizeof inner.message / 2];
    va_list arguments;
    va_start(arguments, format);
    pf_vformat(context, sizeof context, format, arguments);
    va_end(arguments);
    pf_error_set(error, inner.status, "%s: %s", context, inner.message);
}

void pf_error_append(pf_error *error, const char *format, ...) {
    const pf_error first = *error;
    char sentence[sizeof first.message];
    va_list arguments;
    va_start(arguments, format);
    pf_vformat(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    pf_error_set(error, first.status, "%s. %s", first.message, sentence);
}

void pf_warn(pf_warnings *warnings, const char *format, ...) {
    if (!warnings) return;
    if (warnings->count >= PF_MAX_WARNINGS - 1) {
        strcpy(warnings->text[PF_MAX_WARNINGS - 1], "further warnings are not shown");
        warnings->count = PF_MAX_WARNINGS;
        return;
    }
    char *text = warnings->text[warnings->count];
    va_list arguments;
    va_start(arguments, format);
    pf_vformat(text, PF_WARNING_LENGTH, format, arguments);
    va_end(arguments);
    for (int i = 0; i < warnings->count; i++)
        if (strcmp(warnings->text[i], text) == 0) return;
    warnings->count++;
}
