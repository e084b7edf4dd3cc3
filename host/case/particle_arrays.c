#include "host/case/particle_arrays.h"

#include <stdio.h>

#include "host/case/keys.h"

#define ROW_NAME "row %zu of the particle arrays"

static bool check_diameter(const pf_particle_arrays *arrays, size_t row, pf_error *error) {
    return pf_in_range(&pf_positive, arrays->diameters[row]) ||
           pf_fail(error, PF_ERROR_INPUT, ROW_NAME ": the diameter is %g, and must be above 0", row,
                   arrays->diameters[row]);
}

bool pf_supply_sphere(const pf_document *document, const pf_particle_arrays *arrays) {
    cJSON *root = document->root;
    if (!arrays || !arrays->count || arrays->shapes || !arrays->diameters ||
        !cJSON_IsObject(root) || pf_member(root, "shapes"))
        return true;
    if (!check_diameter(arrays, 0, document->error)) return false;
    cJSON *shapes = cJSON_AddObjectToObject(root, "shapes");
    if (!cJSON_AddNumberToObject(cJSON_AddObjectToObject(shapes, "sphere"), "diameter",
                                 arrays->diameters[0]))
        return pf_fail_memory(document->error);
    pf_set_origin(shapes, root->valueint);
    return true;
}

/* These two leave the key out where there is no array. */
static bool add_numbers(const pf_document *entry, const char *key, const double *array, size_t row,
                        int width) {
    if (!array) return true;
    const double *numbers = array + row * width;
    for (int i = 0; i < width; i++)
        if (!isfinite(numbers[i]))
            return pf_fail(entry->error, PF_ERROR_INPUT, "%s: the %s is not finite", entry->name,
                           key);
    cJSON *node =
        width > 1 ? cJSON_CreateDoubleArray(numbers, width) : cJSON_CreateNumber(*numbers);
    if (!cJSON_AddItemToObjectCS(entry->root, key, node)) return pf_fail_memory(entry->error);
    pf_set_origin(node, 0);
    return true;
}

static bool add_text(const pf_document *entry, const char *key, const char *text) {
    return !text || cJSON_AddStringToObject(entry->root, key, text) || pf_fail_memory(entry->error);
}

static bool add_scale(const pf_document *entry, const pf_case *spec,
                      const pf_particle_arrays *arrays, size_t row) {
    const cJSON *name = pf_member(entry->root, "shape");
    int shape;
    if (!arrays->diameters || !name) return true;
    if (!check_diameter(arrays, row, entry->error) || !pf_find_shape(entry, name, spec, &shape))
        return false;
    const double scale = pf_tidy_scale(
        arrays->diameters[row] / (2 * pf_shape_equivalent_radius(&spec->shapes[shape].shape)));
    return add_numbers(entry, "scale", &scale, 0, 1);
}

static bool fill_entry(const pf_document *entry, const pf_case *spec,
                       const pf_particle_arrays *arrays, size_t row) {
    return add_text(entry, "shape", arrays->shapes ? arrays->shapes[row] : spec->shapes[0].name) &&
           add_text(entry, "material", arrays->materials ? arrays->materials[row] : NULL) &&
           add_text(entry, "motion",
                    arrays->prescribed && arrays->prescribed[row] ? "prescribed" : NULL) &&
           add_numbers(entry, "position", arrays->positions, row, 3) &&
           add_numbers(entry, "density", arrays->densities, row, 1) &&
           add_numbers(entry, "orientation", arrays->orientations, row, 4) &&
           add_numbers(entry, "velocity", arrays->velocities, row, 3) &&
           add_numbers(entry, "angular_velocity", arrays->angular_velocities, row, 3) &&
           add_scale(entry, spec, arrays, row);
}

static bool check_arrays(const pf_case *spec, const pf_particle_arrays *arrays, pf_error *error) {
    if (arrays->count > (size_t)(PF_MAX_ENTRIES - spec->group_count))
        return pf_fail(
            error, PF_ERROR_INPUT,
            "the particle arrays have %zu rows, and with the case's entries the limit is "
            "%d. Use \"count\" in the case for more, and then set their positions",
            arrays->count, PF_MAX_ENTRIES);
    if (!arrays->positions || !arrays->densities)
        return pf_fail(error, PF_ERROR_INPUT,
                       "the particle arrays need `positions` and `densities`");
    return arrays->shapes || spec->shape_count == 1 ||
           pf_fail(error, PF_ERROR_INPUT, "the case has %d shapes, so the particle arrays need %s",
                   spec->shape_count,
                   spec->shape_count ? "`shapes`" : "`diameters`, and the case no key \"shapes\"");
}

bool pf_groups_add_arrays(pf_group_list *list, const pf_document *document,
                          const pf_particle_arrays *arrays) {
    if (arrays->count == 0) return true;
    char name[64];
    pf_document entry = {.name = name, .reading = document->reading, .error = document->error};
    bool ok = check_arrays(list->spec, arrays, document->error);
    for (size_t row = 0; ok && row < arrays->count; row++) {
        snprintf(name, sizeof name, ROW_NAME, row);
        entry.root = cJSON_CreateObject();
        ok = (entry.root || pf_fail_memory(entry.error)) &&
             fill_entry(&entry, list->spec, arrays, row) && pf_groups_add(list, &entry, entry.root);
        pf_document_destroy(&entry);
    }
    return ok;
}
