#include "host/results/report/wall_motion.h"

#include "host/base/files.h"
#include "host/formats/meshes/mesh_read.h"
#include "host/solver/model/build.h"
#include "host/solver/model/schedule.h"
#include "host/solver/model/walls.h"
#include "host/solver/walls/assembly.h"
#include "kernels/walls/motion.h"

static bool read_meshes(const char *folder, pf_case *spec, pf_error *error) {
    pf_path path;
    for (pf_case_wall *wall = spec->walls; wall < spec->walls + spec->wall_count; wall++)
        if (wall->mesh && !wall->triangles.triangle_count &&
            !(pf_path_join(&path, folder, wall->mesh, error) &&
              pf_mesh_read(path.text, &wall->triangles, error)))
            return false;
    return true;
}

static bool build(pf_model *model, const char *folder, pf_case *spec, pf_error *error) {
    if (!pf_is_set(spec->time.dt)) return pf_fail(error, PF_ERROR_INPUT, "case.json lacks time.dt");
    if (!read_meshes(folder, spec, error) ||
        !pf_build_wall_forms(&model->apparatus, spec, NULL, error))
        return false;
    model->units = (pf_units){model->apparatus.unit, spec->time.dt, 1};
    pf_set_walls_going(model);
    return pf_build_schedule(model, error);
}

bool pf_wall_motion_open(pf_wall_motion *motion, const char *folder, pf_case *spec,
                         pf_warnings *warnings) {
    pf_error cause;
    *motion = (pf_wall_motion){.model = {.spec = spec}};
    if (build(&motion->model, folder, spec, &cause)) return true;
    pf_warn(warnings, "the walls are left out: %s", cause.message);
    pf_wall_motion_close(motion);
    return false;
}

void pf_wall_motion_close(pf_wall_motion *motion) {
    pf_model_destroy(&motion->model);
}

void pf_wall_motion_advance(pf_wall_motion *motion, double time) {
    const pf_model *model = &motion->model;
    const double dt = model->units.time;
    const int64_t last =
        (int64_t)pf_clamp(round(time / dt), (double)motion->step, ceil(model->spec->time.end / dt));
    pf_monitor monitor = {0};
    pf_world world = {
        .box = model->apparatus.box, .walls = model->apparatus.walls, .monitor = &monitor};
    world.schedule.courses = model->courses;
    world.schedule.rows = model->course_rows;
    for (int32_t index = 0; index < world.walls.count; index++) {
        monitor.step = world.walls.parts[index].steady ? last : motion->step;
        pf_move_walls(&world, index, 0);
        for (; monitor.step < last; monitor.step++) pf_move_walls(&world, index, 1);
    }
    motion->step = last;
}

bool pf_wall_changes(const pf_wall_motion *motion, int32_t index) {
    return !motion->model.apparatus.walls.parts[index].steady ||
           pf_is_set(motion->model.spec->walls[index].until);
}
