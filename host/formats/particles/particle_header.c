#include "host/formats/particles/particle_header.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static void add_heading(pf_headings *headings, pf_csv_cell text, int origin) {
    if (headings->count < PF_MAX_CSV_COLUMNS)
        headings->each[headings->count++] = (pf_heading){text, origin};
}

void pf_headings_of_row(const pf_document *file, const pf_csv_row *row, char separator,
                        pf_headings *headings) {
    headings->document = file;
    headings->count = 0;
    for (const pf_csv_cell *cell = row->cells; cell < row->cells + row->count; cell++) {
        const bool bare = separator == ' ' && !cell->quoted && cell->length > 0;
        if (bare && cell == row->cells && cell->length == 1 && cell->text[0] == '#') continue;
        if (bare && headings->count && strchr("([", cell->text[0])) {
            pf_csv_cell *before = &headings->each[headings->count - 1].text;
            before->length = (size_t)(cell->text - before->text) + cell->length;
        } else {
            add_heading(headings, *cell, pf_csv_origin(file, *cell));
        }
    }
}

bool pf_headings_of_entry(const pf_document *document, const cJSON *entry, pf_headings *headings) {
    const cJSON *columns = pf_member(entry, "columns");
    if (!columns) return false;
    headings->document = document;
    headings->count = 0;
    for (const cJSON *node = columns->child; node; node = node->next) {
        const char *name = node->valuestring[0] ? node->valuestring : "_";
        add_heading(headings, (pf_csv_cell){name, strlen(name), false}, node->valueint);
    }
    return true;
}

void pf_headings_of_list(const pf_document *file, int origin, const char *list, char separator,
                         pf_headings *headings) {
    const char ends[] = {separator, '\n', '\0'};
    headings->document = file;
    headings->count = 0;
    do {
        const size_t length = strcspn(list, ends);
        add_heading(headings, pf_csv_trim((pf_csv_cell){list, length, false}), origin);
        list += length;
    } while (*list++ == separator);
}

typedef struct {
    pf_excerpt name; /* in lower case, with _ for a space */
    pf_csv_cell unit;
} heading_parts;

/* Splits "x (m)" or "x [m]", and drops the # that NumPy puts before a header. */
static heading_parts split_heading(pf_csv_cell cell) {
    const size_t hash = cell.length > 0 && cell.text[0] == '#';
    pf_csv_cell name = {cell.text + hash, cell.length - hash, false};
    heading_parts parts = {0};
    for (size_t i = hash; i + 1 < cell.length && !parts.unit.text; i++) {
        if (!strchr("([", cell.text[i]) || !strchr(")]", cell.text[cell.length - 1])) continue;
        name.length = i - hash;
        parts.unit = pf_csv_trim((pf_csv_cell){cell.text + i + 1, cell.length - i - 2, false});
    }
    name = pf_csv_trim(name);
    parts.name = pf_excerpt_of(name.text, name.length);
    for (char *at = parts.name.text; *at; at++)
        *at = (char)(*at == ' ' ? '_' : tolower((unsigned char)*at));
    return parts;
}

int pf_header_score(const pf_headings *headings) {
    int known = 0, axes = 0;
    for (int i = 0; i < headings->count; i++) {
        const pf_column_kind kind =
            pf_meaning_of_column(split_heading(headings->each[i].text).name.text).kind;
        known += kind != PF_COLUMN_UNKNOWN;
        if (kind < PF_COLUMN_VX) axes |= 1 << kind;
    }
    return axes == 7 ? PF_SURE_HEADER : axes ? known : 0;
}

bool pf_set_column_unit(const pf_document *document, int origin, pf_csv_cell unit,
                        pf_column *column) {
    if (unit.length == 0 || column->meaning.kind > PF_COLUMN_MASS) return true;
    const pf_dimension dimension =
        column->meaning.scaled ? PF_NO_DIMENSION : pf_column_dimension(column->meaning.kind);
    const double before = column->unit;
    column->unit = pf_unit_named(unit, dimension);
    if (before != 0 && column->unit != before)
        return pf_reject_at(document, origin, NULL, "column %s has another unit in its heading",
                            column->name.text);
    return column->unit != 0 ||
           pf_reject_at(document, origin, NULL, "column %s takes %s, not \"%s\"", column->name.text,
                        pf_unit_examples(dimension), pf_excerpt_of(unit.text, unit.length).text);
}

static bool is_listed(const cJSON *list, pf_csv_cell text) {
    for (const cJSON *node = list ? list->child : NULL; node; node = node->next)
        if ((strlen(node->valuestring) == text.length &&
             strncasecmp(node->valuestring, text.text, text.length) == 0) ||
            strcasecmp(node->valuestring, split_heading(text).name.text) == 0)
            return true;
    return false;
}

static bool has_heading(const pf_headings *headings, int before, const char *name) {
    for (int i = 0; i < before; i++)
        if (strcmp(split_heading(headings->each[i].text).name.text, name) == 0) return true;
    return false;
}

static bool name_column(const pf_headings *headings, int place, const cJSON *ignored,
                        pf_column *column) {
    const pf_heading heading = headings->each[place];
    const heading_parts parts = split_heading(heading.text);
    const bool red = strcmp(parts.name.text, "r") == 0 &&
                     has_heading(headings, headings->count, "g") &&
                     has_heading(headings, headings->count, "b");
    *column = (pf_column){pf_meaning_of_column(parts.name.text), 0, parts.name};
    if (heading.text.length == 0) column->meaning.kind = PF_COLUMN_UNNAMED;
    if (red || is_listed(ignored, heading.text)) column->meaning.kind = PF_COLUMN_HARMLESS;
    return pf_set_column_unit(headings->document, heading.origin, parts.unit, column);
}

/* A dump may have a position in several forms, and ParaView writes both a time and its step. */
static bool place_column(const pf_headings *headings, int place, pf_particle_header *header) {
    pf_column *column = &header->columns[place];
    const pf_column_kind kind = column->meaning.kind;
    if (kind >= PF_USED_COLUMNS) return true;
    if (!pf_has_column(header, kind)) {
        header->places[kind] = place;
        return true;
    }
    pf_column *first = &header->columns[header->places[kind]];
    const int origin = headings->each[place].origin;
    if (strcmp(first->name.text, column->name.text) == 0)
        return pf_reject_at(headings->document, origin, NULL, "the column %s is given twice",
                            column->name.text);
    const bool first_is_derived = first->meaning.scaled || first->meaning.unwrapped;
    if (kind < PF_COLUMN_TYPE && !first_is_derived && !column->meaning.scaled &&
        !column->meaning.unwrapped)
        return pf_reject_at(headings->document, origin, NULL,
                            "the columns %s and %s both give %s. List one in \"ignore\"",
                            first->name.text, column->name.text, pf_column_name(kind).text);
    const bool better = first_is_derived || strcmp(column->name.text, "time") == 0;
    (better ? first : column)->meaning.kind = PF_COLUMN_HARMLESS;
    if (better) header->places[kind] = place;
    return true;
}

static bool has_any(const pf_particle_header *header, int first, int last) {
    for (int kind = first; kind <= last; kind++)
        if (pf_has_column(header, kind)) return true;
    return false;
}

/* A word that is a letter or two from the name of a column that the table lacks. */
static pf_excerpt mistyped_name(const pf_particle_header *header, const char *name) {
    for (int kind = PF_COLUMN_SCALE; kind <= PF_COLUMN_SHAPE; kind++) {
        const pf_excerpt meant = pf_column_name(kind);
        pf_spelling spelling = {.word = name};
        pf_spelling_offer(&spelling, meant.text);
        if (!pf_has_column(header, kind) && spelling.distance <= (strlen(meant.text) > 6 ? 2 : 1))
            return meant;
    }
    return (pf_excerpt){""};
}

static bool check_unknown(const pf_headings *headings, int place,
                          const pf_particle_header *header) {
    const pf_document *document = headings->document;
    const pf_heading heading = headings->each[place];
    const char *name = header->columns[place].name.text;
    const pf_excerpt shown = pf_excerpt_of(heading.text.text, heading.text.length),
                     meant = mistyped_name(header, name);
    const pf_suspicion suspicion = pf_suspicion_of_column(name);
    if (meant.text[0] && !suspicion.holds)
        return pf_reject_at(document, heading.origin, NULL,
                            "unknown column \"%s\". Did you mean \"%s\"? If not, list it in "
                            "\"ignore\"",
                            shown.text, meant.text);
    if (suspicion.holds && !has_any(header, suspicion.first, suspicion.last))
        return pf_reject_at(document, heading.origin, NULL,
                            "the column \"%s\" may hold %s, but its meaning is not known. %s, or "
                            "list it in \"ignore\"",
                            shown.text, suspicion.holds, suspicion.remedy);
    /* A run's own columns end with tz, and later releases may add any. */
    const cJSON where = {.valueint = heading.origin};
    if (!has_heading(headings, place, "tz"))
        pf_caution(document, &where, "the column \"%s\" is ignored", shown.text);
    return true;
}

bool pf_particle_header_read(const pf_headings *headings, const cJSON *entry,
                             pf_particle_header *header) {
    header->width = 0;
    for (int kind = 0; kind < PF_USED_COLUMNS; kind++) header->places[kind] = -1;
    for (int i = 0; i < headings->count; i++) {
        if (!name_column(headings, i, pf_member(entry, "ignore"), &header->columns[i]) ||
            !place_column(headings, i, header))
            return false;
        if (headings->each[i].text.length > 0) header->width = i + 1;
    }
    for (int i = 0; i < header->width; i++) {
        pf_column *column = &header->columns[i];
        if (column->meaning.kind == PF_COLUMN_UNKNOWN && !check_unknown(headings, i, header))
            return false;
        if (strncmp(column->name.text, "angmom", 6) == 0 && pf_has_column(header, PF_COLUMN_WX))
            column->meaning.kind = PF_COLUMN_HARMLESS;
    }
    if (pf_has_column(header, PF_COLUMN_SCALE) &&
        has_any(header, PF_COLUMN_DIAMETER, PF_COLUMN_RADIUS))
        return pf_reject_at(headings->document,
                            headings->each[header->places[PF_COLUMN_SCALE]].origin, NULL,
                            "the columns %s and scale both give the size; keep one",
                            pf_has_column(header, PF_COLUMN_RADIUS) ? "radius" : "diameter");
    return true;
}

bool pf_check_header_complete(const pf_headings *headings, const pf_particle_header *header) {
    const bool oriented = has_any(header, PF_COLUMN_QW, PF_COLUMN_QW + 3);
    for (int kind = 0; kind < PF_COLUMN_SCALE; kind++)
        if ((kind < PF_COLUMN_VX || (oriented && kind >= PF_COLUMN_QW)) &&
            !pf_has_column(header, kind))
            return pf_reject_at(headings->document, headings->count ? headings->each[0].origin : 0,
                                NULL, "the column %s is missing", pf_column_name(kind).text);
    return true;
}
