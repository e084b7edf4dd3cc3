#include "host/geometry/shape/mesh.h"

#include "host/geometry/shape/groups.h"

/* The midpoints of a triangle's edges integrate quadratics exactly. */
pf_moments pf_mesh_moments(const pf_mesh *mesh) {
    pf_moments moments = {0};
    for (int t = 0; t < mesh->triangle_count; t++) {
        const pf_vec third = pf_scale(1.0 / 3, pf_mesh_triangle_area(mesh, t));
        for (int k = 0; k < 3; k++) {
            const pf_vec middle =
                pf_scale(0.5, pf_add(pf_mesh_corner(mesh, t, k), pf_mesh_corner(mesh, t, k + 1)));
            pf_moments_add(&moments, middle, third);
        }
    }
    return moments;
}

static void sum_shell_volumes(const pf_mesh *mesh, int *groups, double *volumes) {
    for (int t = 0; t < mesh->triangle_count; t++)
        for (int k = 1; k < 3; k++)
            pf_groups_join(groups, mesh->triangles[t][0], mesh->triangles[t][k]);
    for (int t = 0; t < mesh->triangle_count; t++) {
        const int shell = pf_group_of(groups, mesh->triangles[t][0]);
        const pf_vec arm = pf_sub(pf_mesh_corner(mesh, t, 0), mesh->vertices[shell]);
        volumes[shell] += pf_dot(arm, pf_mesh_triangle_area(mesh, t)) / 3;
    }
}

bool pf_mesh_count_shells(const pf_mesh *mesh, int *solids, int *cavities, pf_error *error) {
    int *groups = pf_groups_create(mesh->vertex_count);
    double *volumes = calloc((size_t)mesh->vertex_count + 1, sizeof *volumes);
    const bool ok = groups && volumes;
    *solids = *cavities = 0;
    if (ok) sum_shell_volumes(mesh, groups, volumes);
    for (int v = 0; ok && v < mesh->vertex_count; v++) {
        *solids += volumes[v] > 0;
        *cavities += volumes[v] < 0;
    }
    free(groups);
    free(volumes);
    return ok || pf_fail_memory(error);
}
