#include "host/case/output.h"

#include "host/case/limits.h"
#include "host/case/unit_slips.h"

static const cJSON *key_of(const pf_document *document, const char *name) {
    return pf_member(pf_member(document->root, "output"), name);
}

static bool check_slice(const pf_document *document, const pf_case *spec) {
    const pf_case_slice *slice = &spec->output.slice;
    const cJSON *node = pf_member(key_of(document, "slice"), "position");
    if (!node) return true;
    if (slice->normal == PF_NORMAL_AUTO)
        return pf_reject(document, node, "a position needs a \"normal\" of x, y or z");
    const double size = pf_at(spec->domain.size, (int)slice->normal - PF_NORMAL_X);
    return slice->position <= size ||
           pf_reject(document, node, "%g m is outside the box, which ends at %g m%s",
                     slice->position, size,
                     slice->position / 1000 <= size ? PF_MILLIMETRE_HINT : "");
}

pf_cell_selection pf_selected_cells(const pf_case *spec) {
    const pf_case_output *output = &spec->output;
    const double dx = spec->domain.dx, slack = 1e-6; /* cells */
    pf_cell_selection cells = {.stride = output->stride};
    for (int axis = 0; spec->fluid.present && axis < 3; axis++) {
        const double size = round(pf_at(spec->domain.size, axis) / dx);
        double first = 0, last = size - 1;
        if (pf_is_set(output->region[0].x)) {
            const double a = pf_at(output->region[0], axis), b = pf_at(output->region[1], axis);
            first = pf_clamp(ceil(pf_min(a, b) / dx - 0.5 - slack), 0, size);
            last = pf_min(floor(pf_max(a, b) / dx - 0.5 + slack), last);
        }
        cells.first[axis] = (int32_t)first;
        cells.count[axis] = last < first ? 0 : (int32_t)(last - first) / output->stride + 1;
    }
    return cells;
}

static bool check_region(const pf_document *document, const pf_case *spec) {
    const cJSON *node = key_of(document, "region");
    if (!node) return true;
    if (!spec->fluid.present)
        return pf_reject(document, node, "this selects cells of a \"fluid\", and there is none");
    const pf_cell_selection cells = pf_selected_cells(spec);
    for (int axis = 0; axis < 3; axis++)
        if (!cells.count[axis])
            return pf_reject(document, node,
                             "no cell's centre lies between these corners along %c. The centres "
                             "run from %g m to %g m, %g m apart",
                             "xyz"[axis], spec -> domain.dx / 2,
                             pf_at(spec->domain.size, axis) - spec->domain.dx / 2, spec->domain.dx);
    return true;
}

/* A travelling box may come to a probe that lies on its way. */
static bool check_probes(const pf_document *document, const pf_case *spec) {
    const pf_place_list *probes = &spec->output.probes;
    const cJSON *node = key_of(document, "probes");
    if (!probes->count) return true;
    if (!spec->fluid.present)
        return pf_reject(document, node, "probes record a \"fluid\", and there is none");
    if (spec->output.particles_every == 0)
        return pf_reject(document, node,
                         "probes are read at the times of particles.csv, which "
                         "output.particles_every turns off");
    const pf_vec *place = probes->places;
    for (const cJSON *row = node->child; row; row = row->next, place++)
        for (int axis = 0; axis < 3; axis++) {
            const double x = pf_at(*place, axis), size = pf_at(spec->domain.size, axis);
            if (spec->domain.follows && axis == pf_travel_axis(spec)) continue;
            if (x < 0 || x > size * (1 + 1e-9))
                return pf_reject(
                    document, row, "%c = %g m is outside the box, which runs from 0 to %g m%s",
                    "xyz"[axis], x, size, x > 0 && x / 1000 <= size ? PF_MILLIMETRE_HINT : "");
        }
    return true;
}

static bool check_profile(const pf_document *document, const pf_case *spec) {
    const pf_case_output *output = &spec->output;
    if (output->profile == PF_PROFILE_NONE) return true;
    if (!pf_is_set(output->average_from))
        return pf_reject(document, key_of(document, "profile"),
                         "a profile is a mean over time, so it needs \"average_from\"");
    if (output->profile_layers && spec->fluid.present)
        return pf_reject(document, key_of(document, "profile_layers"),
                         "this is for dry runs. In a fluid a layer is a cell thick");
    return output->profile_by != PF_BY_SHAPE || spec->shape_count <= PF_MAX_PROFILE_SHAPES ||
           pf_reject(document, key_of(document, "profile_by"),
                     "the case has %d shapes, over the limit of %d for this. Give them materials, "
                     "and split the profile by those",
                     spec->shape_count, PF_MAX_PROFILE_SHAPES);
}

static bool check_averages(const pf_document *document, const pf_case *spec) {
    const cJSON *node = key_of(document, "average_from");
    if (!node) return true;
    if (spec->domain.follows)
        return pf_reject(document, node,
                         "the cells of a box that follows a particle stay in no one place, so "
                         "they have no time mean. Leave out this key or domain.follow");
    return spec->fluid.present || spec->output.profile != PF_PROFILE_NONE ||
           pf_reject(document, node,
                     "the only means of a dry run are in profile.csv. Add \"profile\" with x, y "
                     "or z");
}

/* The largest divisor of `usual` that is at most `most`, or 1. */
static int whole_share(int usual, double most) {
    int share = usual;
    while (share > 1 && (share > most || usual % share)) share--;
    return share;
}

static void fill_in_intervals(pf_case *spec) {
    pf_case_output *output = &spec->output;
    /* About 100 MB of each kind of file. */
    const double most_rows = 2e5, most_surfaces = 5e4;
    double particles = 0;
    for (int i = 0; i < spec->group_count; i++) particles += spec->groups[i].count;
    const int rows = whole_share(PF_USUAL_ROWS, pf_max(most_rows / particles, 2)),
              snapshots = whole_share(PF_USUAL_SNAPSHOTS, most_surfaces / particles);
    output->rows_thinned = !pf_is_set(output->particles_every) && rows < PF_USUAL_ROWS;
    output->fields_thinned = !pf_is_set(output->fields_every) && snapshots < PF_USUAL_SNAPSHOTS;
    if (!pf_is_set(output->particles_every)) output->particles_every = spec->time.end / rows;
    if (!pf_is_set(output->fields_every)) output->fields_every = spec->time.end / snapshots;
}

bool pf_finish_output(const pf_document *document, pf_case *spec) {
    fill_in_intervals(spec);
    return check_slice(document, spec) && check_region(document, spec) &&
           check_probes(document, spec) && check_profile(document, spec) &&
           check_averages(document, spec);
}
