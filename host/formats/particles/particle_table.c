/* Plain tables: as spreadsheets, pandas, NumPy, ParaView, Yade and our own runs write them. */
#include <string.h>

#include "host/formats/particles/particle_layout.h"
#include "kernels/math/portable.h"

enum { MOST_TITLE_LINES = 100 };

typedef struct {
    int score;
    char separator;
    const char *line, *next;
} candidate;

static bool split_quietly(const pf_document *file, const char *line, char separator,
                          pf_csv_row *row) {
    pf_error ignored;
    pf_document trial = *file;
    trial.error = &ignored;
    return pf_csv_split(&trial, line, separator, row);
}

static int count_numbers(const pf_csv_row *row) {
    int count = 0;
    for (int i = 0; i < row->count; i++) count += pf_csv_looks_numeric(row->cells[i]);
    return count;
}

/* The first line that holds a position's worth of numbers, with the separator that gives most. */
static candidate find_numbers(const pf_document *file) {
    candidate best = {.score = 2};
    const char *line = file->text;
    for (int i = 0; *line && i < MOST_TITLE_LINES && !best.line; i++, line = pf_next_line(line)) {
        for (const char *separator = ";\t ,"; *separator && line[0] != '#'; separator++) {
            pf_csv_row row;
            split_quietly(file, line, *separator, &row);
            const int count = count_numbers(&row);
            if (count > best.score && 2 * count > row.count - 2 &&
                (!best.line || *separator != ','))
                best = (candidate){count, *separator, line, NULL};
        }
    }
    return best;
}

/* The line with the most known names. A row that is too wide counts by its first columns, so that
   reading it names that cause. Between spaces a title may look like a header, so the last wins. */
static void find_headings(const pf_document *file, const char *separators, candidate *best) {
    const bool spaces = separators[0] == ' ';
    const char *line = file->text;
    for (int i = 0; *line && i < MOST_TITLE_LINES && (spaces || best->score < PF_SURE_HEADER);
         i++, line = pf_next_line(line)) {
        for (const char *separator = separators; *separator; separator++) {
            pf_csv_row row;
            pf_headings headings;
            const bool whole = split_quietly(file, line, *separator, &row);
            if (spaces && best->score == PF_SURE_HEADER && count_numbers(&row) > 2) return;
            pf_headings_of_row(file, &row, *separator, &headings);
            const int score = whole || row.count < PF_MAX_CSV_COLUMNS
                                  ? whole * pf_header_score(&headings)
                                  : (int)pf_max(pf_header_score(&headings), 2);
            if (score > best->score || (spaces && score == PF_SURE_HEADER))
                *best = (candidate){score, *separator, line, whole ? row.next : line};
        }
    }
}

static bool refuse_headless(const pf_document *file) {
    const candidate numbers = find_numbers(file);
    if (!numbers.line)
        return pf_reject_at(
            file, 0, NULL,
            "found no header row with the columns x, y and z, and no rows of numbers");
    return pf_reject_at(file, 0, NULL,
                        "found no header row with the columns x, y and z. Name the %d columns in "
                        "the case, as in \"columns\": [\"x\", \"y\", \"z\"%s]",
                        numbers.score, numbers.score > 3 ? ", \"radius\"" : "");
}

/* A row under the header whose cell for x is a length. */
static bool read_units(pf_particle_layout *layout, const char *line, const char **after) {
    pf_particle_header *header = &layout->particles.header;
    const int place = header->places[PF_COLUMN_X];
    pf_csv_row row;
    if (!split_quietly(&layout->file, line + (line[0] == '#'), layout->separator, &row) ||
        place >= row.count || pf_unit_named(row.cells[place], PF_LENGTH) == 0)
        return true;
    *after = row.next;
    for (int i = 0; i < header->width && i < row.count; i++)
        if (!pf_set_column_unit(&layout->file, pf_csv_origin(&layout->file, row.cells[i]),
                                row.cells[i], &header->columns[i]))
            return false;
    return true;
}

static bool read_header(pf_particle_layout *layout, const pf_headings *headings) {
    return pf_particle_header_read(headings, layout->entry, &layout->particles.header) &&
           pf_check_header_complete(headings, &layout->particles.header);
}

/* Whatever stands above the numbers is a title, but for a row of units. */
static bool lay_out_named(pf_particle_layout *layout, const pf_headings *headings) {
    const pf_document *file = &layout->file;
    const candidate numbers = find_numbers(file);
    if (!numbers.line) return pf_reject_at(file, 0, NULL, "found no row with three numbers");
    layout->separator = numbers.separator;
    layout->particles.begin = numbers.line;
    if (!read_header(layout, headings)) return false;
    for (const char *line = file->text, *after; line < numbers.line; line = pf_next_line(line)) {
        pf_csv_row row;
        split_quietly(file, line, layout->separator, &row);
        /* A damaged first row must not pass as a title. */
        if (line[0] != '#' && row.count >= headings->count && count_numbers(&row) > 1) {
            layout->particles.begin = line;
            break;
        }
        if (!read_units(layout, line, &after)) return false;
    }
    return true;
}

bool pf_lay_out_table(pf_particle_layout *layout) {
    static const char yade[] = "#format ";
    const pf_document *file = &layout->file;
    pf_headings headings;
    layout->particles.end = file->text + strlen(file->text);
    if (pf_headings_of_entry(layout->source, layout->entry, &headings))
        return lay_out_named(layout, &headings);
    candidate best = {.score = 1};
    find_headings(file, ",;\t", &best);
    if (best.score < PF_SURE_HEADER) find_headings(file, " ", &best);
    if (best.score < PF_SURE_HEADER && strncmp(file->text, yade, sizeof yade - 1) == 0) {
        pf_headings_of_list(file, 0, file->text + sizeof yade - 1, '_', &headings);
        return lay_out_named(layout, &headings);
    }
    if (!best.line) return refuse_headless(file);
    pf_csv_row row;
    if (!pf_csv_split(file, best.line, best.separator, &row)) return false;
    pf_headings_of_row(file, &row, best.separator, &headings);
    layout->separator = best.separator;
    layout->particles.begin = best.next;
    return read_header(layout, &headings) &&
           read_units(layout, best.next, &layout->particles.begin);
}
