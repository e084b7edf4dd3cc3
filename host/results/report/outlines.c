/* A plane cuts each triangle in a segment from one edge to another, so the segments of a closed
   surface join into loops by their edges. */
#include <stdlib.h>

#include "host/base/buffer.h"
#include "host/results/report/snapshot.h"

typedef struct {
    uint64_t from, to; /* edges, each named by its two vertices */
    pf_vec start;
    bool traced;
} segment;

static bool cut_triangle(const pf_mesh *mesh, const int corners[3], pf_plane plane, segment *cut) {
    bool crosses = false;
    for (int k = 0; k < 3; k++) {
        const uint64_t a = corners[k], b = corners[(k + 1) % 3];
        const pf_vec p = mesh->vertices[a], q = mesh->vertices[b];
        const double before = pf_at(p, plane.normal) - plane.position,
                     after = pf_at(q, plane.normal) - plane.position;
        if ((before > 0) == (after > 0)) continue;
        crosses = true;
        *(after > 0 ? &cut->from : &cut->to) = a < b ? a << 32 | b : b << 32 | a;
        if (after > 0) cut->start = pf_add_scaled(p, before / (before - after), pf_sub(q, p));
    }
    cut->traced = false;
    return crosses;
}

static int by_first_edge(const void *first, const void *second) {
    const uint64_t a = ((const segment *)first)->from, b = ((const segment *)second)->from;
    return (a > b) - (a < b);
}

static void trace_loop(pf_buffer *path, segment *segments, size_t count, segment *at,
                       pf_plane plane, double unit) {
    double x = 0, y = 0;
    for (const segment *first = at; at && !at->traced;) {
        const double next_x = round(pf_at(at->start, plane.right) / unit),
                     next_y = round(pf_at(at->start, plane.up) / unit);
        if (at == first)
            pf_buffer_format(path, "M%.0f %.0fl0 0", next_x, next_y);
        else if (next_x != x || next_y != y)
            pf_buffer_format(path, " %.0f %.0f", next_x - x, next_y - y);
        x = next_x, y = next_y;
        at->traced = true;
        at = bsearch(&(segment){.from = at->to}, segments, count, sizeof *at, by_first_edge);
    }
    pf_buffer_add(path, "z");
}

char *pf_trace_outlines(const pf_mesh *mesh, const pf_case_domain *domain, pf_plane plane,
                        double unit) {
    segment *segments = calloc(mesh->triangle_count + 1, sizeof *segments);
    if (!segments) return NULL;
    pf_buffer path = {0};
    pf_buffer_add(&path, "");
    const int images = pf_wraps_around(domain, plane.normal);
    for (int image = -images; image <= images; image++) {
        pf_plane shifted = plane;
        shifted.position += image * pf_at(domain->size, plane.normal);
        size_t count = 0;
        for (int t = 0; t < mesh->triangle_count; t++)
            count += cut_triangle(mesh, mesh->triangles[t], shifted, &segments[count]);
        qsort(segments, count, sizeof *segments, by_first_edge);
        for (segment *at = segments; at < segments + count; at++)
            if (!at->traced) trace_loop(&path, segments, count, at, plane, unit);
    }
    free(segments);
    return pf_buffer_finish(&path);
}
