/* Reads a run's CSV tables row by row: at any size as written, and up to 32 MiB as a spreadsheet
   saves them again. */
#ifndef PF_RESULTS_HISTORY_TABLE_H
#define PF_RESULTS_HISTORY_TABLE_H

#include "host/base/error.h"

enum { PF_MOST_WANTED_COLUMNS = 96 };

/* Takes a row's numbers, in the order of the wanted columns. */
typedef bool pf_row_visitor(void *context, const double *values, pf_error *error);

/* `columns` ends with NULL. A last line that was cut short is left out. */
bool pf_read_table(const char *folder, const char *name, const char *const *columns,
                   pf_row_visitor *visit, void *context, pf_error *error);

typedef struct {
    const char *const *columns;
    bool has_gaps; /* a column after the first may be missing, and a cell empty or nan: all NAN */
    const char *name_column; /* one of text; may be NULL */
    const char **name;       /* holds its cell during each visit */
} pf_table_request;

bool pf_read_table_as(const char *folder, const char *name, pf_table_request request,
                      pf_row_visitor *visit, void *context, pf_error *error);

#endif
