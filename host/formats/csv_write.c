#include <math.h>
#include <string.h>

#include "host/base/numbers.h"
#include "host/formats/csv.h"

static void write_cell(FILE *stream, const char *text, bool marked) {
    const size_t length = strlen(text);
    const bool quoted =
        strpbrk(text, ",;#\"\t\r\n") || text[0] == ' ' || (length && text[length - 1] == ' ');
    if (quoted) fputc('"', stream);
    if (marked) fputc('\'', stream);
    for (; *text; text++) {
        if (*text == '"') fputc('"', stream);
        fputc(*text, stream);
    }
    if (quoted) fputc('"', stream);
}

static bool is_number(const char *text) {
    double number;
    return pf_parse_number(text, &number);
}

static bool needs_mark(const char *text) {
    const char first = text[strspn(text, " \t\r\n")];
    return text[0] == '\'' || (first && strchr("=+-@", first) && !is_number(text));
}

void pf_csv_write_text(FILE *stream, const char *text, bool first) {
    if (!first) fputc(',', stream);
    write_cell(stream, text, needs_mark(text));
}

void pf_csv_write_name_among_numbers(FILE *stream, const char *name) {
    fputc(',', stream);
    write_cell(stream, name, needs_mark(name) || is_number(name));
}

/* Adding zero turns -0 into 0. */
void pf_csv_write_number(FILE *stream, double value) {
    if (isnan(value))
        fputs(",nan", stream);
    else
        fprintf(stream, ",%.17g", value + 0.0);
}
