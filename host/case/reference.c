#include "host/base/buffer.h"
#include "host/case/describe.h"
#include "host/case/limits.h"
#include "host/case/section.h"
#include "host/case/value.h"

static void write_value(pf_buffer *out, const pf_key *key) {
    if (!key->section)
        pf_buffer_add(out, pf_key_expects(key).text);
    else if (key->section->shorthand)
        pf_buffer_add(out, "a face, or just its type");
    else
        pf_buffer_add(out, key->kind == PF_KEY_LIST ? "a list of entries" : "an object");
    if (key->course_offset) pf_buffer_add(out, ", or [changing](#a-value-that-changes-in-time)");
}

static void write_default(pf_buffer *out, const pf_key *key) {
    const pf_advice fallback = pf_key_default(key);
    if (key->required)
        pf_buffer_add(out, key->one_of ? "one is required" : "required");
    else if (key->absent)
        pf_buffer_add(out, key->absent);
    else if (fallback.text[0])
        pf_buffer_format(out, "`%s`", fallback.text);
}

static void write_meaning(pf_buffer *out, const pf_section *section, const pf_key *key) {
    pf_buffer_add(out, key->help);
    if (key->needs) pf_buffer_format(out, ". Only with `%s`", key->needs);
    const char *before = ". Not with";
    for (const pf_key *other = section->keys; other->name; other++) {
        if (!pf_keys_exclude(key, other)) continue;
        pf_buffer_format(out, "%s `%s`", before, other->name);
        before = " or";
    }
}

static void write_section(pf_buffer *out, const pf_section *section) {
    pf_buffer_format(out, "### %s\n\n| Key | Value | Unit | Default | Meaning |\n", section->title);
    pf_buffer_add(out, "|---|---|---|---|---|\n");
    for (const pf_key *key = section->keys; key->name; key++) {
        pf_buffer_format(out, "| `%s` | ", key->name);
        write_value(out, key);
        pf_buffer_format(out, " | %s | ", key->unit ? key->unit : "");
        write_default(out, key);
        pf_buffer_add(out, " | ");
        write_meaning(out, section, key);
        pf_buffer_add(out, " |\n");
    }
    pf_buffer_add(out, "\n");
    const pf_section *previous = NULL;
    for (const pf_key *key = section->keys; key->name; previous = key++->section)
        if (key->section && key->section != previous) write_section(out, key->section);
}

static void write_limits(pf_buffer *out) {
    static const struct {
        const char *what;
        double most;
    } limits[] = {{"MiB in a case or shape file", PF_MAX_JSON_BYTES >> 20},
                  {"Values in such a file", PF_MAX_JSON_VALUES},
                  {"Depth of nested brackets", PF_MAX_JSON_DEPTH},
                  {"MiB in a particle file", PF_MAX_CSV_BYTES >> 20},
                  {"Columns in a particle file", PF_MAX_CSV_COLUMNS},
                  {"Cells (under 2^31 - 2^24)", PF_CELL_LIMIT - 1},
                  {"Particles", PF_MAX_PARTICLES},
                  {"Particle entries, counting each row taken from a file", PF_MAX_ENTRIES},
                  {"Shapes", PF_MAX_SHAPES},
                  {"Control points in a shape", PF_MAX_SHAPE_POINTS},
                  {"Rows in all tables of values that change in time", PF_MAX_COURSE_ROWS},
                  {"Materials", PF_MAX_MATERIALS},
                  {"Walls", PF_MAX_WALLS},
                  {"Triangles in a wall's mesh", PF_MAX_WALL_TRIANGLES},
                  {"Probes", PF_MAX_PROBES},
                  {"Shapes in a case with a profile by shape", PF_MAX_PROFILE_SHAPES},
                  {"Bytes in the name of a shape, a material or a wall", PF_MAX_NAME_BYTES},
                  {"Size of any number", PF_LARGEST_NUMBER}};
    pf_buffer_add(out, "### Limits\n\n| What | At most |\n|---|---|\n");
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++)
        pf_buffer_format(out, "| %s | %.10g |\n", limits[i].what, limits[i].most);
    pf_buffer_format(out, "\nA number that must be above 0 must be at least %g.\n",
                     PF_SMALLEST_POSITIVE);
}

char *pf_case_reference(void) {
    pf_buffer out = {0};
    write_section(&out, &pf_case_section);
    write_section(&out, &pf_course_section);
    write_limits(&out);
    return pf_buffer_finish(&out);
}
