#include "host/case/particle_header.h"

#include <string.h>
#include <strings.h>

#include "host/case/section.h"

enum { MOST_TITLE_LINES = 100 };

static const pf_column known_columns[] = {{"x", "position", 0},
                                          {"y", "position", 1},
                                          {"z", "position", 2},
                                          {"qw", "orientation", 0},
                                          {"qx", "orientation", 1},
                                          {"qy", "orientation", 2},
                                          {"qz", "orientation", 3},
                                          {"vx", "velocity", 0},
                                          {"vy", "velocity", 1},
                                          {"vz", "velocity", 2},
                                          {"wx", "angular_velocity", 0},
                                          {"wy", "angular_velocity", 1},
                                          {"wz", "angular_velocity", 2},
                                          {"scale", "scale", 0},
                                          {"diameter", "scale", 0},
                                          {"density", "density", 0},
                                          {"shape", "shape", 0},
                                          {.name = "time"},
                                          {.name = "id"},
                                          {.name = "fx"},
                                          {.name = "fy"},
                                          {.name = "fz"},
                                          {.name = "tx"},
                                          {.name = "ty"},
                                          {.name = "tz"},
                                          {.name = "name"},
                                          {.name = "note"},
                                          {.name = NULL}};

/* Stands for any column whose name is not known. */
static const pf_column further_column = {.name = ""};

static bool cell_is(pf_csv_cell cell, const char *word) {
    return cell.length == strlen(word) && strncasecmp(cell.text, word, cell.length) == 0;
}

typedef struct {
    pf_csv_cell name, unit;
} heading;

/* Splits "x (m)" or "x [m]", and drops the # that NumPy puts before a header. */
static heading split_heading(pf_csv_cell cell) {
    const size_t hash = cell.length > 0 && cell.text[0] == '#';
    heading parts = {.name = {cell.text + hash, cell.length - hash, false}};
    for (size_t i = hash; i + 1 < cell.length && !parts.unit.text; i++) {
        if (!strchr("([", cell.text[i]) || !strchr(")]", cell.text[cell.length - 1])) continue;
        parts.name.length = i - hash;
        parts.unit = pf_csv_trim((pf_csv_cell){cell.text + i + 1, cell.length - i - 2, false});
    }
    parts.name = pf_csv_trim(parts.name);
    return parts;
}

static const pf_column *find_column(pf_csv_cell cell) {
    const pf_csv_cell name = split_heading(cell).name;
    for (const pf_column *column = known_columns; column->name; column++)
        if (cell_is(name, column->name)) return column;
    return NULL;
}

static int count_known(const pf_csv_row *row) {
    int count = 0;
    for (int i = 0; i < row->count; i++) count += find_column(row->cells[i]) != NULL;
    return count;
}

/* The line and separator that give the most known names; the first such. */
static bool find_header(const pf_document *document, pf_particle_header *header) {
    int best = 1;
    pf_error ignored;
    pf_document trial = *document;
    trial.error = &ignored;
    const char *line = document->text;
    for (int i = 0; *line && i < MOST_TITLE_LINES && best < 3; i++) {
        for (const char *separator = ",;\t"; *separator; separator++) {
            pf_csv_row row;
            if (!pf_csv_split(&trial, line, *separator, &row) || count_known(&row) <= best)
                continue;
            best = count_known(&row);
            header->row = row;
            header->separator = *separator;
        }
        line += strcspn(line, "\n");
        line += *line == '\n';
    }
    return best > 1 || pf_reject_at(document, 0, NULL,
                                    "found no header row with the columns x, y and z, separated by "
                                    "commas, semicolons or tabs");
}

int pf_particle_header_find(const pf_particle_header *header, const char *name) {
    for (int i = 0; i < header->width; i++)
        if (header->columns[i] && strcmp(header->columns[i]->name, name) == 0) return i;
    return -1;
}

/* A likely typo is an error. Any other column is the user's own. */
static bool check_unknown(const pf_document *document, pf_csv_cell cell) {
    const pf_excerpt name = pf_excerpt_of(cell.text, cell.length);
    pf_spelling spelling = {.word = name.text};
    for (const pf_column *column = known_columns; column->name; column++)
        pf_spelling_offer(&spelling, column->name);
    if (!pf_spelling_is_close(&spelling)) {
        const cJSON place = {.valueint = pf_csv_origin(document, cell)};
        pf_caution(document, &place, "the column \"%s\" is ignored. %s", name.text,
                   pf_spelling_advice(&spelling).text);
        return true;
    }
    return pf_reject_cell(document, cell, "unknown column \"%s\". %s", name.text,
                          pf_spelling_advice(&spelling).text);
}

static bool check_unit(const pf_document *document, pf_csv_cell cell, const pf_column *column) {
    const pf_csv_cell given = split_heading(cell).unit;
    if (!column->key || given.length == 0) return true;
    const char *unit = strcmp(column->name, "diameter") == 0
                           ? "m"
                           : pf_section_find(&pf_particles_section, column->key)->unit;
    if (cell_is(given, unit ? unit : "-")) return true;
    if (unit && strcmp(unit, "kg/m3") == 0 &&
        (cell_is(given, "kg/m^3") || cell_is(given, "kg/m\u00b3")))
        return true;
    return pf_reject_cell(document, cell, "column %s takes %s, not \"%s\". Convert its values",
                          column->name, unit ? unit : "no unit",
                          pf_excerpt_of(given.text, given.length).text);
}

static bool name_columns(const pf_document *document, pf_particle_header *header) {
    for (int i = 0; i < header->row.count; i++) {
        const pf_csv_cell cell = header->row.cells[i];
        if (cell.length == 0) continue;
        const pf_column *column = find_column(cell);
        if (column && pf_particle_header_find(header, column->name) >= 0)
            return pf_reject_cell(document, cell, "the column %s is given twice", column->name);
        if (column && !check_unit(document, cell, column)) return false;
        /* A run's own columns end with tz, and any may follow. */
        if (!column && pf_particle_header_find(header, "tz") < 0 && !check_unknown(document, cell))
            return false;
        header->columns[i] = column ? column : &further_column;
        header->width = i + 1;
    }
    return true;
}

/* The position needs all its columns, and so does an orientation. */
static bool check_complete(const pf_document *document, const pf_particle_header *header) {
    bool oriented = false;
    for (int i = 0; i < header->width; i++)
        oriented |= header->columns[i] && header->columns[i]->name[0] == 'q';
    for (const pf_column *column = known_columns; column->key; column++) {
        const bool needed =
            strcmp(column->key, "position") == 0 || (oriented && column->name[0] == 'q');
        if (needed && pf_particle_header_find(header, column->name) < 0)
            return pf_reject_cell(document, header->row.cells[0], "the column %s is missing",
                                  column->name);
    }
    return true;
}

bool pf_particle_header_read(const pf_document *document, pf_particle_header *header) {
    memset(header, 0, sizeof *header);
    if (!find_header(document, header) || !name_columns(document, header)) return false;
    header->time = pf_particle_header_find(header, "time");
    header->diameter = pf_particle_header_find(header, "diameter");
    if (header->diameter >= 0 && pf_particle_header_find(header, "scale") >= 0)
        return pf_reject_cell(document, header->row.cells[header->diameter],
                              "the columns diameter and scale both give the size; keep one");
    return check_complete(document, header);
}
