/* Rows, cells and numbers of a table as spreadsheets save it. */
#ifndef PF_FORMATS_CSV_H
#define PF_FORMATS_CSV_H

#include <stdio.h>

#include "host/formats/document.h"
#include "host/formats/limits.h"

/* A piece of the document's text, without the blanks and quotes around it. */
typedef struct {
    const char *text;
    size_t length;
    bool quoted; /* if so, "" in it stands for " */
} pf_csv_cell;

typedef struct {
    int count;
    pf_csv_cell cells[PF_MAX_CSV_COLUMNS];
    const char *next; /* the start of the next row */
} pf_csv_row;

/* Splits the row at `start`. Empty cells beyond the limit on columns are dropped. A space as the
   separator stands for any run of spaces and tabs, and then # starts a comment. */
bool pf_csv_split(const pf_document *document, const char *start, char separator, pf_csv_row *row);

/* The start of the next line, or the end of the text. */
const char *pf_next_line(const char *text);

/* Whether it is empty, or a comment that starts with #. */
bool pf_csv_is_blank(const pf_csv_row *row);

pf_csv_cell pf_csv_trim(pf_csv_cell cell);

/* For the caller to free; NULL when memory runs out. */
char *pf_csv_text(pf_csv_cell cell);

static inline int pf_csv_origin(const pf_document *document, pf_csv_cell cell) {
    return (int)(cell.text - document->text);
}

#define pf_reject_cell(document, cell, ...) \
    pf_reject_at(document, pf_csv_origin(document, cell), NULL, __VA_ARGS__)

/* What the numbers of a file have shown of its decimal mark. "2,500" and "2.500" may hold a
   thousands separator, so they are doubtful until another number settles it. Starts as zeros. */
typedef struct {
    bool certain_point, certain_comma;
    pf_csv_cell doubtful_point, doubtful_comma; /* the first of each */
} pf_decimal_marks;

bool pf_csv_looks_numeric(pf_csv_cell cell);

/* Reads either mark as the decimal one, in the C locale. `column` is for messages. */
bool pf_csv_number(const pf_document *document, pf_csv_cell cell, const char *column,
                   pf_decimal_marks *marks, double *number);

/* Once every number is read: fails if a doubtful one stayed so. */
bool pf_csv_check_marks(const pf_document *document, const pf_decimal_marks *marks, char separator);

/* Writes a comma, unless `first`, and then a cell. A name is quoted where a reader would else split
   it. One that a spreadsheet would run as a formula gets an apostrophe before it, and so does one
   that starts with an apostrophe. */
void pf_csv_write_text(FILE *stream, const char *text, bool first);

/* For a column that holds numbers too: a name that looks like one also gets the apostrophe. */
void pf_csv_write_name_among_numbers(FILE *stream, const char *name);

/* A comma and the number, with digits enough to read back exactly, in the C locale. */
void pf_csv_write_number(FILE *stream, double value);

/* The name that such a cell stands for, once its quotes are off. */
static inline const char *pf_csv_name(const char *text) {
    return text + (text[0] == '\'');
}

#endif
