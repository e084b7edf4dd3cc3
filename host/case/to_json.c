#include "host/case/to_json.h"

#include "host/case/keys.h"

void pf_json_points(pf_json_writer *out, const pf_control_point *points, int count, pf_vec offset) {
    pf_json_open(out, "points", '[', PF_JSON_LINES);
    for (int i = 0; i < count; i++) {
        const pf_vec centre = pf_add(points[i].centre, offset);
        pf_json_row(out, NULL, (double[]){centre.x, centre.y, centre.z, points[i].weight}, 4);
    }
    pf_json_close(out, ']');
}

static void write_places(pf_json_writer *out, const char *name, const pf_place_list *list) {
    if (!list->count) return;
    pf_json_open(out, name, '[', PF_JSON_LINES);
    for (const pf_vec *x = list->places; x < list->places + list->count; x++)
        pf_json_row(out, NULL, (double[]){x->x, x->y, x->z}, 3);
    pf_json_close(out, ']');
}

static void write_numbers(pf_json_writer *out, const pf_key *key, const double *numbers) {
    if (!pf_is_set(numbers[0])) return;
    if (key->kind == PF_KEY_NUMBER || (key->kind == PF_KEY_INTERVAL && numbers[0] == numbers[1])) {
        pf_json_number(out, key->name, numbers[0]);
    } else if (key->kind == PF_KEY_MATRIX) {
        pf_json_open(out, key->name, '[', PF_JSON_ONE_LINE);
        for (int i = 0; i < key->rows; i++)
            pf_json_row(out, NULL, numbers + i * key->columns, key->columns);
        pf_json_close(out, ']');
    } else {
        pf_json_row(out, key->name, numbers, key->columns);
    }
}

static void write_key(pf_json_writer *out, const pf_case *spec, const pf_key *key,
                      const void *record);

static void write_keys(pf_json_writer *out, const pf_case *spec, const pf_section *section,
                       const void *record) {
    for (const pf_key *key = section->keys; key->name; key++) write_key(out, spec, key, record);
}

static void write_course(pf_json_writer *out, const char *name, const pf_case *spec,
                         const pf_course *course) {
    pf_json_open(out, name, '{', PF_JSON_ONE_LINE);
    if (course->row_count) {
        pf_json_open(out, "table", '[', PF_JSON_ONE_LINE);
        for (int32_t i = 0; i < course->row_count; i++) {
            const pf_course_row row = spec->course_rows[course->first_row + i];
            pf_json_row(out, NULL, (double[]){row.time, row.value.x, row.value.y, row.value.z}, 4);
        }
        pf_json_close(out, ']');
    } else {
        write_keys(out, spec, &pf_course_section, course);
    }
    pf_json_close(out, '}');
}

static void write_pairings(pf_json_writer *out, const char *name, const pf_case *spec) {
    if (!spec->contact.pairing_count) return;
    pf_json_open(out, name, '[', PF_JSON_LINES);
    for (int i = 0; i < spec->contact.pairing_count; i++) {
        const pf_case_pairing *pairing = &spec->contact.pairings[i];
        pf_json_open(out, NULL, '{', PF_JSON_ONE_LINE);
        pf_json_open(out, "between", '[', PF_JSON_ONE_LINE);
        for (int end = 0; end < 2; end++)
            pf_json_string(out, NULL, pf_material_name(spec, pairing->between[end]));
        pf_json_close(out, ']');
        write_keys(out, spec, &pf_pairing_section, &pairing->losses);
        pf_json_close(out, '}');
    }
    pf_json_close(out, ']');
}

static void write_materials(pf_json_writer *out, const char *name, const pf_case *spec) {
    if (!spec->material_count) return;
    pf_json_open(out, name, '{', PF_JSON_LINES);
    for (int i = 0; i < spec->material_count; i++) {
        pf_json_open(out, spec->materials[i].name, '{', PF_JSON_ONE_LINE);
        write_keys(out, spec, &pf_material_section, &spec->materials[i].surface);
        pf_json_close(out, '}');
    }
    pf_json_close(out, '}');
}

static void write_key(pf_json_writer *out, const pf_case *spec, const pf_key *key,
                      const void *record) {
    if (key->section == &pf_pairing_section) write_pairings(out, key->name, spec);
    if (key->section == &pf_material_section) write_materials(out, key->name, spec);
    if (!key->stored || (key->applies && !key->applies(record))) return;
    const void *field = (const char *)record + key->offset;
    const int course =
        key->course_offset ? *(const int *)((const char *)record + key->course_offset) : 0;
    if (course) {
        write_course(out, key->name, spec, &spec->courses[course - 1]);
        return;
    }
    switch (key->kind) {
    case PF_KEY_INTEGER:
        pf_json_number(out, key->name, *(const uint32_t *)field);
        break;
    case PF_KEY_FLAG:
        pf_json_literal(out, key->name, *(const bool *)field ? "true" : "false");
        break;
    case PF_KEY_CHOICE:
        pf_json_string(out, key->name, key->choices[*(const uint32_t *)field]);
        break;
    case PF_KEY_TEXT:
        if (*(char *const *)field) pf_json_string(out, key->name, *(char *const *)field);
        break;
    case PF_KEY_MATERIAL:
        if (*(const int *)field != PF_NO_MATERIAL)
            pf_json_string(out, key->name, pf_material_name(spec, *(const int *)field));
        break;
    case PF_KEY_POINTS: {
        const pf_point_list *list = field;
        if (list->count) pf_json_points(out, list->points, list->count, pf_zero());
        break;
    }
    case PF_KEY_PLACES:
        write_places(out, key->name, field);
        break;
    case PF_KEY_SECTION:
        pf_json_open(out, key->name, '{',
                     key->section->shorthand || key->one_of ? PF_JSON_ONE_LINE : PF_JSON_LINES);
        write_keys(out, spec, key->section, field);
        pf_json_close(out, '}');
        break;
    default:
        write_numbers(out, key, field);
    }
}

static void write_shapes(pf_json_writer *out, const char *name, const pf_case *spec) {
    pf_json_open(out, name, '{', PF_JSON_LINES);
    for (int i = 0; i < spec->shape_count; i++) {
        pf_shape_source source = *(const pf_shape_source *)spec->shapes[i].source;
        source.sphero_radius = spec->shapes[i].sphero_radius;
        pf_json_open(out, spec->shapes[i].name, '{', PF_JSON_LINES);
        write_keys(out, spec, &pf_shape_section, &source);
        pf_json_close(out, '}');
    }
    pf_json_close(out, '}');
}

static void write_groups(pf_json_writer *out, const char *name, const pf_case *spec) {
    pf_json_open(out, name, '[', PF_JSON_LINES);
    for (int i = 0; i < spec->group_count; i++) {
        pf_json_open(out, NULL, '{', PF_JSON_ONE_LINE);
        pf_json_string(out, "shape", spec->shapes[spec->groups[i].shape].name);
        write_keys(out, spec, &pf_particles_section, &spec->groups[i]);
        pf_json_close(out, '}');
    }
    pf_json_close(out, ']');
}

static void write_walls(pf_json_writer *out, const char *name, const pf_case *spec, bool stored) {
    if (!spec->wall_count) return;
    pf_json_open(out, name, '[', PF_JSON_LINES);
    for (int i = 0; i < spec->wall_count; i++) {
        pf_case_wall wall = spec->walls[i];
        if (!stored && wall.mesh_path) wall.mesh = wall.mesh_path;
        pf_json_open(out, NULL, '{', PF_JSON_ONE_LINE);
        write_keys(out, spec, &pf_wall_section, &wall);
        pf_json_close(out, '}');
    }
    pf_json_close(out, ']');
}

static char *write_case(const pf_case *spec, bool stored) {
    pf_json_writer out = {0};
    pf_json_open(&out, NULL, '{', PF_JSON_LINES);
    pf_json_number(&out, "format", PF_CASE_FORMAT);
    for (const pf_key *key = pf_case_section.keys; key->name; key++) {
        if (key->section == &pf_shape_section)
            write_shapes(&out, key->name, spec);
        else if (key->section == &pf_particles_section)
            write_groups(&out, key->name, spec);
        else if (key->section == &pf_wall_section)
            write_walls(&out, key->name, spec, stored);
        else
            write_key(&out, spec, key, spec);
    }
    pf_json_close(&out, '}');
    return pf_json_finish(&out);
}

char *pf_case_to_json(const pf_case *spec) {
    return write_case(spec, true);
}

char *pf_case_to_json_with_paths(const pf_case *spec) {
    return write_case(spec, false);
}
