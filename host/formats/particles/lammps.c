/* Text dumps and data files of LAMMPS and LIGGGHTS. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "host/formats/particles/particle_layout.h"
#include "kernels/math/math3.h"

enum { MOST_HEADER_LINES = 200 };

static const char *skip_blanks(const char *text) {
    return text + strspn(text, " \t");
}

static bool starts(const char *text, const char *words) {
    const size_t length = strlen(words);
    return strncmp(text, words, length) == 0 && !isalnum((unsigned char)text[length]);
}

static int origin_of(const pf_particle_layout *layout, const char *at) {
    return (int)(at - layout->file.text);
}

#define reject_line(layout, line, ...) \
    pf_reject_at(&(layout)->file, origin_of(layout, line), NULL, __VA_ARGS__)

/* The finite numbers that start a line, and the words after them. */
typedef struct {
    int count;
    double values[4];
    const char *words;
} numbered_line;

static numbered_line read_line(const char *line) {
    numbered_line read = {.words = skip_blanks(line)};
    for (char *end; read.count < 4 && *read.words != '\n'; read.words = skip_blanks(end)) {
        read.values[read.count] = strtod(read.words, &end);
        if (end == read.words || !isfinite(read.values[read.count])) break;
        read.count++;
    }
    return read;
}

/* Styles without a fixed scale, such as lj, are left to the entry's "unit". */
static void take_units(pf_particle_layout *layout, const char *style) {
    if (starts(style, "cgs")) layout->units = (pf_unit_system){1e-2, 1, 1e-3, 1e3};
    if (starts(style, "micro")) layout->units = (pf_unit_system){1e-6, 1e-6, 1e-15, 1e3};
    if (starts(style, "nano")) layout->units = (pf_unit_system){1e-9, 1e-9, 1e-21, 1e6};
}

static bool take_count(pf_particle_layout *layout, const char *line) {
    const numbered_line read = read_line(line);
    layout->stated_count = read.values[0];
    return (read.count == 1 && read.values[0] >= 0 && read.values[0] == floor(read.values[0])) ||
           reject_line(layout, line, "expected the number of atoms");
}

static bool refuse_tilt(const pf_particle_layout *layout, const char *line) {
    return reject_line(layout, line, "the file's box is tilted, and a case's box cannot be");
}

static bool take_bounds(pf_particle_layout *layout, const char *line, int axis) {
    const numbered_line read = read_line(line);
    if (read.count < 2 || read.values[1] < read.values[0])
        return reject_line(layout, line, "expected the low and high end of the box along %c",
                           'x' + axis);
    layout->low[axis] = read.values[0];
    layout->high[axis] = read.values[1];
    layout->has_box = true;
    return read.count == 2 || read.values[2] == 0 || refuse_tilt(layout, line);
}

static bool read_header(pf_particle_layout *layout, pf_headings *headings) {
    pf_headings_of_entry(layout->source, layout->entry, headings);
    return pf_particle_header_read(headings, layout->entry, &layout->particles.header) &&
           pf_check_header_complete(headings, &layout->particles.header);
}

/* Dumps */

bool pf_is_lammps_dump(const char *text) {
    return starts(text + strspn(text, " \t\n"), "ITEM:");
}

static const char *next_item(const char *line) {
    const char *found = strstr(line, "\nITEM:");
    return found ? found + 1 : line + strlen(line);
}

static bool take_dump_box(pf_particle_layout *layout, const char *flags) {
    const char *line = flags;
    if (starts(flags, "abc")) return refuse_tilt(layout, flags);
    if (starts(flags, "xy xz yz")) flags = skip_blanks(flags + strlen("xy xz yz"));
    for (int axis = 0; axis < 3; axis++) {
        layout->bounds[axis] = *flags == 'p'                    ? PF_BOUND_PERIODIC
                               : *flags == 'f'                  ? PF_BOUND_FIXED
                               : *flags == 's' || *flags == 'm' ? PF_BOUND_SHRUNK
                                                                : PF_BOUND_UNSTATED;
        flags = skip_blanks(flags + strcspn(flags, " \t\n"));
        if (!take_bounds(layout, line = pf_next_line(line), axis)) return false;
    }
    return true;
}

static bool take_dump_atoms(pf_particle_layout *layout, const char *names) {
    pf_csv_row row;
    pf_headings headings;
    if (!pf_csv_split(&layout->file, names, ' ', &row)) return false;
    if (layout->stated_count < 0)
        return reject_line(layout, names, "no \"ITEM: NUMBER OF ATOMS\" comes before this");
    pf_headings_of_row(&layout->file, &row, ' ', &headings);
    layout->particles.begin = row.next;
    layout->particles.end = next_item(names);
    return read_header(layout, &headings);
}

bool pf_lay_out_dump(pf_particle_layout *layout) {
    const char *atoms = NULL, *item = NULL;
    layout->separator = ' ';
    for (const char *line = strstr(layout->file.text, "ITEM:"); *line; line = next_item(line)) {
        item = skip_blanks(line + strlen("ITEM:"));
        if (starts(item, "UNITS")) take_units(layout, skip_blanks(pf_next_line(line)));
        if (starts(item, "ENTRIES"))
            return reject_line(layout, line, "this is a dump of pairs or bonds, not of particles");
        if (starts(item, "ATOMS")) atoms = item;
        if (!*next_item(line)) break;
        if ((starts(item, "NUMBER OF ATOMS") && !take_count(layout, pf_next_line(line))) ||
            (starts(item, "BOX BOUNDS") &&
             !take_dump_box(layout, skip_blanks(item + strlen("BOX BOUNDS")))))
            return false;
    }
    if (!atoms || atoms != item)
        return reject_line(layout, item ? item : layout->file.text,
                           "the file is cut short: its last frame has no \"ITEM: ATOMS\"%s",
                           atoms ? ". Remove that frame to take the one before" : "");
    return take_dump_atoms(layout, atoms + strlen("ATOMS"));
}

/* Data files */

bool pf_is_lammps_data(const char *text) {
    bool counted = false, bounded = false;
    for (int i = 0; *text && i < MOST_HEADER_LINES; i++, text = pf_next_line(text)) {
        const numbered_line read = read_line(text);
        counted |= read.count == 1 && starts(read.words, "atoms");
        bounded |= (read.count == 2 && starts(read.words, "xlo")) ||
                   (read.count == 0 && starts(read.words, "Atoms"));
    }
    return counted && bounded;
}

static bool is_section_title(const char *line) {
    return isupper((unsigned char)*skip_blanks(line));
}

static const char *next_section(const char *line) {
    while (*line && !is_section_title(line)) line = pf_next_line(line);
    return line;
}

static bool take_data_header(pf_particle_layout *layout, const char *line) {
    static const char *const extras[] = {"ellipsoids", "bonds", "lines", "triangles", "bodies"};
    const numbered_line read = read_line(line);
    if (read.count == 1 && starts(read.words, "atoms")) return take_count(layout, line);
    if (read.count == 2 && read.words[0] >= 'x' && read.words[0] <= 'z' &&
        starts(read.words + 1, "lo"))
        return take_bounds(layout, line, read.words[0] - 'x');
    if (read.count == 3 && (starts(read.words, "avec") || pf_norm(pf_from(read.values)) > 0))
        return refuse_tilt(layout, line);
    for (size_t i = 0; i < sizeof extras / sizeof *extras; i++)
        if (read.count == 1 && read.values[0] != 0 && starts(read.words, extras[i]))
            return reject_line(
                layout, line,
                "the file has %s, which cannot be read. Write a dump with the "
                "columns type, x, y, z and a quaternion, and pick shapes by \"types\"",
                extras[i]);
    return true;
}

static bool find_rows(pf_particle_layout *layout, const char *title, pf_particle_table *table,
                      pf_csv_row *first) {
    if (table->begin) return reject_line(layout, title, "this section is given twice");
    table->begin = pf_next_line(title);
    table->end = next_section(table->begin);
    first->count = 0;
    for (const char *line = table->begin; line < table->end; line = first->next) {
        if (!pf_csv_split(&layout->file, line, ' ', first)) return false;
        if (!pf_csv_is_blank(first)) return true;
    }
    return reject_line(layout, title, "the file is cut short: this section has no rows");
}

/* A style is known by its comment or else by its width, with or without three image flags. */
static bool take_data_atoms(pf_particle_layout *layout, const char *title) {
    pf_csv_row first;
    if (!find_rows(layout, title, &layout->particles, &first)) return false;
    const char *comment = title + strcspn(title, "#\n"),
               *style = *comment == '#' ? skip_blanks(comment + 1) : NULL;
    const bool sphere = style ? starts(style, "sphere") || starts(style, "granular")
                              : first.count == 7 || first.count == 10,
               atomic = style ? starts(style, "atomic") : first.count == 5 || first.count == 8;
    if (!sphere && !atomic && !pf_member(layout->entry, "columns"))
        return reject_line(layout, title,
                           "only the atom styles sphere, granular and atomic are known. Name this "
                           "one's %d columns in the case's \"columns\"",
                           first.count);
    pf_headings headings;
    pf_headings_of_list(&layout->file, origin_of(layout, title),
                        sphere ? "id type diameter density x y z ix iy iz"
                               : "id type x y z ix iy iz",
                        ' ', &headings);
    if (first.count < headings.count) headings.count -= 3;
    return read_header(layout, &headings);
}

static bool take_data_velocities(pf_particle_layout *layout, const char *title) {
    pf_csv_row first;
    pf_headings headings;
    if (!find_rows(layout, title, &layout->velocities, &first)) return false;
    pf_headings_of_list(&layout->file, origin_of(layout, title),
                        first.count > 4 ? "id vx vy vz wx wy wz" : "id vx vy vz", ' ', &headings);
    return pf_particle_header_read(&headings, NULL, &layout->velocities.header);
}

static bool take_section(pf_particle_layout *layout, const char *title) {
    if (starts(title, "Atoms")) return take_data_atoms(layout, title);
    if (starts(title, "Velocities")) return take_data_velocities(layout, title);
    const cJSON where = {.valueint = origin_of(layout, title)};
    pf_caution(&layout->file, &where, "the section \"%s\" is ignored; the case's own keys hold",
               pf_excerpt_of(title, strcspn(title, "#\n")).text);
    return true;
}

bool pf_lay_out_data(pf_particle_layout *layout) {
    static const char stated[] = "units = ";
    const char *text = layout->file.text, *line = text, *units = strstr(text, stated);
    layout->separator = ' ';
    if (units && units < pf_next_line(text)) take_units(layout, units + sizeof stated - 1);
    for (; *line && layout->stated_count < 0; line = pf_next_line(line))
        if (line != text && !take_data_header(layout, line)) return false;
    for (; *line && !is_section_title(line); line = pf_next_line(line))
        if (!take_data_header(layout, line)) return false;
    for (; *line; line = next_section(pf_next_line(line)))
        if (!take_section(layout, skip_blanks(line))) return false;
    return layout->particles.begin ||
           reject_line(layout, line, "the file is cut short: it has no section \"Atoms\"");
}
