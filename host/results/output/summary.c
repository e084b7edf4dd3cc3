#include "host/results/output/summary.h"

#include <cJSON.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/numbers.h"
#include "host/results/output/folder.h"
#include "host/solver/model/collision.h"
#include "host/solver/sim/feed.h"
#include "host/solver/sim/particles.h"
#include "host/solver/sim/sampling.h"
#include "host/solver/sim/turnover.h"

/* cJSON's own numbers follow the locale and may lose the last digit. */
static bool add_number(cJSON *object, const char *key, double value) {
    return cJSON_AddRawToObject(object, key,
                                isfinite(value) ? pf_exact_number(value).text : "null");
}

static bool add_figures(cJSON *root, const pf_sim *sim, const pf_summary *summary) {
    const pf_world *world = &sim->model.world;
    const double steps = (double)sim->monitor.step, seconds = summary->wall_seconds,
                 updates = world->lattice.cells * (steps - (double)summary->first_step);
    const struct {
        const char *key;
        double value;
    } figures[] = {{"cells", world->lattice.cells},
                   {"particles", pf_sim_present(sim)},
                   {"particles_inserted", (double)pf_inserted_particles(sim)},
                   {"particles_left", (double)(pf_inserted_particles(sim) - pf_sim_present(sim))},
                   {"particles_waiting", (double)pf_waiting_particles(sim)},
                   {"steps", steps},
                   {"first_step", (double)summary->first_step},
                   {"time", pf_sim_time(sim)},
                   {"dt", sim->spec.time.dt},
                   {"dem_dt", sim->spec.time.dem_dt},
                   {"tau", sim->spec.fluid.present ? sim->model.tau : NAN},
                   {"density_stray", sim->spec.fluid.present ? sim->monitor.density_stray : NAN},
                   {"wall_seconds", seconds},
                   {"mlups", seconds > 0 ? updates / seconds / 1e6 : 0},
                   {"contact_failures", sim->monitor.contact_failures}};
    bool ok = true;
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++)
        ok = ok && add_number(root, figures[i].key, figures[i].value);
    return ok;
}

static bool add_averages(cJSON *root, const pf_sim *sim, const pf_vec *transport_rate) {
    if (!sim->model.world.averages.plan.interval) return true;
    if (!add_number(root, "samples", (double)pf_sim_samples(sim))) return false;
    if (!transport_rate) return true;
    cJSON *list = cJSON_AddArrayToObject(root, "transport_rate");
    for (int axis = 0; list && axis < 3; axis++)
        if (!cJSON_AddItemToArray(
                list, cJSON_CreateRaw(pf_exact_number(pf_at(*transport_rate, axis)).text)))
            return false;
    return list != NULL;
}

static bool fill(cJSON *root, const pf_sim *sim, const pf_summary *summary) {
    if (!cJSON_AddStringToObject(root, "status", summary->status) ||
        (summary->message && !cJSON_AddStringToObject(root, "message", summary->message)) ||
        !cJSON_AddStringToObject(root, "version", PF_VERSION) ||
        !cJSON_AddStringToObject(root, "backend", sim->device.backend->name) ||
        !cJSON_AddStringToObject(root, "device", sim->device.backend->description) ||
        !(sim->spec.fluid.present
              ? cJSON_AddStringToObject(root, "collision", pf_collision_name(&sim->spec))
              : cJSON_AddNullToObject(root, "collision")) ||
        !add_figures(root, sim, summary) || !add_averages(root, sim, summary->transport_rate))
        return false;
    cJSON *warnings = cJSON_AddArrayToObject(root, "warnings");
    for (int i = 0; warnings && i < summary->warnings->count; i++)
        if (!cJSON_AddItemToArray(warnings, cJSON_CreateString(summary->warnings->text[i])))
            return false;
    return warnings != NULL;
}

bool pf_write_summary(const char *folder, const pf_sim *sim, const pf_summary *summary,
                      pf_error *error) {
    cJSON *root = cJSON_CreateObject();
    char *text = root && fill(root, sim, summary) ? cJSON_Print(root) : NULL;
    const bool ok = pf_write_text(folder, "summary.json", text, error);
    cJSON_free(text);
    cJSON_Delete(root);
    return ok;
}

int64_t pf_completed_steps(const char *folder) {
    pf_path path;
    pf_error absent;
    char *text;
    size_t size;
    if (!pf_path_join(&path, folder, "summary.json", &absent) ||
        !pf_read_file(path.text, 1 << 20, &text, &size, &absent))
        return -1;
    cJSON *root = cJSON_Parse(text);
    const char *status = cJSON_GetStringValue(cJSON_GetObjectItem(root, "status"));
    const double steps = cJSON_GetNumberValue(cJSON_GetObjectItem(root, "steps"));
    const bool completed = status && strcmp(status, "completed") == 0 && steps >= 0 && steps < 1e18;
    cJSON_Delete(root);
    free(text);
    return completed ? (int64_t)steps : -1;
}
