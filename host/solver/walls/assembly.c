#include "host/solver/walls/assembly.h"

#include <stdlib.h>

#include "host/solver/walls/chart.h"
#include "host/solver/walls/form.h"
#include "host/solver/walls/layout.h"

pf_passage pf_open_passage(void) {
    return (pf_passage){1, {1, 1, 1, 1, 1, 1}, {1, 1, 1}, INFINITY, 0};
}

/* Passes on what a wall's builder has said, under the wall's name. Returns `ok`. */
static bool name_wall(const pf_apparatus *apparatus, int32_t index, bool ok,
                      const pf_warnings *said, pf_warnings *warnings, pf_error *error) {
    const char *name = apparatus->spec->walls[index].name;
    for (int i = 0; i < said->count; i++)
        pf_warn(warnings, "walls.%d (\"%s\"): %s", index, name, said->text[i]);
    if (!ok && error->status == PF_ERROR_INPUT)
        pf_error_prefix(error, "walls.%d (\"%s\")", index, name);
    return ok;
}

bool pf_build_wall_forms(pf_apparatus *apparatus, const pf_case *spec, pf_warnings *warnings,
                         pf_error *error) {
    const bool wet = spec->fluid.present;
    *apparatus = (pf_apparatus){
        .spec = spec, .unit = wet ? spec->domain.dx : 1, .passage = pf_open_passage()};
    const pf_vec size = pf_scale(1 / apparatus->unit, spec->domain.size);
    apparatus->box.size = wet ? pf_v(round(size.x), round(size.y), round(size.z)) : size;
    for (int face = 0; face < PF_FACES; face++)
        apparatus->box.faces[face] = spec->domain.faces[face].type;
    if (!spec->wall_count) return true;
    pf_walls *walls = &apparatus->walls;
    walls->parts = calloc(spec->wall_count, sizeof *walls->parts);
    walls->states = calloc(spec->wall_count, sizeof *walls->states);
    apparatus->top_speeds = calloc(spec->wall_count, sizeof *apparatus->top_speeds);
    apparatus->levers = calloc(spec->wall_count, sizeof *apparatus->levers);
    if (!walls->parts || !walls->states || !apparatus->top_speeds || !apparatus->levers)
        return pf_fail_memory(error);
    for (int32_t index = 0; index < spec->wall_count; index++) {
        pf_warnings said = {0};
        if (!name_wall(apparatus, index, pf_build_form(apparatus, index, &said, error), &said,
                       warnings, error))
            return false;
        walls->count++;
        walls->moving_count += !walls->parts[index].steady;
        apparatus->passage.speed = pf_max(apparatus->passage.speed, apparatus->top_speeds[index]);
    }
    return true;
}

/* A small share takes more points. */
static double open_share_of(const pf_apparatus *apparatus) {
    uint32_t open = 0, count = 0;
    while (open < 1000 && count < 200000) {
        double x[3];
        count++;
        for (int axis = 0; axis < 3; axis++)
            x[axis] = pf_at(apparatus->box.size, axis) * ldexp(count * pf_even_stride(axis), -32);
        open += pf_wall_at(&apparatus->box, &apparatus->walls, pf_from(x)) < 0;
    }
    return (double)open / count;
}

static bool check_openings(const pf_apparatus *apparatus, pf_error *error) {
    const pf_face_type *faces = apparatus->box.faces;
    const pf_layout *layout = &apparatus->layout;
    double outlets = 0;
    for (int face = 0; face < PF_FACES; face++)
        if (faces[face] == PF_FACE_OUTLET) outlets += layout->open_shares[face];
    for (int face = 0; face < PF_FACES; face++) {
        if (faces[face] != PF_FACE_INLET) continue;
        if (layout->open_shares[face] == 0)
            return pf_fail(error, PF_ERROR_INPUT,
                           "walls: they cover all of the inlet at %s. A pipe must reach that face",
                           pf_face_name(face));
        const bool straight =
            faces[face ^ 1] == PF_FACE_OUTLET && outlets == layout->open_shares[face ^ 1];
        /* An inlet that changes may wait for a gate to open. */
        if (outlets == 0 || (straight && layout->narrowest[face / 2] == 0 &&
                             !apparatus->spec->domain.faces[face].velocity_course))
            return pf_fail(error, PF_ERROR_INPUT,
                           "walls: they leave the fluid that comes in at %s no way out. A pipe "
                           "must reach an outlet, and an opening must be wider than a cell",
                           pf_face_name(face));
    }
    return true;
}

static bool put_on_lattice(pf_apparatus *apparatus, pf_warnings *warnings, pf_error *error) {
    for (int32_t index = 0; index < apparatus->walls.count; index++) {
        pf_warnings said = {0};
        if (!name_wall(apparatus, index, pf_build_chart(apparatus, index, &said, error), &said,
                       warnings, error))
            return false;
    }
    const pf_layout *layout = &apparatus->layout;
    if (!pf_lay_out_walls(apparatus, 0, &apparatus->layout, error)) return false;
    pf_warn_of_unseen_walls(apparatus, warnings);
    pf_passage *passage = &apparatus->passage;
    const pf_vec size = apparatus->box.size;
    for (int face = 0; face < PF_FACES; face++) {
        passage->open_shares[face] = layout->open_shares[face];
        passage->narrowest[face / 2] = layout->narrowest[face / 2];
    }
    passage->bore =
        4 * apparatus->unit * passage->open_share * size.x * size.y * size.z / layout->wetted_area;
    return true;
}

bool pf_build_apparatus(pf_apparatus *apparatus, const pf_case *spec, pf_warnings *warnings,
                        pf_error *error) {
    if (!pf_build_wall_forms(apparatus, spec, warnings, error)) return false;
    if (!spec->wall_count) return true;
    apparatus->passage.open_share = open_share_of(apparatus);
    if (apparatus->passage.open_share == 0)
        return pf_fail(error, PF_ERROR_INPUT,
                       "walls: they fill the whole box. A vessel needs \"inside\": true, and of "
                       "several that have it, only what lies within all is open");
    return !spec->fluid.present ||
           (put_on_lattice(apparatus, warnings, error) && check_openings(apparatus, error));
}

void pf_apparatus_destroy(pf_apparatus *apparatus) {
    free(apparatus->walls.parts);
    free(apparatus->walls.states);
    free(apparatus->walls.entries);
    free(apparatus->walls.tangents);
    free(apparatus->forest.facets);
    free(apparatus->forest.branches);
    free(apparatus->top_speeds);
    free(apparatus->levers);
    pf_layout_destroy(&apparatus->layout);
    *apparatus = (pf_apparatus){0};
}
