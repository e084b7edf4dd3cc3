#include "host/case/load.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/numbers.h"
#include "host/case/courses.h"
#include "host/case/domain.h"
#include "host/case/follow.h"
#include "host/case/limits.h"
#include "host/case/materials.h"
#include "host/case/output.h"
#include "host/case/particle_arrays.h"
#include "host/case/particles.h"
#include "host/case/section.h"
#include "host/case/settings.h"
#include "host/case/shapes.h"
#include "host/case/unit_slips.h"
#include "host/case/walls.h"
#include "host/formats/file_kind.h"
#include "host/formats/json_parse.h"

static bool finish_fluid(const pf_document *document, pf_case_fluid *fluid) {
    const cJSON *node = pf_member(document->root, "fluid");
    const cJSON *dynamic = pf_member(node, "dynamic_viscosity");
    if (!node) memset(fluid, 0, sizeof *fluid);
    fluid->present = node != NULL;
    if (!dynamic) return true;
    fluid->kinematic_viscosity = dynamic->valuedouble / fluid->density;
    return pf_in_range(&pf_positive, fluid->kinematic_viscosity) ||
           pf_reject(document, dynamic, "this gives a kinematic viscosity of %g m2/s, out of range",
                     fluid->kinematic_viscosity);
}

static bool read_body_forces(const pf_document *document, pf_case *spec) {
    const cJSON *root = document->root;
    return pf_read_course(document, pf_member(root, "gravity"), spec, &spec->gravity,
                          &spec->gravity_course) &&
           pf_read_course(document, pf_member(pf_member(root, "fluid"), "acceleration"), spec,
                          &spec->fluid.acceleration, &spec->fluid.acceleration_course);
}

static bool check_collision(const pf_document *document, const pf_case *spec) {
    return spec->scheme != PF_SCHEME_PAPER || spec->fluid.collision != PF_COLLISION_REGULARISED ||
           pf_reject(document, pf_member(pf_member(document->root, "fluid"), "collision"),
                     "the paper's scheme has its own collision, BGK. Leave out this key or "
                     "\"scheme\"");
}

/* pf_section_read checks each key by itself. The stages after it check keys against each other. */
static bool read_case(pf_document *document, const pf_case_options *options, pf_case *spec) {
    if (!pf_json_parse(document) || !pf_apply_settings(document, options->setting_count) ||
        !pf_supply_sphere(document, options->particles) ||
        !pf_section_read(document, document->root, &pf_case_section, spec) ||
        !finish_fluid(document, &spec->fluid) || !read_body_forces(document, spec) ||
        !check_collision(document, spec) || !pf_read_materials(document, spec) ||
        !pf_check_domain(document, spec) || !pf_read_shapes(document, options, spec) ||
        !pf_read_particles(document, options->particles, spec) || !pf_read_walls(document, spec) ||
        !pf_check_contact_model(document, spec) || !pf_check_follow(document, spec) ||
        !pf_finish_output(document, spec))
        return false;
    if (!pf_member(pf_member(document->root, "contact"), "lubrication"))
        spec->contact.lubrication = spec->scheme != PF_SCHEME_PAPER;
    pf_warn_of_unit_slips(document, spec);
    return true;
}

/* Takes the document's text, and frees it. */
static bool read_text(pf_document *document, const pf_case_options *options, pf_case *out) {
    document->reading =
        (pf_reading){options->settings, options->folder, options->refuse_files, options->warnings};
    const locale_t previous = pf_enter_c_locale();
    const bool ok = read_case(document, options, out);
    pf_leave_c_locale(previous);
    pf_document_destroy(document);
    if (!ok) pf_case_destroy(out);
    return ok;
}

bool pf_case_load(pf_case *out, const char *path, const pf_case_options *options, pf_error *error) {
    memset(out, 0, sizeof *out);
    const pf_path folder = pf_folder_of(path);
    pf_case_options beside_case = options ? *options : (pf_case_options){0};
    beside_case.folder = folder.text;
    pf_document document = {.name = path, .error = error};
    const bool ok =
        pf_document_read(&document, PF_MAX_JSON_BYTES) && read_text(&document, &beside_case, out);
    if (!ok) pf_name_wrong_kind(path, PF_FILE_CASE, error);
    return ok;
}

bool pf_case_parse(pf_case *out, const char *text, size_t size, const pf_case_options *options,
                   pf_error *error) {
    memset(out, 0, sizeof *out);
    if (size > PF_MAX_JSON_BYTES)
        return pf_fail(error, PF_ERROR_INPUT, "the case is larger than the limit of %d MiB",
                       PF_MAX_JSON_BYTES >> 20);
    const pf_case_options none = {0};
    if (!options) options = &none;
    pf_document document = {.name = options->name ? options->name : "case", .error = error};
    return pf_text_decode(document.name, text, size, &document.text, error) &&
           read_text(&document, options, out);
}

void pf_case_destroy(pf_case *spec) {
    for (int i = 0; i < spec->shape_count; i++) pf_case_shape_destroy(&spec->shapes[i]);
    free(spec->shapes);
    free(spec->groups);
    for (int i = 0; i < spec->wall_count; i++) pf_case_wall_destroy(&spec->walls[i]);
    free(spec->walls);
    for (int i = 0; i < spec->material_count; i++) free(spec->materials[i].name);
    free(spec->materials);
    free(spec->courses);
    free(spec->course_rows);
    free(spec->contact.pairings);
    free(spec->output.probes.places);
    free(spec->description);
    memset(spec, 0, sizeof *spec);
}
