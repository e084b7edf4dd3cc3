#include "host/output/summary.h"

#include <cJSON.h>
#include <stdlib.h>

#include "host/output/folder.h"
#include "host/util/numbers.h"

/* cJSON's own numbers follow the locale and may lose the last digit. */
static bool add_number(cJSON *object, const char *key, double value) {
    return cJSON_AddRawToObject(object, key,
                                isfinite(value) ? pf_exact_number(value).text : "null");
}

static bool add_figures(cJSON *root, const pf_sim *sim, double seconds) {
    const pf_world *world = &sim->model.world;
    const double steps = (double)sim->monitor.step;
    const struct {
        const char *key;
        double value;
    } figures[] = {{"cells", world->lattice.cells},
                   {"particles", world->grains.count},
                   {"steps", steps},
                   {"time", pf_sim_time(sim)},
                   {"dt", sim->spec.time.dt},
                   {"dem_dt", sim->spec.time.dem_dt},
                   {"tau", sim->spec.fluid.present ? sim->model.tau : NAN},
                   {"wall_seconds", seconds},
                   {"mlups", seconds > 0 ? world->lattice.cells * steps / seconds / 1e6 : 0},
                   {"contact_failures", sim->monitor.contact_failures}};
    bool ok = true;
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++)
        ok = ok && add_number(root, figures[i].key, figures[i].value);
    return ok;
}

static bool fill(cJSON *root, const pf_sim *sim, const pf_summary *summary) {
    if (!cJSON_AddStringToObject(root, "status", summary->status) ||
        (summary->message && !cJSON_AddStringToObject(root, "message", summary->message)) ||
        !cJSON_AddStringToObject(root, "version", PF_VERSION) ||
        !cJSON_AddStringToObject(root, "backend", sim->device.backend->name) ||
        !cJSON_AddStringToObject(root, "device", sim->device.backend->description) ||
        !add_figures(root, sim, summary->wall_seconds))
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
