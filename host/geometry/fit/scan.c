#include "host/geometry/fit/scan.h"

#include "host/formats/meshes/mesh_read.h"
#include "host/geometry/fit/mesh_repair.h"

#include <stdlib.h>
#include <string.h>

#include "host/geometry/shape/mesh.h"

enum { CELLS = 80 }; /* along each edge of the bounding box */

static double golden_fraction(int i) {
    return fmod(0.5 + i * (sqrt(5) - 1) / 2, 1);
}

static pf_vec corner_of(const pf_mesh *mesh, int triangle, int k) {
    return mesh->vertices[mesh->triangles[triangle][k]];
}

static void shift_and_scale(pf_mesh *mesh, pf_vec origin, double unit) {
    for (int v = 0; v < mesh->vertex_count; v++)
        mesh->vertices[v] = pf_scale(1 / unit, pf_sub(mesh->vertices[v], origin));
}

static void normalise(pf_scan *scan) {
    const pf_vec nearby = corner_of(&scan->mesh, 0, 0); /* moments about a far origin lose digits */
    shift_and_scale(&scan->mesh, nearby, 1);
    pf_moments moments = pf_mesh_moments(&scan->mesh);
    scan->centre = pf_add(nearby, pf_moments_centre(&moments));
    scan->radius = cbrt(3 * moments.volume / (4 * PF_PI));
    shift_and_scale(&scan->mesh, pf_moments_centre(&moments), scan->radius);
    moments = pf_mesh_moments(&scan->mesh);
    scan->volume = moments.volume;
    scan->area = moments.area;
    pf_principal_axes(pf_moments_inertia(&moments), &scan->principal_inertia,
                      &scan->principal_axes);
}

static void find_box(pf_scan *scan) {
    pf_vec low = pf_zero(), high = pf_zero();
    for (int i = 0; i < 3 * scan->mesh.triangle_count; i++) {
        const pf_vec p = pf_apply(scan->principal_axes, corner_of(&scan->mesh, i / 3, i % 3));
        low = pf_v(pf_min(low.x, p.x), pf_min(low.y, p.y), pf_min(low.z, p.z));
        high = pf_v(pf_max(high.x, p.x), pf_max(high.y, p.y), pf_max(high.z, p.z));
    }
    scan->extents = pf_sub(high, low);
    scan->corner = low;
}

/* Where column (i, j) has its first node, in cells. Irrational offsets keep the columns off the
   edges of the mesh, and keep flat faces from lining up with a layer of nodes. */
static pf_vec column_foot(int i, int j) {
    return pf_v(i + sqrt(0.24), j + sqrt(0.26), golden_fraction(i * CELLS + j));
}

static int cell_at(double coordinate) {
    return (int)pf_clamp(floor(coordinate), 0, CELLS - 1);
}

/* Records a step of the winding number in each column that passes through the triangle. */
static void rasterise(const pf_vec p[3], int *steps) {
    const int last_i = cell_at(pf_max(p[0].x, pf_max(p[1].x, p[2].x)));
    const int last_j = cell_at(pf_max(p[0].y, pf_max(p[1].y, p[2].y)));
    for (int i = cell_at(pf_min(p[0].x, pf_min(p[1].x, p[2].x))); i <= last_i; i++)
        for (int j = cell_at(pf_min(p[0].y, pf_min(p[1].y, p[2].y))); j <= last_j; j++) {
            const pf_vec foot = column_foot(i, j);
            const pf_vec a = pf_sub(p[0], foot), b = pf_sub(p[1], foot), c = pf_sub(p[2], foot);
            const double u = pf_cross(b, c).z, v = pf_cross(c, a).z, w = pf_cross(a, b).z;
            if (!(u * v > 0 && v * w > 0)) continue;
            const double above = ceil((u * a.z + v * b.z + w * c.z) / (u + v + w));
            if (above < CELLS) steps[(i * CELLS + j) * CELLS + cell_at(above)] += u < 0 ? 1 : -1;
        }
}

static void fill_interior(pf_scan *scan, int *steps) {
    find_box(scan);
    const pf_vec low = scan->corner, cell = pf_scale(1.0 / CELLS, scan->extents);
    for (int t = 0; t < scan->mesh.triangle_count; t++) {
        pf_vec p[3];
        for (int k = 0; k < 3; k++) {
            const pf_vec x =
                pf_sub(pf_apply(scan->principal_axes, corner_of(&scan->mesh, t, k)), low);
            p[k] = pf_v(x.x / cell.x, x.y / cell.y, x.z / cell.z);
        }
        rasterise(p, steps);
    }
    for (int column = 0; column < CELLS * CELLS; column++) {
        const pf_vec foot = column_foot(column / CELLS, column % CELLS);
        for (int k = 0, winding = 0; k < CELLS; k++) {
            winding += steps[column * CELLS + k];
            if (winding <= 0) continue;
            scan->filled[column * CELLS + k] = true;
            const pf_vec x = pf_v(foot.x * cell.x, foot.y * cell.y, (foot.z + k) * cell.z);
            scan->interior[scan->interior_count++] =
                pf_apply_transposed(scan->principal_axes, pf_add(low, x));
        }
    }
}

bool pf_scan_nearest_node(const pf_scan *scan, pf_vec *x) {
    const pf_vec cell = pf_scale(1.0 / CELLS, scan->extents), from = pf_sub(*x, scan->corner),
                 place = pf_v(from.x / cell.x, from.y / cell.y, from.z / cell.z);
    bool inside = false;
    if (pf_min(place.x, pf_min(place.y, place.z)) >= 0 &&
        pf_max(place.x, pf_max(place.y, place.z)) < CELLS) {
        const int i = (int)place.x, j = (int)place.y, k = (int)place.z;
        const pf_vec foot = column_foot(i, j);
        *x = pf_add(scan->corner, pf_v(foot.x * cell.x, foot.y * cell.y, (foot.z + k) * cell.z));
        inside = scan->filled[(i * CELLS + j) * CELLS + k];
    }
    *x = pf_apply_transposed(scan->principal_axes, *x);
    return inside;
}

bool pf_scan_create(pf_scan *scan, const pf_mesh *closed, pf_error *error) {
    enum { NODES = CELLS * CELLS * CELLS, FEWEST_INSIDE = NODES / 200 };
    const size_t vertex_bytes = closed->vertex_count * sizeof *closed->vertices;
    const size_t triangle_bytes = closed->triangle_count * sizeof *closed->triangles;
    *scan = (pf_scan){.mesh = *closed, .interior = calloc(NODES, sizeof *scan->interior)};
    scan->mesh.vertices = malloc(vertex_bytes);
    scan->mesh.triangles = malloc(triangle_bytes);
    scan->filled = calloc(NODES, sizeof *scan->filled);
    int *steps = calloc(NODES, sizeof *steps);
    bool ok =
        (steps && scan->filled && scan->interior && scan->mesh.vertices && scan->mesh.triangles) ||
        pf_fail_memory(error);
    if (ok) {
        memcpy(scan->mesh.vertices, closed->vertices, vertex_bytes);
        memcpy(scan->mesh.triangles, closed->triangles, triangle_bytes);
        normalise(scan);
        fill_interior(scan, steps);
        ok = scan->interior_count >= FEWEST_INSIDE ||
             pf_fail(error, PF_ERROR_INPUT,
                     "the body is too thin to fit: it fills %.2g%% of its box",
                     100.0 * scan->interior_count / NODES);
    }
    free(steps);
    if (!ok) pf_scan_destroy(scan);
    return ok;
}

bool pf_scan_load(pf_scan *scan, const char *path, pf_warnings *warnings, pf_error *error) {
    pf_mesh mesh;
    if (!pf_mesh_read(path, &mesh, error)) return false;
    const bool ok = pf_mesh_repair(&mesh, warnings, error) && pf_scan_create(scan, &mesh, error);
    pf_mesh_destroy(&mesh);
    if (!ok) pf_error_prefix(error, "%s", path);
    return ok;
}

void pf_scan_destroy(pf_scan *scan) {
    pf_mesh_destroy(&scan->mesh);
    free(scan->interior);
    free(scan->filled);
    *scan = (pf_scan){0};
}

void pf_scan_scatter(const pf_scan *scan, int count, pf_vec *points) {
    const pf_mesh *mesh = &scan->mesh;
    double passed = 0;
    for (int t = 0, i = 0; t < mesh->triangle_count; t++) {
        const double share = pf_norm(pf_mesh_triangle_area(mesh, t)) / scan->area * count;
        for (; i < count && i + 0.5 < passed + share; i++) {
            const double out = sqrt((i + 0.5 - passed) / share), across = golden_fraction(i);
            const pf_vec base = pf_add_scaled(pf_scale(1 - across, corner_of(mesh, t, 1)), across,
                                              corner_of(mesh, t, 2));
            points[i] = pf_add_scaled(pf_scale(1 - out, corner_of(mesh, t, 0)), out, base);
        }
        passed += share;
    }
}

bool pf_pick_spread(const pf_vec *pool, int pool_count, pf_vec *picked, int count,
                    pf_error *error) {
    double *gaps = malloc(pool_count * sizeof *gaps);
    if (!gaps) return pf_fail_memory(error);
    for (int i = 0; i < pool_count; i++) gaps[i] = INFINITY;
    for (int n = 0, farthest = 0; n < count; n++) {
        picked[n] = pool[farthest];
        double widest = -1;
        for (int i = 0; i < pool_count; i++) {
            const pf_vec d = pf_sub(pool[i], picked[n]);
            gaps[i] = pf_min(gaps[i], pf_dot(d, d));
            if (gaps[i] <= widest) continue;
            widest = gaps[i];
            farthest = i;
        }
    }
    free(gaps);
    return true;
}

bool pf_scan_sample_surface(const pf_scan *scan, int count, pf_vec *samples, pf_error *error) {
    const int pool_count = 8 * count;
    pf_vec *pool = calloc(pool_count, sizeof *pool);
    if (!pool) return pf_fail_memory(error);
    pf_scan_scatter(scan, pool_count, pool);
    const bool ok = pf_pick_spread(pool, pool_count, samples, count, error);
    free(pool);
    return ok;
}

double pf_scan_overlap(const pf_scan *scan, const pf_shape *shape) {
    int shared = 0;
    for (int i = 0; i < scan->interior_count; i++)
        shared += pf_metaball_value(shape->points, shape->point_count,
                                    pf_sub(scan->interior[i], shape->centre)) > 1;
    const double intersection = scan->volume * shared / scan->interior_count;
    return pf_min(intersection / (scan->volume + shape->volume - intersection), 1);
}
