#include "host/results/output/profiles.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/files.h"
#include "host/base/numbers.h"
#include "host/formats/csv.h"
#include "host/results/output/folder.h"
#include "host/solver/sim/profile.h"

/* The endings of a member's columns. */
static const char *const scalar[] = {"", NULL}, *const vector[] = {"x", "y", "z", NULL},
                         *const symmetric[] = {"_xx", "_yy", "_zz", "_xy", "_yz", "_xz", NULL},
                         *const tensor[] = {"_xx", "_xy", "_xz", "_yx", "_yy",
                                            "_yz", "_zx", "_zy", "_zz", NULL};

typedef struct {
    const char *name;
    size_t offset;
    const char *const *endings;
    bool of_particles;
} quantity;

#define MEMBER(name) #name, offsetof(pf_layer, name)

static const quantity quantities[] = {{MEMBER(position), scalar, true},
                                      {MEMBER(solid_fraction), scalar, true},
                                      {MEMBER(u), vector, false},
                                      {MEMBER(v), vector, true},
                                      {MEMBER(reynolds), symmetric, false},
                                      {MEMBER(fluid_stress), tensor, false},
                                      {MEMBER(contact_stress), tensor, true},
                                      {MEMBER(kinetic_stress), tensor, false},
                                      {MEMBER(total_stress), tensor, false},
                                      {MEMBER(pressure), scalar, false},
                                      {MEMBER(fluid_fraction), scalar, false},
                                      {MEMBER(coordination), scalar, true},
                                      {MEMBER(temperature), scalar, true},
                                      {MEMBER(long_axis), symmetric, true},
                                      {MEMBER(short_axis), symmetric, true},
                                      {"q", offsetof(pf_layer, transport), vector, true},
                                      {NULL}};

/* The letters of an ending count in base 3. */
static double component(const pf_layer *layer, const quantity *what, const char *ending) {
    size_t index = 0;
    for (ending += *ending == '_'; *ending; ending++) index = 3 * index + (size_t)(*ending - 'x');
    double value;
    memcpy(&value, (const char *)layer + what->offset + index * sizeof value, sizeof value);
    return value;
}

/* The header if there is no `layer`. A group's row goes on from its name. */
static void put_row(FILE *stream, const pf_layer *layer, bool of_group) {
    for (const quantity *what = quantities; what->name; what++)
        for (const char *const *ending = what->endings; *ending; ending++) {
            if (of_group && !what->of_particles) continue;
            const char *comma = of_group || what > quantities ? "," : "";
            if (!layer)
                fprintf(stream, "%s%s%s", comma, what->name, *ending);
            else if (what == quantities)
                fprintf(stream, "%s%.15g", comma, layer->position);
            else
                pf_csv_write_number(stream, component(layer, what, *ending));
        }
    fputc('\n', stream);
}

/* NULL if no particle of the case belongs to the group. */
static const char *name_of_group(const pf_case *spec, bool by_shape, int group) {
    for (const pf_case_particles *entry = spec->groups; entry < spec->groups + spec->group_count;
         entry++)
        if (entry->count && (by_shape ? entry->shape : entry->material) == group)
            return by_shape                  ? spec->shapes[group].name
                   : group == PF_NO_MATERIAL ? "(none)"
                                             : pf_material_name(spec, group);
    return NULL;
}

static void put_groups(FILE *stream, const pf_sim *sim, const pf_layer *layers) {
    const pf_sampling *plan = &sim->model.world.averages.plan;
    for (int group = 0; group < plan->groups; group++) {
        const char *name = name_of_group(&sim->spec, plan->by_shape, group);
        for (int32_t i = 0; name && i < plan->layers; i++) {
            pf_csv_write_text(stream, name, true);
            put_row(stream, &layers[(size_t)(group + 1) * plan->layers + i], true);
        }
    }
}

static bool write_table(const char *folder, const pf_sim *sim, const pf_layer *layers,
                        bool by_group, pf_error *error) {
    pf_path path;
    pf_new_file file;
    if (!pf_path_join(&path, folder, by_group ? PF_GROUP_PROFILES : PF_PROFILE, error) ||
        !pf_new_file_open(&file, path.text, error))
        return false;
    const locale_t previous = pf_enter_c_locale();
    if (by_group) fputs("group", file.stream);
    put_row(file.stream, NULL, by_group);
    if (by_group) put_groups(file.stream, sim, layers);
    for (int32_t i = 0; !by_group && i < sim->model.world.averages.plan.layers; i++)
        put_row(file.stream, &layers[i], false);
    pf_leave_c_locale(previous);
    return pf_new_file_commit(&file, false, error);
}

bool pf_write_profiles(const char *folder, pf_sim *sim, pf_vec *transport_rate, pf_error *error) {
    pf_layer *layers;
    const bool ok = pf_sim_read_profiles(sim, &layers, error) &&
                    write_table(folder, sim, layers, false, error) &&
                    (sim->spec.output.profile_by == PF_BY_NOTHING ||
                     write_table(folder, sim, layers, true, error));
    *transport_rate = pf_zero();
    for (int32_t i = 0; ok && i < sim->model.world.averages.plan.layers; i++)
        *transport_rate = pf_add(*transport_rate, layers[i].transport);
    free(layers);
    return ok;
}
