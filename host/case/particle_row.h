/* Turns a row of a particle file into an entry like those of the case, so that the same table and
   checks serve both. */
#ifndef PF_CASE_PARTICLE_ROW_H
#define PF_CASE_PARTICLE_ROW_H

#include "host/case/case.h"
#include "host/formats/particles/particle_layout.h"

/* By kind of column. Starts as zeros; a cell that is not given has no length. */
typedef struct {
    pf_csv_cell cells[PF_USED_COLUMNS];
    double values[PF_USED_COLUMNS]; /* SI, without the offset */
} pf_particle_row;

/* Adds the cells of one of the layout's tables. */
bool pf_read_particle_row(const pf_particle_layout *layout, const pf_particle_header *header,
                          const pf_csv_row *row, pf_decimal_marks *marks, pf_particle_row *out);

/* Makes the entry the root of the layout's file. */
bool pf_make_row_entry(pf_particle_layout *layout, const pf_case *spec, const pf_particle_row *row);

/* Whether a column's text is the name of a shape, or of a material. */
bool pf_cell_names_shape(const pf_case *spec, pf_csv_cell cell);
bool pf_cell_names_material(const pf_case *spec, pf_csv_cell cell);

#endif
