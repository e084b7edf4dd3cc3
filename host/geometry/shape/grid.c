#include "host/geometry/shape/grid.h"

enum { BLOCK = 4 }; /* cells along the edge of a block whose nodes are evaluated together */
enum { SIDE = BLOCK + 1, NODES = SIDE * SIDE * SIDE };

typedef struct {
    pf_field field;
    double spacing;
    pf_cell_visitor *visit;
    void *context;
} grid_walk;

static pf_vec corner_position(const pf_grid_cell *cell, int corner) {
    return pf_scale(cell->spacing,
                    pf_v(pf_corner_index(cell, corner, 0), pf_corner_index(cell, corner, 1),
                         pf_corner_index(cell, corner, 2)));
}

pf_vec pf_grid_crossing(pf_field field, const pf_grid_cell *cell, int from, int to) {
    const pf_vec a = corner_position(cell, from), b = corner_position(cell, to);
    return pf_corner_inside(cell, from) ? pf_field_crossing(field, a, b)
                                        : pf_field_crossing(field, b, a);
}

/* Bounds M over a cube from each control point's nearest and farthest distance to it. */
static bool may_hold_surface(pf_field field, pf_vec centre, double half_edge) {
    double least = 0, most = 0;
    for (int i = 0; i < field.count; i++) {
        const pf_control_point *point = &field.points[i];
        double nearest = pf_squared_distance_floor(point), farthest = 0;
        for (int axis = 0; axis < 3; axis++) {
            const double offset = fabs(pf_at(pf_sub(point->centre, centre), axis));
            const double gap = pf_max(offset - half_edge, 0);
            nearest += gap * gap;
            farthest += (offset + half_edge) * (offset + half_edge);
        }
        least += point->weight / farthest;
        most += point->weight / nearest;
    }
    const double rounding = 1e-9;
    return least < 1 + rounding && most > 1 - rounding;
}

/* M at the nodes of a block. Squared distances are sums of one term an axis, and the loop over the
   nodes vectorises. Each node gets the same value in every block that it belongs to. */
static void evaluate_block(const grid_walk *walk, const int first[3], double values[NODES]) {
    for (int p = 0; p < walk->field.count; p++) {
        const pf_control_point *point = &walk->field.points[p];
        double along[3][SIDE], squared[NODES];
        for (int axis = 0; axis < 3; axis++)
            for (int i = 0; i < SIDE; i++) {
                const double d = walk->spacing * (first[axis] + i) - pf_at(point->centre, axis);
                along[axis][i] = d * d + pf_squared_distance_floor(point);
            }
        for (int i = 0; i < SIDE; i++)
            for (int j = 0; j < SIDE; j++)
                for (int k = 0; k < SIDE; k++)
                    squared[(i * SIDE + j) * SIDE + k] = along[0][i] + along[1][j] + along[2][k];
        for (int n = 0; n < NODES; n++) values[n] += point->weight / squared[n];
    }
}

static bool walk_block(const grid_walk *walk, int x, int y, int z) {
    double values[NODES] = {0};
    evaluate_block(walk, (const int[3]){x, y, z}, values);
    int inside_count = 0;
    for (int n = 0; n < NODES; n++) inside_count += values[n] > 1;
    if (inside_count == 0 || inside_count == NODES) return true;
    for (int n = 0; n < BLOCK * BLOCK * BLOCK; n++) {
        const int i = n / (BLOCK * BLOCK), j = n / BLOCK % BLOCK, k = n % BLOCK;
        pf_grid_cell cell = {.index = {x + i, y + j, z + k}, .spacing = walk->spacing};
        for (int c = 0; c < 8; c++) {
            const int node = ((i + (c & 1)) * SIDE + j + (c >> 1 & 1)) * SIDE + k + (c >> 2);
            cell.inside |= (unsigned)(values[node] > 1) << c;
        }
        if (cell.inside != 0 && cell.inside != 0xff && !walk->visit(&cell, walk->context))
            return false;
    }
    return true;
}

static bool walk_cube(const grid_walk *walk, int x, int y, int z, int cells) {
    const int half = cells / 2;
    const pf_vec centre = pf_scale(walk->spacing, pf_v(x + half, y + half, z + half));
    if (!may_hold_surface(walk->field, centre, half * walk->spacing)) return true;
    if (cells == BLOCK) return walk_block(walk, x, y, z);
    for (int c = 0; c < 8; c++)
        if (!walk_cube(walk, x + (c & 1) * half, y + (c >> 1 & 1) * half, z + (c >> 2) * half,
                       half))
            return false;
    return true;
}

/* No part of the body is farther than sqrt(sum K) from every control point. */
static double outer_bound(pf_field field) {
    double farthest = 0, total = 0;
    for (int i = 0; i < field.count; i++) {
        farthest = pf_max(farthest, pf_norm(field.points[i].centre));
        total += field.points[i].weight;
    }
    return farthest + sqrt(total);
}

bool pf_grid_walk(pf_field field, double spacing, pf_cell_visitor *visit, void *context) {
    const grid_walk walk = {field, spacing, visit, context};
    const double cells = outer_bound(field) / spacing + 1;
    int half = BLOCK;
    while (half < cells) half *= 2;
    return walk_cube(&walk, -half, -half, -half, 2 * half);
}
