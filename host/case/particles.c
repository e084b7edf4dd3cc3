#include "host/case/particles.h"

#include "host/case/materials.h"
#include "host/case/particle_arrays.h"
#include "host/case/particle_file.h"
#include "host/case/section.h"

static bool check_types(const pf_document *document, const cJSON *types, const pf_case *spec) {
    for (const cJSON *type = types ? types->child : NULL; type; type = type->next) {
        const cJSON *shape = pf_member(type, "shape");
        int index;
        if (!pf_section_read(document, type, &pf_type_section, NULL) ||
            (shape && !pf_find_shape(document, shape, spec, &index)) ||
            !pf_find_material(document, pf_member(type, "material"), spec, &index))
            return false;
    }
    return true;
}

static bool add_entry(pf_group_list *list, const pf_document *document, const cJSON *entry) {
    if (!pf_member(entry, "file")) return pf_groups_add(list, document, entry);
    pf_case_particles defaults;
    return pf_read_entry(list, document, entry, &defaults) &&
           check_types(document, pf_member(entry, "types"), list->spec) &&
           pf_groups_add_file(list, document, entry);
}

bool pf_read_particles(const pf_document *document, const pf_particle_arrays *arrays,
                       pf_case *spec) {
    const cJSON *entries = pf_member(document->root, "particles");
    pf_group_list list = {.spec = spec};
    if (entries && !pf_groups_reserve(&list, document, entries, cJSON_GetArraySize(entries)))
        return false;
    for (const cJSON *entry = entries ? entries->child : NULL; entry; entry = entry->next)
        if (!add_entry(&list, document, entry)) return false;
    if (arrays && !pf_groups_add_arrays(&list, document, arrays)) return false;
    return spec->fluid.present || list.particle_count > 0 ||
           pf_reject(document, pf_member_or_self(document->root, "particles"),
                     "there is nothing to simulate: the case has no \"fluid\" and no particles");
}
