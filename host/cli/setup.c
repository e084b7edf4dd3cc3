#include "host/cli/setup.h"

#include <stdio.h>

#include "host/case/load.h"
#include "host/commands/run/forecast.h"
#include "host/solver/model/collision.h"
#include "host/solver/sim/simulation.h"

bool pf_cli_load(pf_case *spec, const char *path, const pf_text_list *settings,
                 pf_warnings *warnings, pf_error *error) {
    const pf_case_options options = {
        .settings = settings->values, .setting_count = settings->count, .warnings = warnings};
    return pf_case_load(spec, path, &options, error);
}

pf_sim *pf_cli_plan(const char *path, const pf_text_list *settings,
                    const pf_backend_options *backend, pf_warnings *warnings, pf_error *error) {
    pf_case spec;
    if (!pf_cli_load(&spec, path, settings, warnings, error)) return NULL;
    return pf_sim_plan(&spec, backend, warnings, error);
}

static void describe_particles(const pf_model *model) {
    const pf_world *world = &model->world;
    const pf_scales *scales = &model->scales;
    double smallest = scales->particles > scales->first_particles
                          ? 2 * scales->smallest_radius / model->units.length
                          : INFINITY,
           volume = 0;
    for (int32_t id = 0; id < world->grains.count; id++) {
        smallest = pf_min(smallest, 2 * model->bodies[id].size);
        volume += 4 * PF_PI / 3 * pow(model->bodies[id].size, 3);
    }
    printf("particles  %d, %.3g%% solids", world->grains.count,
           100 * volume /
               (scales->passage.open_share * world->box.size.x * world->box.size.y *
                world->box.size.z));
    if (scales->particles > scales->first_particles)
        printf(", and %lld to be fed in", (long long)(scales->particles - scales->first_particles));
    if (world->lattice.cells) printf(", the smallest %.3g cells across", smallest);
    if (pf_is_set(model->spec->contact.collision_time))
        printf(", collisions of %.3g s", model->spec->contact.collision_time);
    if (world->grains.law.hertz) printf(", Hertz's contacts");
    if (model->spec->material_count)
        printf(", %d material%s", model->spec->material_count,
               model->spec->material_count > 1 ? "s" : "");
    printf("\n");
}

static void describe_wall(const pf_apparatus *apparatus, int32_t index) {
    const pf_case_wall *wall = &apparatus->spec->walls[index];
    const double speed = apparatus->top_speeds[index];
    printf("           %s: %s", wall->name, pf_wall_kind_name(wall->kind));
    if (wall->mesh) printf(" of %d triangles", wall->triangles.triangle_count);
    printf(", %s", wall->inside                            ? "open within"
                   : pf_is_sheet(&apparatus->walls, index) ? "a sheet"
                                                           : "solid");
    if (speed > 0)
        printf(", moving %sat up to %.3g m/s",
               apparatus->walls.parts[index].steady ? "along itself " : "", speed);
    if (pf_is_set(wall->until)) printf(", until %g s", wall->until);
    printf("\n");
}

static void describe_walls(const pf_apparatus *apparatus) {
    enum { MOST_LISTED = 8 };
    const int32_t count = apparatus->walls.count;
    printf("walls      %d, leaving about %.2g%% of the box open\n", count,
           pf_min(100 * apparatus->passage.open_share, 99));
    for (int32_t index = 0; index < count && index < MOST_LISTED; index++)
        describe_wall(apparatus, index);
    if (count > MOST_LISTED) printf("           and %d more\n", count - MOST_LISTED);
}

pf_size_text pf_cli_size(double bytes) {
    pf_size_text size;
    const bool large = bytes >= 1 << 30;
    snprintf(size.text, sizeof size.text, "%.1f %s", bytes / (large ? 1 << 30 : 1 << 20),
             large ? "GiB" : "MiB");
    return size;
}

static void describe_means(const pf_model *model) {
    const pf_sampling *plan = &model->world.averages.plan;
    if (!plan->interval) return;
    printf("\nmeans      of %lld samples, %g s apart",
           (long long)pf_samples_before(plan, model->steps),
           (double)plan->interval * model->units.time);
    if (plan->layers)
        printf(", with a profile of %d layers along %c", plan->layers, "xyz"[plan->axis]);
}

static void describe_disk(const pf_sim *sim) {
    const pf_disk_forecast disk = pf_forecast_disk(sim);
    printf("disk       about %s: %.0f snapshots %s, tables %s, checkpoints %s\n",
           pf_cli_size(disk.snapshot_bytes + disk.table_bytes + disk.checkpoint_bytes).text,
           disk.snapshots, pf_cli_size(disk.snapshot_bytes).text,
           pf_cli_size(disk.table_bytes).text, pf_cli_size(disk.checkpoint_bytes).text);
}

void pf_cli_describe(const pf_sim *sim) {
    const pf_model *model = &sim->model;
    const pf_lattice *lattice = &model->world.lattice;
    printf("backend    %s: %s\n", sim->device.backend->name, sim->device.backend->description);
    if (lattice->cells)
        printf("lattice    %d x %d x %d cells, %s scheme, tau %.4g, speeds up to about %.2g cells "
               "a step\n",
               lattice->size[0], lattice->size[1], lattice->size[2],
               model->world.coupling.paper ? "paper" : "default", model->tau,
               model->expected_speed / pf_unit_speed(model->units));
    if (lattice->cells)
        printf("collision  %s%s\n", pf_collision_name(model->spec),
               lattice->collision.regularised ? ", with the eddy and wall models" : "");
    if (model->spec->wall_count) describe_walls(&model->apparatus);
    if (model->scales.particles) describe_particles(model);
    printf("time       %lld steps of %g s", (long long)model->steps, model->units.time);
    if (model->world.grains.substeps > 1)
        printf(", %d sub-steps each in contact", model->world.grains.substeps);
    describe_means(model);
    printf("\nmemory     %.1f MiB%s\n", (double)pf_sim_memory(sim) / (1 << 20),
           sim->fed_count ? " before any is fed in" : "");
    describe_disk(sim);
}

pf_duration_text pf_cli_duration(double seconds) {
    pf_duration_text duration;
    const int whole = (int)pf_min(seconds + 0.5, 2e9);
    if (whole < 60)
        snprintf(duration.text, sizeof duration.text, "%.*f s", whole < 10, seconds);
    else if (whole < 3600)
        snprintf(duration.text, sizeof duration.text, "%d min %02d s", whole / 60, whole % 60);
    else
        snprintf(duration.text, sizeof duration.text, "%d h %02d min", whole / 3600,
                 whole / 60 % 60);
    return duration;
}
