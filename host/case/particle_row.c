#include "host/case/particle_row.h"

#include <stdlib.h>
#include <string.h>

#include "host/case/groups.h"

/* Osmium's, and a tenth more. */
static const double highest_density = 25000;

static bool is_given(const pf_particle_row *row, int kind) {
    return row->cells[kind].length > 0;
}

/* A dump may hold a particle that has just left through a periodic face, or one unwrapped. */
static double position_in_box(const pf_particle_layout *layout, pf_column_meaning meaning,
                              double x) {
    const int axis = (int)meaning.kind - PF_COLUMN_X;
    const double low = layout->low[axis], size = layout->high[axis] - low;
    const bool wraps = layout->bounds[axis] == PF_BOUND_PERIODIC ||
                       (layout->bounds[axis] == PF_BOUND_UNSTATED && meaning.unwrapped);
    if (meaning.scaled) x = low + x * size;
    return wraps && size > 0 ? x - size * floor((x - low) / size) : x;
}

static bool read_cell(const pf_particle_layout *layout, const pf_column *column, pf_csv_cell cell,
                      pf_decimal_marks *marks, pf_particle_row *out) {
    const pf_document *file = &layout->file;
    const pf_column_kind kind = column->meaning.kind;
    if (kind < PF_USED_COLUMNS) out->cells[kind] = cell;
    if (cell.length == 0 || (kind > PF_COLUMN_MASS && kind != PF_COLUMN_IF_ZERO)) return true;
    if (kind == PF_COLUMN_IF_ZERO && (cell.text[0] == 'F' || cell.text[0] == 'f')) return true;
    double value = 1;
    if ((kind != PF_COLUMN_IF_ZERO || pf_csv_looks_numeric(cell)) &&
        !pf_csv_number(file, cell, column->name.text, marks, &value))
        return false;
    /* Yade and LIGGGHTS mark a particle outside any clump with -1. */
    if (kind == PF_COLUMN_IF_ZERO)
        return value == 0 || value == -1 ||
               pf_reject_cell(
                   file, cell,
                   "column %s is not 0, and clumps, flags for fixed particles and angular "
                   "momenta cannot be read. List it in \"ignore\" to do without it",
                   column->name.text);
    if (column->meaning.scaled && !layout->has_box)
        return pf_reject_cell(file, cell,
                              "column %s is a share of a box that the file does not give",
                              column->name.text);
    if (kind >= PF_COLUMN_DIAMETER && !(value > 0))
        return pf_reject_cell(file, cell, "column %s: expected a number above 0",
                              column->name.text);
    if (kind < PF_COLUMN_VX) value = position_in_box(layout, column->meaning, value);
    out->values[kind] =
        pf_in_si(value, column->unit != 0 && !column->meaning.scaled
                            ? column->unit
                            : pf_unit_in(&layout->units, pf_column_dimension(kind)));
    return true;
}

bool pf_read_particle_row(const pf_particle_layout *layout, const pf_particle_header *header,
                          const pf_csv_row *row, pf_decimal_marks *marks, pf_particle_row *out) {
    for (int i = 0; i < header->width; i++)
        if (!read_cell(layout, &header->columns[i], row->cells[i], marks, out)) return false;
    return true;
}

static bool replace(const pf_document *file, const char *key, cJSON *node, int origin) {
    cJSON_DeleteItemFromObjectCaseSensitive(file->root, key);
    if (!cJSON_AddItemToObject(file->root, key, node)) {
        cJSON_Delete(node);
        return pf_fail_memory(file->error);
    }
    pf_set_origin(node, origin);
    return true;
}

static bool set_number(const pf_document *file, const char *key, pf_csv_cell cell, double value) {
    return replace(file, key, cJSON_CreateNumber(value), pf_csv_origin(file, cell));
}

static bool set_text(const pf_document *file, const char *key, pf_csv_cell cell) {
    if (cell.length == 0) return true;
    char *text = pf_csv_text(cell);
    cJSON *node = text ? cJSON_CreateString(text) : NULL;
    free(text);
    return replace(file, key, node, pf_csv_origin(file, cell));
}

/* An empty cell leaves the entry's value or 0, unless the vector has to be whole. */
static bool set_vector(const pf_document *file, const char *key, const pf_particle_row *row,
                       int first, int size) {
    static const double zeros[4] = {0};
    int given = 0;
    for (int kind = first; kind < first + size; kind++) given += is_given(row, kind);
    for (int kind = first; kind < first + size; kind++)
        if (!is_given(row, kind) && (first == PF_COLUMN_X || (first == PF_COLUMN_QW && given)))
            return pf_reject_cell(file, row->cells[kind], "column %s is empty",
                                  pf_column_name(kind).text);
    if (!given) return true;
    if (cJSON_IsObject(pf_member(file->root, key)))
        return pf_reject(file, file->root,
                         "the entry says how \"%s\" changes in time, so list the file's columns of "
                         "it in \"ignore\"",
                         key);
    if (!pf_member(file->root, key) &&
        !replace(file, key, cJSON_CreateDoubleArray(zeros, size), file->root->valueint))
        return false;
    cJSON *node = pf_member(file->root, key)->child;
    for (int kind = first; node; kind++, node = node->next) {
        if (!is_given(row, kind)) continue;
        node->valuedouble = row->values[kind];
        node->valueint = pf_csv_origin(file, row->cells[kind]);
    }
    return true;
}

static bool cell_equals(pf_csv_cell cell, const char *text) {
    return strlen(text) == cell.length && memcmp(text, cell.text, cell.length) == 0;
}

bool pf_cell_names_shape(const pf_case *spec, pf_csv_cell cell) {
    for (int i = 0; i < spec->shape_count; i++)
        if (cell_equals(cell, spec->shapes[i].name)) return true;
    return false;
}

bool pf_cell_names_material(const pf_case *spec, pf_csv_cell cell) {
    for (int i = 0; i < spec->material_count; i++)
        if (cell_equals(cell, spec->materials[i].name)) return true;
    return false;
}

static bool apply_type(const pf_particle_layout *layout, const pf_case *spec, pf_csv_cell cell) {
    const pf_document *file = &layout->file;
    const cJSON *types = pf_member(layout->entry, "types");
    if (!cell.text) return true;
    if (!types) {
        const bool needed = !pf_member(file->root, "shape") &&
                            !pf_has_column(&layout->particles.header, PF_COLUMN_SHAPE);
        return (!(needed || pf_cell_names_shape(spec, cell)) || set_text(file, "shape", cell)) &&
               (!pf_cell_names_material(spec, cell) || set_text(file, "material", cell));
    }
    const cJSON *type = types->child;
    while (type && !cell_equals(cell, type->string)) type = type->next;
    if (!type)
        return pf_reject_cell(file, cell, "the entry's \"types\" has no \"%s\"",
                              pf_excerpt_of(cell.text, cell.length).text);
    for (const cJSON *key = type->child; key; key = key->next)
        if (!replace(file, key->string, cJSON_Duplicate(key, true), pf_csv_origin(file, cell)))
            return false;
    return true;
}

static bool set_size(const pf_document *file, const pf_shape *shape, const pf_particle_row *row) {
    const double diameter = row->values[PF_COLUMN_DIAMETER], radius = row->values[PF_COLUMN_RADIUS];
    if (diameter > 0 && radius > 0 && fabs(2 * radius / diameter - 1) > 1e-3)
        return pf_reject_cell(file, row->cells[PF_COLUMN_RADIUS],
                              "this radius is not half the diameter. List one in \"ignore\"");
    for (int kind = PF_COLUMN_SCALE; kind <= PF_COLUMN_VOLUME; kind++) {
        if (!is_given(row, kind)) continue;
        const double own = pf_shape_equivalent_radius(shape), value = row->values[kind],
                     scale = kind == PF_COLUMN_DIAMETER ? value / (2 * own)
                             : kind == PF_COLUMN_RADIUS ? value / own
                                                        : cbrt(value / shape->volume);
        return set_number(file, "scale", row->cells[kind],
                          kind == PF_COLUMN_SCALE ? value : pf_tidy_scale(scale));
    }
    return true;
}

static bool set_density(const pf_document *file, const pf_shape *shape,
                        const pf_particle_row *row) {
    if (is_given(row, PF_COLUMN_DENSITY))
        return set_number(file, "density", row->cells[PF_COLUMN_DENSITY],
                          row->values[PF_COLUMN_DENSITY]);
    if (!is_given(row, PF_COLUMN_MASS)) return true;
    const cJSON *scale = pf_member(file->root, "scale");
    const double density =
        row->values[PF_COLUMN_MASS] /
        (shape->volume * (cJSON_IsNumber(scale) ? pow(scale->valuedouble, 3) : 1));
    if (density > highest_density)
        return pf_reject_cell(file, row->cells[PF_COLUMN_MASS],
                              "this mass makes a density of %.3g kg/m3. If it is not in kg, say so "
                              "in \"columns\", as in \"mass (g)\", or list it in \"ignore\"",
                              density);
    return set_number(file, "density", row->cells[PF_COLUMN_MASS], density);
}

static bool start_entry(pf_particle_layout *layout, int origin) {
    static const char *const of_the_file[] = {"file",    "offset", "unit",
                                              "columns", "ignore", "types"};
    pf_document *file = &layout->file;
    cJSON_Delete(file->root);
    file->root = cJSON_CreateObject();
    if (!file->root) return pf_fail_memory(file->error);
    file->root->valueint = origin;
    for (const cJSON *key = layout->entry->child; key; key = key->next) {
        bool wanted = true;
        for (size_t i = 0; i < sizeof of_the_file / sizeof *of_the_file; i++)
            wanted &= strcmp(key->string, of_the_file[i]) != 0;
        if (wanted && !replace(file, key->string, cJSON_Duplicate(key, true), origin)) return false;
    }
    return true;
}

bool pf_make_row_entry(pf_particle_layout *layout, const pf_case *spec,
                       const pf_particle_row *row) {
    const pf_document *file = &layout->file;
    if (!start_entry(layout, pf_csv_origin(file, row->cells[PF_COLUMN_X])) ||
        !apply_type(layout, spec, row->cells[PF_COLUMN_TYPE]) ||
        !set_text(file, "shape", row->cells[PF_COLUMN_SHAPE]) ||
        !set_text(file, "motion", row->cells[PF_COLUMN_MOTION]) ||
        !set_vector(file, "position", row, PF_COLUMN_X, 3) ||
        !set_vector(file, "velocity", row, PF_COLUMN_VX, 3) ||
        !set_vector(file, "angular_velocity", row, PF_COLUMN_WX, 3) ||
        !set_vector(file, "orientation", row, PF_COLUMN_QW, 4))
        return false;
    const cJSON *offset = pf_member(layout->entry, "offset"),
                *name = pf_member(file->root, "shape");
    for (int axis = 0; offset && axis < 3; axis++)
        cJSON_GetArrayItem(pf_member(file->root, "position"), axis)->valuedouble +=
            cJSON_GetArrayItem(offset, axis)->valuedouble;
    int shape;
    if (!name) return pf_reject(file, file->root, "this row has no shape, and nor has the entry");
    return pf_find_shape(file, name, spec, &shape) &&
           set_size(file, &spec->shapes[shape].shape, row) &&
           set_density(file, &spec->shapes[shape].shape, row);
}
