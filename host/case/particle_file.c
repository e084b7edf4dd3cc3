#include "host/case/particle_file.h"

#include <stdlib.h>
#include <string.h>

#include "host/case/limits.h"
#include "host/case/particle_row.h"
#include "host/formats/file_kind.h"

typedef struct {
    const char *text;
    double id;
} listed_row;

/* The rows of a table's latest time. Those beyond the limit on entries are only counted. */
typedef struct {
    listed_row *rows;
    int count, capacity;
    double time;
} row_list;

typedef struct {
    pf_particle_layout layout;
    pf_decimal_marks marks;
    pf_group_list *groups;
    row_list particles, velocities;
} particle_file;

static bool check_width(const particle_file *reader, const pf_particle_header *header,
                        const pf_csv_row *row) {
    const pf_document *file = &reader->layout.file;
    if (row->count < header->width)
        return pf_reject_cell(file, row->cells[row->count - 1],
                              "this row ends after %d of the header's %d columns%s", row->count,
                              header->width, *row->next ? "" : ". Is the file cut short?");
    for (int i = header->width; i < row->count; i++)
        if (row->cells[i].length > 0)
            return pf_reject_cell(file, row->cells[i],
                                  "this row has more than the header's %d columns%s", header->width,
                                  reader->layout.separator == ',' ? ". Does it use decimal commas?"
                                                                  : "");
    /* The first column may go without a name: pandas and R put row numbers there. */
    for (int i = 1; i < header->width; i++)
        if (header->columns[i].meaning.kind == PF_COLUMN_UNNAMED && row->cells[i].length > 0)
            return pf_reject_cell(file, row->cells[i], "this column has no name");
    return true;
}

static bool read_key(particle_file *reader, const pf_particle_header *header, const pf_csv_row *row,
                     pf_column_kind kind, double *value) {
    return !pf_has_column(header, kind) ||
           pf_csv_number(&reader->layout.file, row->cells[header->places[kind]],
                         pf_column_name(kind).text, &reader->marks, value);
}

static bool append(row_list *list, listed_row row, pf_error *error) {
    if (list->count++ >= PF_MAX_ENTRIES) return true;
    if (list->count > list->capacity) {
        list->capacity = 2 * list->count + 62;
        listed_row *grown = realloc(list->rows, (size_t)list->capacity * sizeof *grown);
        if (!grown) return pf_fail_memory(error);
        list->rows = grown;
    }
    list->rows[list->count - 1] = row;
    return true;
}

static bool list_rows(particle_file *reader, const pf_particle_table *table, row_list *list) {
    const pf_particle_layout *layout = &reader->layout;
    const bool by_id = layout->stated_count >= 0,
               timed = pf_has_column(&table->header, PF_COLUMN_TIME);
    pf_csv_row row;
    for (const char *at = table->begin; at < table->end; at = row.next) {
        if (!pf_csv_split(&layout->file, at, layout->separator, &row)) return false;
        if (pf_csv_is_blank(&row)) continue;
        double time = 0, id = list->count;
        if (!check_width(reader, &table->header, &row) ||
            !read_key(reader, &table->header, &row, PF_COLUMN_TIME, &time) ||
            (by_id && !read_key(reader, &table->header, &row, PF_COLUMN_ID, &id)))
            return false;
        if (list->count == 0 || time > list->time) list->time = time, list->count = 0;
        if (time == list->time && !append(list, (listed_row){at, id}, layout->file.error))
            return false;
        if (list->count > PF_MAX_ENTRIES && !timed) break;
    }
    return pf_groups_reserve(reader->groups, layout->source, pf_member(layout->entry, "file"),
                             list->count);
}

static int by_id(const void *a, const void *b) {
    const listed_row *first = a, *second = b;
    if (first->id != second->id) return first->id < second->id ? -1 : 1;
    return first->text < second->text ? -1 : first->text > second->text;
}

static bool order_rows(const pf_particle_layout *layout, const pf_particle_table *table,
                       row_list *list) {
    const pf_document *file = &layout->file;
    if (list->count != layout->stated_count)
        return pf_reject_at(file, (int)(table->end - file->text), NULL,
                            "the file states %.0f atoms, but has %d rows here%s",
                            layout->stated_count, list->count,
                            list->count < layout->stated_count ? ". Is it cut short?" : "");
    if (list->count > 0) qsort(list->rows, (size_t)list->count, sizeof *list->rows, by_id);
    for (int i = 1; i < list->count; i++)
        if (list->rows[i].id == list->rows[i - 1].id)
            return pf_reject_at(file, (int)(list->rows[i].text - file->text), NULL,
                                "the id %.0f is given twice", list->rows[i].id);
    return true;
}

static bool list_table(particle_file *reader, const pf_particle_table *table, row_list *list) {
    return !table->begin ||
           (list_rows(reader, table, list) &&
            (reader->layout.stated_count < 0 || order_rows(&reader->layout, table, list)));
}

static bool read_row(particle_file *reader, const pf_particle_table *table, listed_row listed,
                     pf_particle_row *out) {
    pf_csv_row row;
    return pf_csv_split(&reader->layout.file, listed.text, reader->layout.separator, &row) &&
           pf_read_particle_row(&reader->layout, &table->header, &row, &reader->marks, out);
}

static bool read_particle(particle_file *reader, int index, pf_particle_row *row) {
    const pf_particle_layout *layout = &reader->layout;
    const listed_row own = reader->particles.rows[index];
    if (!read_row(reader, &layout->particles, own, row)) return false;
    if (!reader->velocities.rows) return true;
    const listed_row moving = reader->velocities.rows[index];
    if (moving.id != own.id)
        return pf_reject_at(&layout->file, (int)(moving.text - layout->file.text), NULL,
                            "the ids of \"Velocities\" are not those of \"Atoms\"");
    return read_row(reader, &layout->velocities, moving, row);
}

/* Types often stand for materials, so they are not passed over in silence. */
static void warn_of_types(const particle_file *reader, pf_csv_cell first, pf_csv_cell type,
                          bool *warned) {
    const pf_case *spec = reader->groups->spec;
    if (*warned || pf_member(reader->layout.entry, "types") || type.length == 0 ||
        (type.length == first.length && memcmp(type.text, first.text, type.length) == 0) ||
        pf_cell_names_shape(spec, type) ||
        (pf_cell_names_material(spec, type) && pf_cell_names_material(spec, first)))
        return;
    *warned = true;
    pf_caution(reader->layout.source, pf_member(reader->layout.entry, "file"),
               "the file has several types of particle, and all take this entry's keys. Give each "
               "its own shape, density, material or motion in \"types\"");
}

static bool add_rows(particle_file *reader) {
    pf_particle_layout *layout = &reader->layout;
    pf_csv_cell first_type = {0};
    bool warned = false;
    for (int i = 0; i < reader->particles.count; i++) {
        pf_particle_row row = {0};
        if (!read_particle(reader, i, &row) ||
            !pf_make_row_entry(layout, reader->groups->spec, &row) ||
            !pf_groups_add(reader->groups, &layout->file, layout->file.root))
            return false;
        if (i == 0) first_type = row.cells[PF_COLUMN_TYPE];
        warn_of_types(reader, first_type, row.cells[PF_COLUMN_TYPE], &warned);
    }
    return pf_csv_check_marks(&layout->file, &reader->marks, layout->separator);
}

static bool check_supplied(const pf_particle_layout *layout) {
    const pf_particle_header *header = &layout->particles.header;
    const cJSON *entry = layout->entry, *types = pf_member(entry, "types");
    if (types && !pf_has_column(header, PF_COLUMN_TYPE))
        return pf_reject(layout->source, types, "the file has no column type");
    const bool shaped = pf_member(entry, "shape") || pf_has_column(header, PF_COLUMN_SHAPE) ||
                        pf_has_column(header, PF_COLUMN_TYPE),
               weighed = pf_member(entry, "density") || types ||
                         pf_has_column(header, PF_COLUMN_DENSITY) ||
                         pf_has_column(header, PF_COLUMN_MASS);
    return (shaped && weighed) ||
           pf_reject(layout->source, entry,
                     "the key \"%s\" is missing, and the file has no such column",
                     shaped ? "density" : "shape");
}

/* Empty if the file's box starts at the origin, or the entry has an offset of its own. */
static pf_advice offset_advice(const pf_particle_layout *layout) {
    pf_advice advice = {""};
    double offset[3];
    for (int axis = 0; axis < 3; axis++) {
        const bool is_wall = layout->bounds[axis] != PF_BOUND_SHRUNK || layout->low[axis] < 0;
        offset[axis] = 0 - pf_in_si(is_wall ? layout->low[axis] : 0, layout->units.length);
    }
    if (!pf_member(layout->entry, "offset") && pf_norm(pf_from(offset)) > 0)
        pf_append(advice.text, sizeof advice.text,
                  "The file's box does not start at the origin, as the case's does. To move it "
                  "there, add \"offset\": [%.12g, %.12g, %.12g]",
                  offset[0], offset[1], offset[2]);
    return advice;
}

static void warn_of_file(const particle_file *reader) {
    const pf_particle_layout *layout = &reader->layout;
    const pf_case_domain *domain = &reader->groups->spec->domain;
    const cJSON *name = pf_member(layout->entry, "file");
    const char *text = layout->file.text;
    if (reader->particles.count == 0)
        pf_caution(layout->source, name, "the file has no rows, so it adds nothing");
    if (offset_advice(layout).text[0])
        pf_caution(layout->source, name, "positions are taken as they stand. %s",
                   offset_advice(layout).text);
    if (layout->stated_count > 0 && text[strlen(text) - 1] != '\n')
        pf_caution(layout->source, name,
                   "the file's last line has no end, so its last number may be cut short");
    for (int axis = 0; axis < 3; axis++) {
        const double own = pf_in_si(layout->high[axis] - layout->low[axis], layout->units.length),
                     size = pf_at(domain->size, axis);
        if (layout->bounds[axis] == PF_BOUND_PERIODIC && pf_wraps_around(domain, axis) &&
            fabs(own / size - 1) > 1e-5)
            pf_caution(layout->source, name,
                       "the file's box repeats after %g m along %c, and the case's after %g m", own,
                       'x' + axis, size);
    }
}

static bool read_file(particle_file *reader) {
    pf_particle_layout *layout = &reader->layout;
    const cJSON *unit = pf_member(layout->entry, "unit");
    const char *text = layout->file.text;
    if (!(pf_is_lammps_dump(text)   ? pf_lay_out_dump(layout)
          : pf_is_lammps_data(text) ? pf_lay_out_data(layout)
                                    : pf_lay_out_table(layout)))
        return false;
    if (unit) layout->units.length = unit->valuedouble;
    if (!check_supplied(layout) || !list_table(reader, &layout->particles, &reader->particles) ||
        !list_table(reader, &layout->velocities, &reader->velocities))
        return false;
    if (add_rows(reader)) {
        warn_of_file(reader);
        return true;
    }
    if (reader->groups->met_outsider)
        pf_error_append(layout->file.error, "%s",
                        offset_advice(layout).text[0]
                            ? offset_advice(layout).text
                            : "The entry's \"offset\" moves a file's positions, and its \"unit\" "
                              "scales them");
    return false;
}

bool pf_groups_add_file(pf_group_list *list, const pf_document *document, const cJSON *entry) {
    particle_file *reader = calloc(1, sizeof *reader);
    if (!reader) return pf_fail_memory(document->error);
    pf_particle_layout *layout = &reader->layout;
    reader->groups = list;
    layout->source = document;
    layout->entry = entry;
    layout->stated_count = -1;
    layout->units = (pf_unit_system){1, 1, 1, 1};
    pf_path path = {""};
    const bool ok = pf_document_follow(document, pf_member(entry, "file"), PF_MAX_CSV_BYTES, &path,
                                       &layout->file) &&
                    read_file(reader);
    if (!ok) pf_name_wrong_kind(path.text, PF_FILE_PARTICLES, document->error);
    pf_document_destroy(&layout->file);
    free(reader->particles.rows);
    free(reader->velocities.rows);
    free(reader);
    return ok;
}
