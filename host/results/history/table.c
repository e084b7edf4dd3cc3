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
    pf_table_request request;
    int places[PF_MOST_WANTED_COLUMNS], name_place, width;
    char separator; /* 0 until the header is found */
    pf_document line;
    pf_csv_row row;
} reader;

static bool reads(pf_csv_cell cell, const char *word) {
    return cell.length == strlen(word) && strncasecmp(cell.text, word, cell.length) == 0;
}

static int place_of(const pf_csv_row *row, const char *name, int from) {
    for (int i = from; i < row->count; i++)
        if (reads(row->cells[i], name)) return i;
    return -1;
}

static int filled_width(const pf_csv_row *row) {
    int width = row->count;
    while (width > 0 && row->cells[width - 1].length == 0) width--;
    return width;
}

static bool find_column(const reader *r, const char *name, bool needed, int *place,
                        pf_error *error) {
    *place = place_of(&r->row, name, 0);
    if (*place < 0)
        return !needed || pf_fail(error, PF_ERROR_INPUT, "the column %s is missing", name);
    return place_of(&r->row, name, *place + 1) < 0 ||
           pf_fail(error, PF_ERROR_INPUT, "the column %s stands twice", name);
}

/* The header is the first line that has the first wanted column among others. */
static bool try_header(reader *r, pf_error *error) {
    const pf_table_request *wanted = &r->request;
    for (const char *separator = ",;\t|"; *separator && !r->separator; separator++)
        if (pf_csv_split(&r->line, r->line.text, *separator, &r->row) &&
            filled_width(&r->row) > 1 && place_of(&r->row, wanted->columns[0], 0) >= 0)
            r->separator = *separator;
    if (!r->separator) return true;
    r->width = filled_width(&r->row);
    for (int i = 0; wanted->columns[i]; i++)
        if (!find_column(r, wanted->columns[i], !wanted->has_gaps, &r->places[i], error))
            return false;
    return !wanted->name_column || find_column(r, wanted->name_column, true, &r->name_place, error);
}

static bool is_gap(const reader *r, int column) {
    if (!r->request.has_gaps || column == 0) return false;
    if (r->places[column] < 0) return true;
    const pf_csv_cell cell = r->row.cells[r->places[column]];
    return cell.length == 0 || reads(cell, "nan") || reads(cell, "-nan");
}

static bool read_numbers(reader *r, double *values, pf_error *error) {
    if (r->row.count < r->width || filled_width(&r->row) > r->width)
        return pf_fail(error, PF_ERROR_INPUT, "this row has %d cells, and the header %d",
                       filled_width(&r->row), r->width);
    pf_decimal_marks marks = {0};
    const char *const *columns = r->request.columns;
    for (int i = 0; columns[i]; i++) {
        values[i] = NAN;
        if (is_gap(r, i)) continue;
        const pf_csv_cell cell = r->row.cells[r->places[i]];
        if (!pf_csv_number(&r->line, cell, columns[i], &marks, &values[i]) || !isfinite(values[i]))
            return pf_fail(error, PF_ERROR_INPUT, "column %s: expected a number, found \"%s\"",
                           columns[i], pf_excerpt_of(cell.text, cell.length).text);
    }
    return true;
}

static bool repeats_header(const reader *r) {
    return r->places[0] < r->row.count && reads(r->row.cells[r->places[0]], r->request.columns[0]);
}

/* Those within its quotes are a part of a name. */
static pf_csv_cell with_its_blanks(pf_csv_cell cell) {
    for (; cell.quoted && cell.text[-1] != '"'; cell.length++) cell.text--;
    while (cell.quoted && cell.text[cell.length] != '"') cell.length++;
    return cell;
}

static bool read_line(reader *r, pf_row_visitor *visit, void *context, pf_error *error) {
    if (!r->separator) return try_header(r, error);
    if (!pf_csv_split(&r->line, r->line.text, r->separator, &r->row))
        return pf_fail(error, PF_ERROR_INPUT, "a quote is misplaced, or the row is too long");
    if (pf_csv_is_blank(&r->row) || repeats_header(r)) return true;
    double values[PF_MOST_WANTED_COLUMNS];
    if (!read_numbers(r, values, error)) return !strchr(r->line.text, '\n');
    if (!r->request.name_column) return visit(context, values, error);
    char *name = pf_csv_text(with_its_blanks(r->row.cells[r->name_place]));
    *r->request.name = name ? pf_csv_name(name) : "";
    const bool ok = name ? visit(context, values, error) : pf_fail_memory(error);
    free(name);
    return ok;
}

static bool leaves_a_quote_open(const char *text) {
    bool open = false;
    for (; (text = strchr(text, '"')); text++) open = !open;
    return open;
}

/* A quoted name may hold line breaks, so its row goes on to the end of that line where it closes.
 */
static bool next_row(FILE *stream, reader *r, size_t *capacity) {
    enum { LONGEST_NAME = 128 };
    ssize_t length = getline(&r->line.text, capacity, stream);
    if (length < 0) return false;
    if (!r->separator || !r->request.name_column) return true;
    for (int i = 0; i < LONGEST_NAME && leaves_a_quote_open(r->line.text); i++) {
        char *more = NULL, *joined;
        size_t unused = 0;
        const bool found = getline(&more, &unused, stream) >= 0 &&
                           (length = asprintf(&joined, "%s%s", r->line.text, more)) >= 0;
        free(more);
        if (!found) break;
        free(r->line.text);
        r->line.text = joined;
        *capacity = (size_t)length + 1;
    }
    return true;
}

static bool read_lines(FILE *stream, const char *path, pf_table_request request,
                       pf_row_visitor *visit, void *context, pf_error *error) {
    pf_error unused;
    reader r = {.request = request, .line = {.name = path, .error = &unused}};
    size_t capacity = 0;
    long long line = 0;
    bool ok = true;
    for (; ok && next_row(stream, &r, &capacity); line++) ok = read_line(&r, visit, context, error);
    if (!ok)
        pf_error_prefix(error, "%s:%lld", path, line);
    else if (!feof(stream))
        ok = pf_fail(error, PF_ERROR_IO, "cannot read %s: %s", path, strerror(errno));
    else if (!r.separator)
        ok = pf_fail(error, PF_ERROR_INPUT, "%s has no header with the column %s", path,
                     request.columns[0]);
    free(r.line.text);
    return ok;
}

bool pf_read_table(const char *folder, const char *name, const char *const *columns,
                   pf_row_visitor *visit, void *context, pf_error *error) {
    return pf_read_table_as(folder, name, (pf_table_request){.columns = columns}, visit, context,
                            error);
}

bool pf_read_table_as(const char *folder, const char *name, pf_table_request request,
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
        stream ? read_lines(stream, path.text, request, visit, context, error)
               : pf_fail(error, PF_ERROR_INPUT, "cannot read %s: %s", path.text, strerror(errno));
    pf_leave_c_locale(previous);
    if (stream) fclose(stream);
    pf_document_destroy(&whole);
    return ok;
}
