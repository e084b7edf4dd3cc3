/* Making, stepping, saving and destroying a simulation. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "host/api/handle.h"
#include "host/api/options.h"
#include "host/case/load.h"
#include "host/case/to_json.h"
#include "host/commands/run/last_checkpoint.h"
#include "host/solver/checkpoint/checkpoint.h"
#include "host/solver/model/collision.h"
#include "host/solver/sim/control.h"
#include "host/solver/sim/faults.h"
#include "host/solver/sim/particles.h"
#include "host/solver/sim/simulation.h"

const char *pf_version(void) {
    return PF_VERSION;
}

typedef enum { FROM_TEXT, FROM_CASE_FILE, FROM_CHECKPOINT } origin;

/* `in` must be closed in any case. */
static bool open_checkpoint(pf_archive *in, const char *path, pf_warnings *warnings,
                            pf_error *error) {
    struct stat found;
    if (stat(path, &found) != 0 || !S_ISDIR(found.st_mode))
        return pf_archive_open(in, path, error) && pf_archive_verify(in, error);
    pf_error damage = {0};
    if (!pf_open_last_checkpoint(in, path, &damage, error)) return false;
    if (damage.status != PF_OK) pf_warn(warnings, "%s. The one before it is taken", damage.message);
    return true;
}

static bool restore(pf_simulation *made, const char *path, const pf_checked_options *options,
                    pf_error *error) {
    if (options->reading.setting_count || options->reading.particles)
        return pf_fail(error, PF_ERROR_INPUT,
                       "the case of a checkpoint takes no settings or particles");
    pf_archive in = {0};
    pf_case spec;
    if (open_checkpoint(&in, path, &made->warnings, error) && pf_checkpoint_case(&in, &spec, error))
        made->sim = pf_sim_plan(&spec, &options->backend, &made->warnings, error);
    const bool ok = made->sim && pf_checkpoint_restore(&in, made->sim, &made->warnings, error);
    pf_archive_close(&in);
    return ok;
}

static bool start(pf_simulation *made, origin from, const char *source, const pf_options *given,
                  pf_error *error) {
    pf_checked_options options;
    if (!source) return pf_fail(error, PF_ERROR_INPUT, "the case or its path is NULL");
    if (!pf_check_options(&options, given, error)) return false;
    if (from == FROM_CHECKPOINT) return restore(made, source, &options, error);
    options.reading.warnings = &made->warnings;
    pf_case spec;
    if (from == FROM_TEXT ? pf_case_parse(&spec, source, strlen(source), &options.reading, error)
                          : pf_case_load(&spec, source, &options.reading, error))
        made->sim = pf_sim_create(&spec, &options.backend, &made->warnings, error);
    return made->sim != NULL;
}

static bool fill_texts(pf_simulation *made, pf_error *error) {
    const pf_case *spec = &made->sim->spec;
    for (int i = 0; i < PF_MAX_WARNINGS; i++) made->warning_texts[i] = made->warnings.text[i];
    made->case_json = pf_case_to_json_with_paths(spec);
    made->wall_names = calloc((size_t)PF_FACES + spec->wall_count, sizeof *made->wall_names);
    if (!made->case_json || !made->wall_names) return pf_fail_memory(error);
    for (int n = 0; n < PF_FACES + spec->wall_count; n++)
        made->wall_names[n] = pf_surface_name(spec, n);
    return true;
}

static pf_status make(pf_simulation **simulation, origin from, const char *source,
                      const pf_options *options, pf_error *error) {
    pf_error found;
    pf_simulation *made = calloc(1, sizeof *made);
    const bool ok = PF_GIVEN(simulation, &found) && (made || pf_fail_memory(&found)) &&
                    start(made, from, source, options, &found) && fill_texts(made, &found);
    if (!ok) pf_simulation_destroy(made);
    if (simulation) *simulation = ok ? made : NULL;
    return pf_hand_over(ok, &found, error);
}

pf_status pf_simulation_create(pf_simulation **simulation, const char *json,
                               const pf_options *options, pf_error *error) {
    return make(simulation, FROM_TEXT, json, options, error);
}

pf_status pf_simulation_load(pf_simulation **simulation, const char *case_path,
                             const pf_options *options, pf_error *error) {
    return make(simulation, FROM_CASE_FILE, case_path, options, error);
}

pf_status pf_simulation_restore(pf_simulation **simulation, const char *checkpoint_path,
                                const pf_options *options, pf_error *error) {
    return make(simulation, FROM_CHECKPOINT, checkpoint_path, options, error);
}

pf_status pf_simulation_save(pf_simulation *simulation, const char *checkpoint_path,
                             pf_error *error) {
    pf_error found;
    pf_archive_writer out = {0};
    const bool ok =
        PF_GIVEN(simulation, &found) && PF_GIVEN(checkpoint_path, &found) &&
        pf_archive_create(&out, checkpoint_path, pf_checkpoint_format(simulation->sim), &found) &&
        pf_checkpoint_save(&out, simulation->sim, &found) && pf_archive_commit(&out, NULL, &found);
    pf_archive_discard(&out);
    return pf_hand_over(ok, &found, error);
}

void pf_simulation_destroy(pf_simulation *simulation) {
    if (!simulation) return;
    pf_sim_destroy(simulation->sim);
    free(simulation->case_json);
    free(simulation->wall_names);
    free(simulation->touches);
    free(simulation);
}

static bool step(pf_simulation *simulation, int64_t steps, pf_error *error) {
    if (steps < 0 || steps > INT64_MAX - simulation->sim->monitor.step)
        return pf_fail(error, PF_ERROR_INPUT, "cannot take %lld steps", (long long)steps);
    if (steps) simulation->has_loads = simulation->has_touches = false;
    if (!pf_sim_advance_freely(simulation->sim, steps, &simulation->warnings, error)) return false;
    pf_sim_warn(simulation->sim, &simulation->warnings);
    return true;
}

pf_status pf_simulation_step(pf_simulation *simulation, int64_t steps, pf_error *error) {
    pf_error found;
    const bool ok = PF_GIVEN(simulation, &found) && step(simulation, steps, &found);
    return pf_hand_over(ok, &found, error);
}

static pf_info info_of(const pf_simulation *simulation, size_t size) {
    const pf_sim *sim = simulation->sim;
    const int32_t *cells = sim->model.world.lattice.size;
    const pf_vec corner = pf_sim_origin(sim);
    return (pf_info){.size = size,
                     .step = sim->monitor.step,
                     .end_step = sim->model.steps,
                     .time = pf_sim_time(sim),
                     .dt = sim->model.units.time,
                     .dx = sim->spec.fluid.present ? sim->model.units.length : 0,
                     .cells = {cells[0], cells[1], cells[2]},
                     .particle_count = pf_sim_present(sim),
                     .contact_failures = sim->monitor.contact_failures,
                     .backend = sim->device.backend->name,
                     .device = sim->device.backend->description,
                     .case_json = simulation->case_json,
                     .warnings = simulation->warning_texts,
                     .warning_count = (size_t)simulation->warnings.count,
                     .origin = {corner.x, corner.y, corner.z},
                     .collision = sim->spec.fluid.present ? pf_collision_name(&sim->spec) : "",
                     .wall_count = PF_FACES + sim->spec.wall_count,
                     .wall_names = simulation->wall_names};
}

pf_status pf_simulation_info(const pf_simulation *simulation, pf_info *info, pf_error *error) {
    pf_error found;
    const bool ok =
        PF_GIVEN(simulation, &found) && PF_GIVEN(info, &found) &&
        ((info->size >= PF_SIZE_UP_TO(pf_info, warning_count) && info->size <= PF_LARGEST_STRUCT) ||
         pf_fail(&found, PF_ERROR_INPUT, "start the info from PF_INFO_INIT"));
    if (ok) {
        const pf_info whole = info_of(simulation, info->size);
        memcpy(info, &whole, info->size < sizeof whole ? info->size : sizeof whole);
    }
    return pf_hand_over(ok, &found, error);
}
