/* The cells of a cubic grid that a metaball's surface cuts. A node lies at the origin. */
#ifndef PF_GEOMETRY_SHAPE_GRID_H
#define PF_GEOMETRY_SHAPE_GRID_H

#include "host/geometry/shape/field.h"

/* Corner c of a cell is offset by bit 0 of c along x, bit 1 along y and bit 2 along z. */
typedef struct {
    int index[3];    /* of corner 0 */
    unsigned inside; /* a bit for each corner */
    double spacing;
} pf_grid_cell;

static inline bool pf_corner_inside(const pf_grid_cell *cell, int corner) {
    return (cell->inside >> corner) & 1;
}
static inline int pf_corner_index(const pf_grid_cell *cell, int corner, int axis) {
    return cell->index[axis] + ((corner >> axis) & 1);
}

/* The point of the surface between two corners, one of which is inside. */
pf_vec pf_grid_crossing(pf_field field, const pf_grid_cell *cell, int from, int to);

/* Returns false to stop the walk. */
typedef bool pf_cell_visitor(const pf_grid_cell *cell, void *context);

/* Visits every cell with corners on both sides, at a cost in proportion to the surface. False if
   the visitor stopped it. */
bool pf_grid_walk(pf_field field, double spacing, pf_cell_visitor *visit, void *context);

#endif
