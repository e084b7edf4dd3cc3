#include "host/results/output/vtk.h"
#include "host/results/output/wall_surface.h"
#include "host/solver/sim/particles.h"

typedef enum { COUNT, POSITIONS, NUMBERS, VELOCITIES } pass;

/* Each triangle has corners of its own, so that a pass needs no memory. */
typedef struct {
    const pf_sim *sim;
    FILE *stream;
    bool still;
    pass writes;
    int32_t index;
    pf_wall_pose pose;
    long long triangles;
} writer;

static void put_triangle(void *context, pf_vec a, pf_vec b, pf_vec c) {
    writer *w = context;
    const pf_units units = w->sim->model.units;
    const pf_walls walls = pf_sim_walls(w->sim);
    const pf_vec corners[3] = {a, b, c};
    int32_t number = w->index;
    w->triangles += w->writes == COUNT;
    if (w->writes == NUMBERS) pf_put_words(w->stream, &number, 1);
    for (int k = 0; k < 3 && (w->writes == POSITIONS || w->writes == VELOCITIES); k++) {
        const pf_vec arm = pf_apply(w->pose.rotation, corners[k]);
        pf_float3 value = pf_narrow(
            w->writes == POSITIONS
                ? pf_scale(units.length, pf_add(w->pose.centre, arm))
                : pf_scale(pf_unit_speed(units), pf_velocity_of_wall(&walls, w->index, arm)));
        pf_put_words(w->stream, &value, 3);
    }
}

bool pf_looks_still(const pf_sim *sim, int32_t wall) {
    const pf_case_wall *stated = &sim->spec.walls[wall];
    return sim->model.apparatus.walls.parts[wall].steady && !pf_is_set(stated->until) &&
           !stated->velocity_course && !stated->angular_velocity_course;
}

static void put_walls(writer *w, pass writes) {
    const pf_apparatus *apparatus = &w->sim->model.apparatus;
    const pf_walls walls = pf_sim_walls(w->sim);
    w->writes = writes;
    for (w->index = 0; w->index < walls.count; w->index++) {
        if (!walls.states[w->index].present || pf_looks_still(w->sim, w->index) != w->still)
            continue;
        w->pose = pf_pose_in_box(&apparatus->box, &walls, w->index);
        pf_list_wall_triangles(apparatus, w->index, (pf_triangle_sink){put_triangle, w});
    }
}

bool pf_write_vtk_walls(const char *path, pf_sim *sim, bool still, pf_error *error) {
    pf_new_file file;
    if (!pf_sim_fetch_particles(sim, error)) return false;
    writer w = {.sim = sim, .still = still};
    put_walls(&w, COUNT);
    if (!pf_open_surfaces(&file, path, "walls", pf_sim_time(sim), 3 * w.triangles, w.triangles,
                          error))
        return false;
    w.stream = file.stream;
    put_walls(&w, POSITIONS);
    if (w.triangles > 0) {
        fprintf(w.stream, "\nPOLYGONS %lld %lld\n", w.triangles, 4 * w.triangles);
        for (int32_t t = 0; t < w.triangles; t++)
            pf_put_words(w.stream, (int32_t[]){3, 3 * t, 3 * t + 1, 3 * t + 2}, 4);
        fprintf(w.stream, "\nCELL_DATA %lld\nSCALARS wall int 1\nLOOKUP_TABLE default\n",
                w.triangles);
        put_walls(&w, NUMBERS);
        fprintf(w.stream, "\nPOINT_DATA %lld\nVECTORS velocity float\n", 3 * w.triangles);
        put_walls(&w, VELOCITIES);
    }
    fputc('\n', w.stream);
    return pf_new_file_commit(&file, false, error);
}
