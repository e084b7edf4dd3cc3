/* Marching tetrahedra, which is watertight for any topology, then smoothing along the surface. */
#include "host/geometry/shape/surface.h"

#include <stdlib.h>

#include "host/geometry/shape/grid.h"
#include "host/geometry/shape/mesh.h"

enum { SMOOTHING_PASSES = 6, MAX_REFINEMENTS = 4, INDEX_BITS = 20 };

/* Triangles for each square of the grid's spacing, averaged over the directions of the normal. */
static const double triangles_per_square = 9;

/* A corner of a triangle: the edge of the grid that it lies on, in the cell that found it. */
typedef struct {
    uint64_t edge;
    pf_grid_cell cell;
    int from, to, slot;
} cut;

typedef struct {
    int count, capacity;
    cut *items;
} cut_list;

/* The six right-handed tetrahedra around a cell's diagonal. Along each of their edges one corner's
   bits contain the other's. */
static const int tetrahedra[6][4] = {{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7},
                                     {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}};

static const int even_orders[12][4] = {{0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}, {1, 0, 3, 2},
                                       {1, 2, 0, 3}, {1, 3, 2, 0}, {2, 0, 1, 3}, {2, 1, 3, 0},
                                       {2, 3, 0, 1}, {3, 0, 2, 1}, {3, 1, 0, 2}, {3, 2, 1, 0}};

static void add_cut(cut_list *cuts, const pf_grid_cell *cell, int from, int to) {
    uint64_t edge = (uint64_t)(from ^ to);
    for (int axis = 0; axis < 3; axis++) {
        const int index = pf_corner_index(cell, from & to, axis) + (1 << (INDEX_BITS - 1));
        edge = edge << INDEX_BITS | (uint64_t)index;
    }
    cuts->items[cuts->count] = (cut){edge, *cell, from, to, cuts->count};
    cuts->count++;
}

/* Reorders the corners, keeping their handedness, until they match one of three patterns. */
static void cut_tetrahedron(cut_list *cuts, const pf_grid_cell *cell, const int corners[4]) {
    static const struct {
        unsigned inside;
        int count, edges[6][2];
    } patterns[] = {{0x1, 3, {{0, 1}, {0, 2}, {0, 3}}},
                    {0xe, 3, {{0, 1}, {0, 3}, {0, 2}}},
                    {0x3, 6, {{0, 2}, {0, 3}, {1, 3}, {0, 2}, {1, 3}, {1, 2}}}};
    for (int n = 0; n < 12; n++) {
        int corner[4];
        unsigned inside = 0;
        for (int k = 0; k < 4; k++) {
            corner[k] = corners[even_orders[n][k]];
            inside |= (unsigned)pf_corner_inside(cell, corner[k]) << k;
        }
        for (int p = 0; p < 3; p++) {
            if (patterns[p].inside != inside) continue;
            for (int k = 0; k < patterns[p].count; k++)
                add_cut(cuts, cell, corner[patterns[p].edges[k][0]],
                        corner[patterns[p].edges[k][1]]);
            return;
        }
    }
}

static bool cut_cell(const pf_grid_cell *cell, void *context) {
    enum { MOST_PER_CELL = 6 * 6 };
    cut_list *cuts = context;
    if (cuts->count + MOST_PER_CELL > cuts->capacity) {
        if (cuts->capacity > INT32_MAX / 4) return false;
        const int capacity = 2 * cuts->capacity + 1024;
        cut *grown = realloc(cuts->items, capacity * sizeof *grown);
        if (!grown) return false;
        cuts->items = grown;
        cuts->capacity = capacity;
    }
    for (int t = 0; t < 6; t++) cut_tetrahedron(cuts, cell, tetrahedra[t]);
    return true;
}

static int by_edge(const void *a, const void *b) {
    const uint64_t first = ((const cut *)a)->edge, second = ((const cut *)b)->edge;
    return (first > second) - (first < second);
}

/* Cuts on the same edge of the grid become one vertex. */
static bool join_cuts(pf_field field, cut_list *cuts, pf_mesh *mesh) {
    if (cuts->count == 0) return true;
    qsort(cuts->items, cuts->count, sizeof *cuts->items, by_edge);
    mesh->triangle_count = cuts->count / 3;
    mesh->triangles = calloc(mesh->triangle_count, sizeof *mesh->triangles);
    /* At least three triangles meet at each vertex. */
    mesh->vertices = calloc(mesh->triangle_count, sizeof *mesh->vertices);
    if (!mesh->triangles || !mesh->vertices) return false;
    for (int i = 0; i < cuts->count; i++) {
        const cut *c = &cuts->items[i];
        if (i == 0 || c->edge != c[-1].edge)
            mesh->vertices[mesh->vertex_count++] =
                pf_grid_crossing(field, &c->cell, c->from, c->to);
        mesh->triangles[c->slot / 3][c->slot % 3] = mesh->vertex_count - 1;
    }
    return true;
}

static bool march(pf_field field, double spacing, pf_mesh *mesh, pf_error *error) {
    cut_list cuts = {0};
    const bool ok = pf_grid_walk(field, spacing, cut_cell, &cuts) && join_cuts(field, &cuts, mesh);
    free(cuts.items);
    return ok || pf_fail_memory(error);
}

typedef struct {
    pf_vec sum;
    int count;
} neighbourhood;

/* Moves a vertex half way to `target` along the surface, unless the surface turns sharply there. */
static pf_vec slide(pf_field field, pf_vec vertex, pf_vec target) {
    const double least_alignment = 0.9;
    const pf_vec normal = pf_unit(pf_field_slope(field, vertex).gradient);
    const pf_vec pull = pf_scale(0.5, pf_sub(target, vertex));
    pf_vec moved = pf_add(vertex, pf_add_scaled(pull, -pf_dot(pull, normal), normal));
    if (!pf_field_project(field, &moved, pf_norm(pull))) return vertex;
    const pf_vec new_normal = pf_unit(pf_field_slope(field, moved).gradient);
    return pf_dot(normal, new_normal) > least_alignment ? moved : vertex;
}

/* Opens up the slivers that marching leaves near the nodes of the grid. */
static bool smooth(pf_field field, pf_mesh *mesh, pf_error *error) {
    neighbourhood *around = calloc((size_t)mesh->vertex_count + 1, sizeof *around);
    if (!around) return pf_fail_memory(error);
    for (int pass = 0; pass < SMOOTHING_PASSES; pass++) {
        for (int t = 0; t < mesh->triangle_count; t++)
            for (int k = 0; k < 3; k++) {
                neighbourhood *n = &around[mesh->triangles[t][k]];
                n->sum = pf_add(n->sum, mesh->vertices[mesh->triangles[t][(k + 1) % 3]]);
                n->count++;
            }
        for (int v = 0; v < mesh->vertex_count; v++) {
            const pf_vec mean = pf_scale(1.0 / around[v].count, around[v].sum);
            mesh->vertices[v] = slide(field, mesh->vertices[v], mean);
            around[v] = (neighbourhood){0};
        }
    }
    free(around);
    return true;
}

/* A grid that steps over a neck gives a mesh in pieces, so a finer one is tried. */
static bool march_in_one_piece(pf_field field, double spacing, pf_mesh *mesh, pf_error *error) {
    for (int refinement = 0;; refinement++) {
        int solids = 0, cavities = 0;
        if (!march(field, spacing * pow(0.8, refinement), mesh, error) ||
            !pf_mesh_count_shells(mesh, &solids, &cavities, error))
            return false;
        if (solids == 1 || (solids > 1 && refinement >= MAX_REFINEMENTS)) return true;
        pf_mesh_destroy(mesh);
    }
}

bool pf_mesh_of_field(pf_field field, double area, double volume, int triangles, pf_mesh *mesh,
                      pf_error *error) {
    const double wanted = sqrt(triangles_per_square * area / pf_max(triangles, 1));
    const double coarsest = 4 * volume / area; /* the diameter of a rod */
    *mesh = (pf_mesh){0};
    if (march_in_one_piece(field, pf_min(wanted, coarsest), mesh, error) &&
        smooth(field, mesh, error))
        return true;
    pf_mesh_destroy(mesh);
    return false;
}
