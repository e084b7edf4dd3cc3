/* What each column of a table of particles means. */
#ifndef PF_FORMATS_PARTICLES_PARTICLE_HEADER_H
#define PF_FORMATS_PARTICLES_PARTICLE_HEADER_H

#include "host/formats/particles/column_names.h"

typedef struct {
    pf_csv_cell text; /* such as "x (mm)" */
    int origin;
} pf_heading;

typedef struct {
    const pf_document *document; /* that the origins are in: the file, or for `columns` the case */
    int count;
    pf_heading each[PF_MAX_CSV_COLUMNS];
} pf_headings;

typedef struct {
    pf_column_meaning meaning;
    double unit; /* in SI; 0 if none is stated */
    pf_excerpt name;
} pf_column;

typedef struct {
    int width;                   /* up to the last column with a name */
    int places[PF_USED_COLUMNS]; /* of each kind of column, or -1 */
    pf_column columns[PF_MAX_CSV_COLUMNS];
} pf_particle_header;

/* A row's cells. Between spaces, "#" is no heading, and "(m)" is part of the one before. */
void pf_headings_of_row(const pf_document *file, const pf_csv_row *row, char separator,
                        pf_headings *headings);

/* Those of the entry's "columns"; false if it has no such key. */
bool pf_headings_of_entry(const pf_document *document, const cJSON *entry, pf_headings *headings);

/* Names that a format implies, between single `separator`s and up to a line's end. */
void pf_headings_of_list(const pf_document *file, int origin, const char *list, char separator,
                         pf_headings *headings);

/* How much they look like a header. From PF_SURE_HEADER on, they have a whole position. */
enum { PF_SURE_HEADER = 3 * PF_MAX_CSV_COLUMNS };
int pf_header_score(const pf_headings *headings);

/* `entry` may name columns to ignore. Refuses any other that could matter and is not understood. */
bool pf_particle_header_read(const pf_headings *headings, const cJSON *entry,
                             pf_particle_header *header);

/* Sets a column's unit from a cell of `document`. */
bool pf_set_column_unit(const pf_document *document, int origin, pf_csv_cell unit,
                        pf_column *column);

/* The position needs all its columns, and so does an orientation. */
bool pf_check_header_complete(const pf_headings *headings, const pf_particle_header *header);

static inline bool pf_has_column(const pf_particle_header *header, pf_column_kind kind) {
    return header->places[kind] >= 0;
}

#endif
