/* Turns each row of a particle file into an entry like those of the case, so that the same table
   and checks serve both. */
#include <stdlib.h>
#include <string.h>

#include "host/case/particle_header.h"
#include "host/case/particles.h"
#include "host/case/section.h"

typedef struct {
    pf_document document; /* its root is the entry of the row at hand */
    pf_particle_header header;
    pf_decimal_marks marks;
    const cJSON *defaults;
    pf_group_list *list;
    double last_time;
    int count; /* of rows at that time */
} particle_file;

static bool check_width(const particle_file *file, const pf_csv_row *row) {
    const pf_particle_header *header = &file->header;
    if (row->count < header->width)
        return pf_reject_cell(&file->document, row->cells[row->count - 1],
                              "this row ends after %d of the header's %d columns", row->count,
                              header->width);
    for (int i = header->width; i < row->count; i++)
        if (row->cells[i].length > 0)
            return pf_reject_cell(&file->document, row->cells[i],
                                  "this row has more than the header's %d columns%s", header->width,
                                  header->separator == ',' ? ". Does it use decimal commas?" : "");
    /* The first column may go without a name: pandas and R put row numbers there. */
    for (int i = 1; i < header->width; i++)
        if (!header->columns[i] && row->cells[i].length > 0)
            return pf_reject_cell(&file->document, row->cells[i], "this column has no name");
    return true;
}

typedef bool row_action(particle_file *file, const pf_csv_row *row, double time);

static bool for_each_row(particle_file *file, row_action *act) {
    const pf_particle_header *header = &file->header;
    pf_csv_row row;
    for (const char *at = header->row.next; *at; at = row.next) {
        if (!pf_csv_split(&file->document, at, header->separator, &row)) return false;
        if (pf_csv_is_blank(&row)) continue;
        double time = 0;
        if (!check_width(file, &row) ||
            (header->time >= 0 && !pf_csv_number(&file->document, row.cells[header->time], "time",
                                                 &file->marks, &time)) ||
            !act(file, &row, time))
            return false;
    }
    return true;
}

static bool count_row(particle_file *file, const pf_csv_row *row, double time) {
    (void)row;
    if (file->count == 0 || time > file->last_time) {
        file->last_time = time;
        file->count = 0;
    }
    file->count += time == file->last_time;
    return true;
}

/* The node that a column sets, made if the entry has none. NULL when memory runs out. */
static cJSON *node_for(cJSON *entry, const pf_column *column, const pf_key *key) {
    static const double zeros[4] = {0};
    const bool vector = key->kind == PF_KEY_VECTOR;
    if (!vector) cJSON_DeleteItemFromObjectCaseSensitive(entry, key->name);
    cJSON *node = pf_member(entry, key->name);
    if (!node) {
        node = vector ? cJSON_CreateDoubleArray(zeros, key->columns) : cJSON_CreateNumber(0);
        if (!cJSON_AddItemToObject(entry, key->name, node)) {
            cJSON_Delete(node);
            return NULL;
        }
        pf_set_origin(node, entry->valueint);
    }
    return vector ? cJSON_GetArrayItem(node, column->component) : node;
}

static bool set_text(const pf_document *document, pf_csv_cell cell, const char *key) {
    char *text = pf_csv_text(cell);
    cJSON_DeleteItemFromObjectCaseSensitive(document->root, key);
    cJSON *node = text ? cJSON_AddStringToObject(document->root, key, text) : NULL;
    free(text);
    if (node) node->valueint = pf_csv_origin(document, cell);
    return node || pf_fail_memory(document->error);
}

static bool set_cell(particle_file *file, pf_csv_cell cell, const pf_column *column) {
    const pf_document *document = &file->document;
    const pf_key *key = pf_section_find(&pf_particles_section, column->key);
    if (key->kind == PF_KEY_TEXT) return set_text(document, cell, key->name);
    cJSON *node = node_for(document->root, column, key);
    if (!node) return pf_fail_memory(document->error);
    node->valueint = pf_csv_origin(document, cell);
    return pf_csv_number(document, cell, column->name, &file->marks, &node->valuedouble);
}

static bool gives_orientation(const pf_particle_header *header, const pf_csv_row *row) {
    for (int i = 0; i < header->width; i++)
        if (header->columns[i] && header->columns[i]->name[0] == 'q' && row->cells[i].length > 0)
            return true;
    return false;
}

/* An empty cell takes the entry's value or the default, where there is one. */
static bool may_be_empty(const particle_file *file, const pf_csv_row *row, const char *key) {
    if (strcmp(key, "orientation") == 0) return !gives_orientation(&file->header, row);
    return pf_member(file->defaults, key) ||
           pf_key_has_fallback(pf_section_find(&pf_particles_section, key));
}

static bool set_cells(particle_file *file, const pf_csv_row *row) {
    for (int i = 0; i < file->header.width; i++) {
        const pf_column *column = file->header.columns[i];
        const pf_csv_cell cell = row->cells[i];
        if (!column || !column->key) continue;
        if (cell.length == 0 && !may_be_empty(file, row, column->key))
            return pf_reject_cell(&file->document, cell, "column %s is empty", column->name);
        if (cell.length > 0 && !set_cell(file, cell, column)) return false;
    }
    return true;
}

/* The diameter has been read into the entry's scale. A run writes it to 15 digits. */
static bool scale_to_diameter(const particle_file *file, const pf_csv_row *row) {
    if (file->header.diameter < 0 || row->cells[file->header.diameter].length == 0) return true;
    const pf_document *document = &file->document;
    const pf_case *spec = file->list->spec;
    int shape;
    if (!pf_find_shape(document, pf_member(document->root, "shape"), spec, &shape)) return false;
    double *scale = &pf_member(document->root, "scale")->valuedouble;
    if (*scale <= 0)
        return pf_reject_cell(document, row->cells[file->header.diameter],
                              "column diameter: expected a number above 0");
    *scale /= 2 * pf_shape_equivalent_radius(&spec->shapes[shape].shape);
    if (fabs(*scale - 1) < 1e-13) *scale = 1;
    return true;
}

static bool add_row(particle_file *file, const pf_csv_row *row, double time) {
    if (time != file->last_time) return true;
    pf_document *document = &file->document;
    cJSON_Delete(document->root);
    document->root = cJSON_Duplicate(file->defaults, true);
    if (!document->root) return pf_fail_memory(document->error);
    cJSON_DeleteItemFromObjectCaseSensitive(document->root, "file");
    pf_set_origin(document->root, pf_csv_origin(document, row->cells[0]));
    return set_cells(file, row) && scale_to_diameter(file, row) &&
           pf_groups_add(file->list, document, document->root);
}

static bool check_supplied(const particle_file *file, const pf_document *document,
                           const char *key) {
    return pf_member(file->defaults, key) || pf_particle_header_find(&file->header, key) >= 0 ||
           pf_reject(document, file->defaults,
                     "the key \"%s\" is missing, and the file has no such column", key);
}

/* The first pass finds the last time, and meets the limit before memory is taken. */
static bool read_rows(particle_file *file, const pf_document *document, const cJSON *name) {
    if (!pf_particle_header_read(&file->document, &file->header) ||
        !check_supplied(file, document, "shape") || !check_supplied(file, document, "density") ||
        !for_each_row(file, count_row) ||
        !pf_groups_reserve(file->list, document, name, file->count))
        return false;
    if (file->count == 0) pf_caution(document, name, "the file has no rows, so it adds nothing");
    return for_each_row(file, add_row) &&
           pf_csv_check_marks(&file->document, &file->marks, file->header.separator);
}

bool pf_groups_add_file(pf_group_list *list, const pf_document *document, const cJSON *entry) {
    const cJSON *name = pf_member(entry, "file");
    particle_file file = {.defaults = entry, .list = list};
    pf_path path;
    const bool ok = pf_document_follow(document, name, PF_MAX_CSV_BYTES, &path, &file.document) &&
                    read_rows(&file, document, name);
    pf_document_destroy(&file.document);
    return ok;
}
