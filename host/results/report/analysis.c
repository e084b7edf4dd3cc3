#include "host/results/report/analysis.h"

#include <stdlib.h>
#include <string.h>

#include "host/results/history/table.h"
#include "host/results/output/folder.h"

enum { MOST_PARTS = 16 }; /* more lines could not be told apart */

#define SIX(name) name "_xx", name "_yy", name "_zz", name "_xy", name "_yz", name "_xz"
#define NINE(name) SIX(name), name "_yx", name "_zy", name "_zx"
#define FLOW_COLUMNS "position", "solid_fraction", "ux", "uy", "uz", "vx", "vy", "vz"

static const char *const brief_columns[] = {FLOW_COLUMNS, NULL};
static const char *const profile_columns[] = {FLOW_COLUMNS,
                                              SIX("reynolds"),
                                              NINE("fluid_stress"),
                                              NINE("contact_stress"),
                                              NINE("kinetic_stress"),
                                              NINE("total_stress"),
                                              "pressure",
                                              "coordination",
                                              "temperature",
                                              SIX("long_axis"),
                                              SIX("short_axis"),
                                              "qx",
                                              "qy",
                                              "qz",
                                              NULL};
static const char *const probe_columns[] = {"time", "probe", "x",        "y",     "z", "ux",
                                            "uy",   "uz",    "pressure", "solid", NULL};

typedef struct {
    const char *key, *file;
    const char *const *columns;
    const char *parted_by; /* the column whose text tells the parts apart; NULL for one part */
    int most_rows;
} layout;

typedef struct {
    char *name;
    double *values; /* row by row */
    int count, capacity;
} part;

typedef struct {
    const char *name; /* of the present row's part */
    int width, count;
    bool has_more;
    part parts[MOST_PARTS];
} table;

static bool add_row(void *context, const double *values, pf_error *error) {
    table *t = context;
    part *p = t->parts;
    while (p < t->parts + t->count && strcmp(p->name, t->name) != 0) p++;
    t->has_more |= p == t->parts + MOST_PARTS;
    if (p == t->parts + MOST_PARTS) return true;
    if (!p->name && !(p->name = strdup(t->name))) return pf_fail_memory(error);
    t->count += p == t->parts + t->count;
    if (p->count == p->capacity) {
        double *grown =
            p->capacity < INT32_MAX / 4
                ? realloc(p->values, (2 * (size_t)p->capacity + 64) * t->width * sizeof *grown)
                : NULL;
        if (!grown) return pf_fail_memory(error);
        p->values = grown;
        p->capacity = 2 * p->capacity + 64;
    }
    memcpy(p->values + (size_t)p->count++ * t->width, values, t->width * sizeof *values);
    return true;
}

static bool has_numbers(const part *p, int column, int width) {
    for (int row = 0; row < p->count; row++)
        if (isfinite(p->values[(size_t)row * width + column])) return true;
    return false;
}

static void add_parts(pf_json_writer *out, const table *t, const layout *l) {
    pf_json_open(out, l->key, '[', PF_JSON_LINES);
    for (const part *p = t->parts; p < t->parts + t->count; p++) {
        pf_json_open(out, NULL, '{', PF_JSON_LINES);
        pf_json_string(out, "name", p->name);
        for (int column = 0; column < t->width; column++)
            if (has_numbers(p, column, t->width))
                pf_add_column(out, l->columns[column], p->values + column,
                              t->width * sizeof *p->values,
                              pf_selection_of(p->count, l->most_rows));
        pf_json_close(out, '}');
    }
    pf_json_close(out, ']');
}

static void add_table(pf_json_writer *out, const char *folder, layout l, pf_warnings *warnings) {
    if (!pf_file_exists(folder, l.file)) return;
    table t = {.name = ""};
    while (l.columns[t.width]) t.width++;
    const pf_table_request request = {l.columns, true, l.parted_by, &t.name};
    pf_error cause;
    if (!pf_read_table_as(folder, l.file, request, add_row, &t, &cause))
        pf_warn(warnings, "%s is left out: %s", l.file, cause.message);
    else if (t.count > 0)
        add_parts(out, &t, &l);
    if (t.has_more)
        pf_warn(warnings, "only the first %d %ss of %s are shown", MOST_PARTS, l.parted_by, l.file);
    for (int i = 0; i < t.count; i++) {
        free(t.parts[i].name);
        free(t.parts[i].values);
    }
}

void pf_add_analysis(pf_json_writer *out, const char *folder, pf_warnings *warnings) {
    add_table(out, folder, (layout){"profile", PF_PROFILE, profile_columns, NULL, 1500}, warnings);
    add_table(out, folder,
              (layout){"groupProfiles", PF_GROUP_PROFILES, profile_columns, "group", 500},
              warnings);
    add_table(out, folder, (layout){"probes", "probes.csv", probe_columns, "probe", 1000},
              warnings);
}

void pf_add_brief_profile(pf_json_writer *out, const char *folder, pf_warnings *warnings) {
    add_table(out, folder, (layout){"profile", PF_PROFILE, brief_columns, NULL, 250}, warnings);
}
