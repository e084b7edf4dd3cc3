/* Numbers in a table, with a decimal point or a decimal comma. */
#include <stdlib.h>
#include <string.h>

#include "host/formats/csv.h"
#include "host/formats/text.h"

static const char digits[] = "0123456789";

/* Copies the cell with a plain minus sign. False if it is too long to be a number. */
static bool copy_number(pf_csv_cell cell, char *text, size_t size) {
    const bool typeset_minus = cell.length >= 3 && memcmp(cell.text, "\u2212", 3) == 0;
    const size_t skipped = typeset_minus ? 2 : 0;
    if (cell.length >= size) return false;
    memcpy(text, cell.text + skipped, cell.length - skipped);
    text[cell.length - skipped] = '\0';
    if (typeset_minus) text[0] = '-';
    return true;
}

/* One to three digits, the mark, and exactly three more. */
static bool may_be_thousands(const char *text, const char *mark) {
    text += *text == '-' || *text == '+';
    return mark > text && mark <= text + 3 && *text != '0' && strspn(mark + 1, digits) == 3 &&
           !mark[4];
}

static void note_mark(pf_decimal_marks *marks, pf_csv_cell cell, const char *text,
                      const char *mark) {
    pf_csv_cell *doubtful = *mark == ',' ? &marks->doubtful_comma : &marks->doubtful_point;
    bool *certain = *mark == ',' ? &marks->certain_comma : &marks->certain_point;
    if (!may_be_thousands(text, mark))
        *certain = true;
    else if (!doubtful->text)
        *doubtful = cell;
}

static bool copy_plain_number(pf_csv_cell cell, char *text, size_t size) {
    return copy_number(cell, text, size) && !text[strspn(text, "0123456789+-.,eE")];
}

bool pf_csv_looks_numeric(pf_csv_cell cell) {
    char text[128];
    return copy_plain_number(cell, text, sizeof text) && strpbrk(text, digits) &&
           strchr(text, ',') == strrchr(text, ',') && !(strchr(text, ',') && strchr(text, '.')) &&
           text[strlen(text) - 1] != ',';
}

bool pf_csv_number(const pf_document *document, pf_csv_cell cell, const char *column,
                   pf_decimal_marks *marks, double *number) {
    char text[128], *end = text;
    if (copy_plain_number(cell, text, sizeof text)) {
        char *mark = strpbrk(text, ".,");
        if (mark) {
            note_mark(marks, cell, text, mark);
            *mark = '.';
        }
        *number = strtod(text, &end);
    }
    if (end != text && !*end) return true;
    return pf_reject_cell(document, cell,
                          "column %s: expected a number with no unit or thousands separator, found "
                          "\"%s\"",
                          column, pf_excerpt_of(cell.text, cell.length).text);
}

static bool reject_doubtful(const pf_document *document, pf_csv_cell cell) {
    return pf_reject_cell(document, cell,
                          "\"%s\" may hold a decimal mark or a thousands separator. Save the file "
                          "without thousands separators, or with a fourth decimal",
                          pf_excerpt_of(cell.text, cell.length).text);
}

bool pf_csv_check_marks(const pf_document *document, const pf_decimal_marks *marks,
                        char separator) {
    const bool commas_decimal = marks->certain_comma && !marks->certain_point;
    /* Semicolons are what spreadsheets use where the comma is the decimal mark. */
    const bool points_decimal = !marks->certain_comma && (marks->certain_point || separator != ';');
    if (marks->doubtful_comma.text && !commas_decimal)
        return reject_doubtful(document, marks->doubtful_comma);
    return !marks->doubtful_point.text || points_decimal ||
           reject_doubtful(document, marks->doubtful_point);
}
