/* Finds the header of a particle file, and what each of its columns means. */
#ifndef PF_CASE_PARTICLE_HEADER_H
#define PF_CASE_PARTICLE_HEADER_H

#include "host/case/csv.h"

typedef struct {
    const char *name;
    const char *key; /* of a particle entry; NULL if the column sets none */
    int component;   /* of that key, if it is a vector */
} pf_column;

typedef struct {
    char separator;
    int width;                                    /* up to the last column with a name */
    const pf_column *columns[PF_MAX_CSV_COLUMNS]; /* NULL for one with no name */
    int time, diameter;                           /* indices of those columns, or -1 */
    pf_csv_row row;
} pf_particle_header;

/* Passes over a title or notes above the header. */
bool pf_particle_header_read(const pf_document *document, pf_particle_header *header);

/* The index of the named column, or -1. */
int pf_particle_header_find(const pf_particle_header *header, const char *name);

#endif
