#include "host/results/history/table.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "host/base/numbers.h"
#include "host/formats/csv.h"
#include "host/formats/text.h"

/* A table is decoded whole if it starts under half of this, which leaves it room to grow. */
enum { MOST_DECODED_BYTES = 64 << 20 };

typedef struct {
    const char *const *columns;
    int places[PF_MOST_WANTED_COLUMNS], width;
    char separator; /* 0 until the header is found */
    pf_document line;
    pf_csv_row row;
} reader;

static int place_of(const pf_csv_row *row, const char *name, int from) {
    for (int i = from; i < row->count; i++)
        if (row->cells[i].length == strlen(name) &&
            strncasecmp(row->cells[i].text, name, strlen(name)) == 0)
            return i;
    return -1;
}

static int filled_width(const pf_csv_row *row) {
    int width = row->count;
    while (width > 0 && row->cells[width - 1].length == 0) width--;
    return width;
}

/* The header is the first line that has the first wanted column among others. */
static bool try_header(reader *r, pf_error *error) {
    for (const char *separator = ",;\t|"; *separator && !r->separator; separator++)
        if (pf_csv_split(&r->line, r->line.text, *separator, &r->row) &&
            filled_width(&r->row) > 1 && place_of(&r->row, r->columns[0], 0) >= 0)
            r->separator = *separator;
    if (!r->separator) return true;
    r->width = filled_width(&r->row);
    for (int i = 0; r->columns[i]; i++) {
        r->places[i] = place_of(&r->row, r->columns[i], 0);
        if (r->places[i] < 0)
            return pf_fail(error, PF_ERROR_INPUT, "the column %s is missing", r->columns[i]);
        if (place_of(&r->row, r->columns[i], r->places[i] + 1) >= 0)
            return pf_fail(error, PF_ERROR_INPUT, "the column %s stands twice", r->columns[i]);
    }
    return true;
}

static bool read_numbers(reader *r, double *values, pf_error *error) {
    if (r->row.count < r->width || filled_width(&r->row) > r->width)
        return pf_fail(error, PF_ERROR_INPUT, "this row has %d cells, and the header %d",
                       filled_width(&r->row), r->width);
    pf_decimal_marks marks = {0};
    for (int i = 0; r->columns[i]; i++) {
        const pf_csv_cell cell = r->row.cells[r->places[i]];
        if (!pf_csv_number(&r->line, cell, r->columns[i], &marks, &values[i]) ||
            !isfinite(values[i]))
            return pf_fail(error, PF_ERROR_INPUT, "column %s: expected a number, found \"%s\"",
                           r->columns[i], pf_excerpt_of(cell.text, cell.length).text);
    }
    return true;
}

static bool read_line(reader *r, pf_row_visitor *visit, void *context, pf_error *error) {
    if (!r->separator) return try_header(r, error);
    if (!pf_csv_split(&r->line, r->line.text, r->separator, &r->row))
        return pf_fail(error, PF_ERROR_INPUT, "a quote is misplaced, or the row is too long");
    if (pf_csv_is_blank(&r->row) || place_of(&r->row, r->columns[0], 0) >= 0) return true;
    double values[PF_MOST_WANTED_COLUMNS];
    if (!read_numbers(r, values, error)) return !strchr(r->line.text, '\n');
    return visit(context, values, error);
}

static bool read_lines(FILE *stream, const char *path, const char *const *columns,
                       pf_row_visitor *visit, void *context, pf_error *error) {
    pf_error unused;
    reader r = {.columns = columns, .line = {.name = path, .error = &unused}};
    size_t capacity = 0;
    long long line = 0;
    bool ok = true;
    for (; ok && getline(&r.line.text, &capacity, stream) >= 0; line++)
        ok = read_line(&r, visit, context, error);
    if (!ok)
        pf_error_prefix(error, "%s:%lld", path, line);
    else if (!feof(stream))
        ok = pf_fail(error, PF_ERROR_IO, "cannot read %s: %s", path, strerror(errno));
    else if (!r.separator)
        ok =
            pf_fail(error, PF_ERROR_INPUT, "%s has no header with the column %s", path, columns[0]);
    free(r.line.text);
    return ok;
}

bool pf_read_table(const char *folder, const char *name, const char *const *columns,
                   pf_row_visitor *visit, void *context, pf_error *error) {
    pf_path path;
    if (!pf_path_join(&path, folder, name, error)) return false;
    struct stat found;
    const bool large = stat(path.text, &found) == 0 && found.st_size > MOST_DECODED_BYTES / 2;
    pf_document whole = {.name = path.text, .error = error};
    if (!large && !pf_document_read(&whole, MOST_DECODED_BYTES)) return false;
    FILE *stream = large ? fopen(path.text, "rb") : fmemopen(whole.text, strlen(whole.text), "r");
    const locale_t previous = pf_enter_c_locale();
    const bool ok =
        stream ? read_lines(stream, path.text, columns, visit, context, error)
               : pf_fail(error, PF_ERROR_INPUT, "cannot read %s: %s", path.text, strerror(errno));
    pf_leave_c_locale(previous);
    if (stream) fclose(stream);
    pf_document_destroy(&whole);
    return ok;
}
