#include "host/formats/csv.h"

#include <stdlib.h>
#include <string.h>

/* The bytes of blank at one end of a cell: a space, a tab or a no-break space. */
static size_t blank_length(pf_csv_cell cell, bool at_end) {
    static const char *const blanks[] = {" ", "\t", "\u00a0", "\u202f"};
    for (size_t i = 0; i < sizeof blanks / sizeof *blanks; i++) {
        const size_t length = strlen(blanks[i]);
        if (length <= cell.length &&
            memcmp(at_end ? cell.text + cell.length - length : cell.text, blanks[i], length) == 0)
            return length;
    }
    return 0;
}

pf_csv_cell pf_csv_trim(pf_csv_cell cell) {
    for (size_t blank; (blank = blank_length(cell, false)) > 0; cell.length -= blank)
        cell.text += blank;
    for (size_t blank; (blank = blank_length(cell, true)) > 0;) cell.length -= blank;
    return cell;
}

static const char *skip_spaces(const char *at, char separator) {
    while ((*at == ' ' || *at == '\t') && (*at != separator || separator == ' ')) at++;
    return at;
}

static bool ends_cell(char next, char separator) {
    return !next || next == separator || next == '\n' || (separator == ' ' && next == '\t');
}

static bool read_quoted(const pf_document *document, const char **at, char separator,
                        pf_csv_cell *cell) {
    *cell = (pf_csv_cell){.text = *at + 1, .quoted = true};
    const char *quote = strchr(cell->text, '"');
    while (quote && quote[1] == '"') quote = strchr(quote + 2, '"');
    if (!quote) return pf_reject_cell(document, *cell, "this cell lacks its closing quote");
    cell->length = (size_t)(quote - cell->text);
    *at = separator == ' ' ? quote + 1 : skip_spaces(quote + 1, separator);
    return ends_cell(**at, separator) ||
           pf_reject_cell(document, *cell, "this cell goes on after its closing quote");
}

/* Leaves `at` on what ends the cell. */
static bool read_cell(const pf_document *document, const char **at, char separator,
                      pf_csv_cell *cell) {
    *at = skip_spaces(*at, separator);
    if (**at == '"') return read_quoted(document, at, separator, cell);
    *cell = (pf_csv_cell){.text = *at};
    while (!ends_cell(**at, separator)) ++*at;
    cell->length = (size_t)(*at - cell->text);
    return true;
}

bool pf_csv_split(const pf_document *document, const char *start, char separator, pf_csv_row *row) {
    row->count = 0;
    for (const char *at = start;; at++) {
        pf_csv_cell cell;
        if (!read_cell(document, &at, separator, &cell)) return false;
        cell = pf_csv_trim(cell);
        if (row->count < PF_MAX_CSV_COLUMNS)
            row->cells[row->count++] = cell;
        else if (cell.length > 0)
            return pf_reject_cell(document, cell, "this passes the limit of %d columns",
                                  PF_MAX_CSV_COLUMNS);
        const char *ahead = skip_spaces(at, separator);
        const bool ends =
            separator == ' ' ? !*ahead || *ahead == '\n' || *ahead == '#' : *at != separator;
        if (ends) {
            row->next = pf_next_line(at);
            return true;
        }
    }
}

const char *pf_next_line(const char *text) {
    text += strcspn(text, "\n");
    return text + (*text == '\n');
}

bool pf_csv_is_blank(const pf_csv_row *row) {
    const pf_csv_cell *first = row->cells;
    /* A spreadsheet's #N/A or #REF! is a failed formula, which must not pass as a comment. */
    if (first->text[0] == '#' && !first->quoted &&
        (first->length == 1 || strchr(" #", first->text[1])))
        return true;
    for (int i = 0; i < row->count; i++)
        if (row->cells[i].length > 0) return false;
    return true;
}

char *pf_csv_text(pf_csv_cell cell) {
    char *text = malloc(cell.length + 1);
    if (!text) return NULL;
    size_t length = 0;
    for (size_t i = 0; i < cell.length; i += cell.quoted && cell.text[i] == '"' ? 2 : 1)
        text[length++] = cell.text[i];
    text[length] = '\0';
    return text;
}
