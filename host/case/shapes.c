#include "host/case/shapes.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/numbers.h"
#include "host/case/limits.h"
#include "host/case/section.h"
#include "host/case/shape_cache.h"
#include "host/case/unit_slips.h"
#include "host/formats/file_kind.h"
#include "host/formats/json_parse.h"
#include "host/geometry/shape/pebble.h"

static bool build_sphere(pf_shape *shape, const pf_shape_source *source, pf_error *error) {
    const pf_control_point point = {pf_zero(), source->diameter * source->diameter / 4};
    return pf_shape_create(shape, &point, 1, error);
}

static bool build_from_diameter(pf_shape *shape, const pf_shape_source *source, pf_error *error) {
    const pf_pebble_form form = {source->diameter,
                                 pf_is_set(source->elongation) ? source->elongation : 1,
                                 pf_is_set(source->flatness) ? source->flatness : 1, source->seed};
    if (form.elongation < 1 || form.flatness < 1 || form.seed)
        return pf_pebble_from_form(shape, &form, error);
    return build_sphere(shape, source, error);
}

static bool build_from_axes(pf_shape *shape, const pf_shape_source *source, pf_error *error) {
    return pf_pebble_from_axes(shape, source->axes, error);
}

static bool build_metaball(pf_shape *shape, const pf_shape_source *source, pf_error *error) {
    return pf_shape_create(shape, source->points.points, source->points.count, error);
}

/* The ways to give a shape, by their keys. */
static const struct {
    const char *key;
    pf_shape_builder *build;
} forms[] = {
    {"diameter", build_from_diameter}, {"axes", build_from_axes}, {"points", build_metaball}};

static bool build(const pf_document *document, const pf_case_options *options, const cJSON *node,
                  pf_case_shape *out) {
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        const cJSON *given = pf_member(node, forms[i].key);
        if (!given) continue;
        pf_error cause;
        const bool rough = options->rough_shapes && forms[i].build == build_from_diameter;
        if (rough ? build_sphere(&out->shape, out->source, &cause)
                  : pf_shape_cache_build(options->shapes, forms[i].build, &out->shape, out->source,
                                         &cause))
            return true;
        out->shape = (pf_shape){0};
        if (cause.status == PF_ERROR_MEMORY) return pf_fail_memory(document->error);
        return pf_reject(document, given, "%s", cause.message);
    }
    return pf_reject(document, pf_member_or_self(node, "file"),
                     "a shape file holds the shape itself, and cannot name another file");
}

static bool read_file_text(pf_document *file, const pf_case_options *options, pf_case_shape *out) {
    return pf_json_parse(file) &&
           pf_section_read(file, file->root, &pf_shape_section, out->source) &&
           build(file, options, file->root, out);
}

static void free_source(pf_shape_source *source) {
    if (!source) return;
    free(source->description);
    free(source->points.points);
    free(source);
}

/* Moves the keys that stand beside "file" over those of the file. */
static void override(pf_shape_source *source, pf_shape_source *entry, const cJSON *node) {
    if (pf_is_set(entry->volume)) source->volume = entry->volume;
    if (pf_member(node, "sphero_radius")) source->sphero_radius = entry->sphero_radius;
    if (!entry->description) return;
    free(source->description);
    source->description = entry->description;
    entry->description = NULL;
}

static bool read_named_file(const pf_document *document, const pf_case_options *options,
                            const cJSON *node, pf_case_shape *out) {
    pf_shape_source *entry = out->source, *source = calloc(1, sizeof *source);
    if (!source) return pf_fail_memory(document->error);
    out->source = source;
    pf_path path = {""};
    pf_document file;
    const bool ok =
        pf_document_follow(document, pf_member(node, "file"), PF_MAX_JSON_BYTES, &path, &file) &&
        read_file_text(&file, options, out);
    if (ok)
        override(source, entry, node);
    else
        pf_name_wrong_kind(path.text, PF_FILE_SHAPE, document->error);
    pf_document_destroy(&file);
    free_source(entry);
    return ok;
}

static bool apply_sizes(const pf_document *document, const cJSON *node, pf_case_shape *out) {
    const pf_shape_source *source = out->source;
    if (pf_is_set(source->volume))
        pf_shape_rescale(&out->shape, cbrt(source->volume / out->shape.volume));
    out->sphero_radius = source->sphero_radius;
    const double most = pf_shape_equivalent_radius(&out->shape) / 2;
    return out->sphero_radius < most ||
           pf_reject(document, pf_member_or_self(node, "sphero_radius"),
                     "a sphero_radius of %g m is not under %g m, half the radius of the sphere of "
                     "equal volume%s",
                     out->sphero_radius, most,
                     out->sphero_radius > 20 * most ? PF_MILLIMETRE_HINT : "");
}

static bool start_shape(pf_case_shape *out, const char *name, pf_error *error) {
    *out = (pf_case_shape){.name = strdup(name), .source = calloc(1, sizeof(pf_shape_source))};
    return (out->name && out->source) || pf_fail_memory(error);
}

static bool read_shape(const pf_document *document, const pf_case_options *options,
                       const cJSON *node, pf_case_shape *out) {
    if (!node->string[0] || strlen(node->string) > PF_MAX_NAME_BYTES)
        return pf_reject(document, node, "a shape's name takes 1 to %d bytes", PF_MAX_NAME_BYTES);
    if (!start_shape(out, node->string, document->error) ||
        !pf_section_read(document, node, &pf_shape_section, out->source))
        return false;
    const bool built = pf_member(node, "file") ? read_named_file(document, options, node, out)
                                               : build(document, options, node, out);
    return built && apply_sizes(document, node, out);
}

static int by_name(const void *a, const void *b) {
    return strcmp(((const pf_case_shape *)a)->name, ((const pf_case_shape *)b)->name);
}

bool pf_read_shapes(const pf_document *document, const pf_case_options *options, pf_case *spec) {
    const cJSON *shapes = pf_member(document->root, "shapes");
    if (!shapes || !shapes->child) return true;
    const int count = cJSON_GetArraySize(shapes);
    if (count > PF_MAX_SHAPES)
        return pf_reject(document, shapes, "there are %d shapes, and the limit is %d", count,
                         PF_MAX_SHAPES);
    spec->shapes = calloc((size_t)count, sizeof *spec->shapes);
    if (!spec->shapes) return pf_fail_memory(document->error);
    for (const cJSON *node = shapes->child; node; node = node->next)
        if (!read_shape(document, options, node, &spec->shapes[spec->shape_count++])) return false;
    qsort(spec->shapes, (size_t)count, sizeof *spec->shapes, by_name);
    return true;
}

bool pf_shape_file_load(pf_case_shape *out, const char *path, pf_error *error) {
    const pf_case_options options = {0};
    pf_document file = {.name = path, .error = error};
    const locale_t previous = pf_enter_c_locale();
    const bool ok = start_shape(out, path, error) && pf_document_read(&file, PF_MAX_JSON_BYTES) &&
                    read_file_text(&file, &options, out) && apply_sizes(&file, file.root, out);
    pf_leave_c_locale(previous);
    pf_document_destroy(&file);
    if (ok) return true;
    pf_name_wrong_kind(path, PF_FILE_SHAPE, error);
    pf_case_shape_destroy(out);
    return false;
}

void pf_case_shape_destroy(pf_case_shape *shape) {
    pf_shape_destroy(&shape->shape);
    free_source(shape->source);
    free(shape->name);
    *shape = (pf_case_shape){0};
}
