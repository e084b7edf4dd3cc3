#include "host/commands/converge/quantity.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/numbers.h"
#include "host/formats/text.h"
#include "host/results/sweep_folder/axis.h"
#include "host/solver/sim/contacts.h"

enum { FEWEST_ROWS = 20 }; /* in a run, for its last fifth to show whether it is steady */

typedef struct {
    pf_source source;
    pf_timing timing;
    const char *unit, *names[5];
    bool needs_fluid;
} column_set;

/* A name that several tables have is the first's that the case writes. */
static const column_set sets[] = {
    {PF_OF_FLUID, PF_LAST_STRETCH, "m/s", {"ux", "uy", "uz"}, true},
    {PF_OF_FLUID, PF_LAST_STRETCH, "m/s", {"max_speed"}, true},
    {PF_OF_FLUID, PF_STATED_TIME, "", {"mass_drift"}, true},
    {PF_OF_PARTICLES, PF_STATED_TIME, "m", {"x", "y", "z"}, false},
    {PF_OF_PARTICLES, PF_STATED_TIME, "", {"qw", "qx", "qy", "qz"}, false},
    {PF_OF_PARTICLES, PF_TERMINAL_STRETCH, "m/s", {"vx", "vy", "vz"}, false},
    {PF_OF_PARTICLES, PF_TERMINAL_STRETCH, "rad/s", {"wx", "wy", "wz"}, false},
    {PF_OF_PARTICLES, PF_TERMINAL_STRETCH, "N", {"fx", "fy", "fz"}, true},
    {PF_OF_PARTICLES, PF_TERMINAL_STRETCH, "N m", {"tx", "ty", "tz"}, true},
    {PF_OF_PARTICLES, PF_LAST_STRETCH, "N", {"cfx", "cfy", "cfz"}, false},
    {PF_OF_WALLS, PF_LAST_STRETCH, "N", {"fx", "fy", "fz"}, true},
    {PF_OF_WALLS, PF_LAST_STRETCH, "N m", {"tx", "ty", "tz"}, true},
    {PF_OF_WALLS, PF_LAST_STRETCH, "N", {"cfx", "cfy", "cfz"}, false},
    {PF_OF_WALLS, PF_LAST_STRETCH, "N m", {"ctx", "cty", "ctz"}, false},
    {PF_OF_PROBES, PF_LAST_STRETCH, "m/s", {"ux", "uy", "uz"}, true},
    {PF_OF_PROBES, PF_LAST_STRETCH, "Pa", {"pressure"}, true}};

enum { SET_COUNT = sizeof sets / sizeof *sets };

const char *pf_source_name(pf_source source) {
    static const char *const names[] = {"sweep.csv", "fluid.csv", "particles.csv", "walls.csv",
                                        "probes.csv"};
    return names[source];
}

static bool describes_the_run(pf_measure measure) {
    return measure == PF_UNSTEADINESS || measure == PF_DIAMETER ||
           (measure >= PF_FIRST_FROM_SUMMARY && measure != PF_TRANSPORT_RATE);
}

/* The table that the flags name, or PF_OF_SWEEP if they name none. */
static pf_source wished_source(const pf_quantity_wish *wish) {
    if (wish->wall) return PF_OF_WALLS;
    return wish->probe >= 0 ? PF_OF_PROBES : wish->particle >= 0 ? PF_OF_PARTICLES : PF_OF_SWEEP;
}

static const char *name_in(const column_set *set, const char *column) {
    for (const char *const *name = set->names; *name; name++)
        if (strcmp(*name, column) == 0) return *name;
    return NULL;
}

static const column_set *find_set(const pf_quantity_wish *wish, bool has_particles) {
    const pf_source wanted = wished_source(wish);
    const column_set *found = NULL;
    for (const column_set *set = sets; set < sets + SET_COUNT; set++)
        if (name_in(set, wish->column) && (wanted == PF_OF_SWEEP || set->source == wanted) &&
            (!found || (found->source == PF_OF_PARTICLES && !has_particles)))
            found = set;
    return found;
}

static bool fail_unknown(const pf_quantity_wish *wish, pf_error *error) {
    const pf_source wanted = wished_source(wish);
    pf_spelling spelling = {.word = wish->column};
    for (pf_measure measure = 0; wanted == PF_OF_SWEEP && measure < PF_MEASURE_COUNT; measure++)
        if (!describes_the_run(measure))
            pf_spelling_offer(&spelling, pf_measure_labels[measure].key);
    for (const column_set *set = sets; set < sets + SET_COUNT; set++)
        for (const char *const *name = set->names; *name; name++) {
            pf_quantity_wish other = *wish;
            other.column = *name;
            if (find_set(&other, true) == set) pf_spelling_offer(&spelling, *name);
        }
    return pf_fail(error, PF_ERROR_INPUT, "%s has no such result. %s",
                   wanted == PF_OF_SWEEP ? "a run" : pf_source_name(wanted),
                   pf_spelling_advice(&spelling).text);
}

static bool choose_measure(pf_quantity *quantity, const pf_quantity_wish *wish, const pf_case *spec,
                           pf_error *error) {
    pf_measure measure = 0;
    while (measure < PF_MEASURE_COUNT && strcmp(pf_measure_labels[measure].key, wish->column) != 0)
        measure++;
    if (measure == PF_MEASURE_COUNT || wished_source(wish) != PF_OF_SWEEP)
        return fail_unknown(wish, error);
    if (describes_the_run(measure))
        return pf_fail(error, PF_ERROR_INPUT,
                       "that describes a run, and is no result with a limit");
    if (wish->time)
        return pf_fail(error, PF_ERROR_INPUT,
                       "it sums up a whole run, so leave out --time, or take a column such as vz");
    const char *lack = pf_why_unmeasured(measure, spec);
    quantity->measure = measure;
    quantity->unit = pf_measure_labels[measure].unit;
    quantity->timing = measure == PF_MEAN_FLOW_SPEED ? PF_LAST_STRETCH
                       : pf_is_terminal(measure)     ? PF_TERMINAL_STRETCH
                                                     : PF_WHOLE_RUN;
    return !lack || pf_fail(error, PF_ERROR_INPUT, "it needs %s", lack);
}

/* Without a name, the case's only wall. */
static bool choose_surface(pf_quantity *quantity, const char *name, const pf_case *spec,
                           pf_error *error) {
    if (!name && spec->wall_count == 1) name = spec->walls->name;
    pf_spelling spelling = {.word = name ? name : ""};
    for (int i = 0; i < PF_FACES + spec->wall_count; i++) {
        if (i < PF_FACES && !pf_has_faces(spec, i / 2)) continue;
        const char *own = pf_surface_name(spec, i);
        pf_spelling_offer(&spelling, own);
        if (name && strcmp(own, name) == 0) quantity->surface = own;
    }
    if (!spelling.offered[0])
        return pf_fail(error, PF_ERROR_INPUT,
                       "this case has no wall, and no face that bears a load");
    if (!name)
        return pf_fail(error, PF_ERROR_INPUT, "say whose it is with --wall, one of %s",
                       spelling.offered);
    pf_format(quantity->subject, sizeof quantity->subject, "on %s", pf_shown(name).text);
    return quantity->surface ||
           pf_fail(error, PF_ERROR_INPUT, "walls.csv would have no rows for --wall \"%s\". %s",
                   pf_shown(name).text, pf_spelling_advice(&spelling).text);
}

static bool choose_member(pf_quantity *quantity, const char *kind, int member, int count,
                          pf_error *error) {
    quantity->member = member;
    if (member >= 0)
        pf_format(quantity->subject, sizeof quantity->subject, "of %s %d", kind, member);
    else
        pf_format(quantity->subject, sizeof quantity->subject, "of the %s%s", kind,
                  count > 1 ? "s" : "");
    if (count == 0) return pf_fail(error, PF_ERROR_INPUT, "this case has no %ss", kind);
    return member < count ||
           pf_fail(error, PF_ERROR_INPUT, "the last %s of this case is number %d", kind, count - 1);
}

static bool read_time(pf_quantity *quantity, const char *text, const pf_case *spec,
                      pf_error *error) {
    const double end = spec->time.end, every = spec->output.particles_every;
    char *first = strdup(text), *dots = first ? strstr(first, "..") : NULL;
    if (!first) return pf_fail_memory(error);
    if (dots) *dots = '\0';
    const bool read = pf_parse_number(first, &quantity->from) &&
                      pf_parse_number(dots ? dots + 2 : first, &quantity->to);
    free(first);
    quantity->timing = PF_STATED_TIME;
    if (!read || quantity->from < 0 || quantity->to < quantity->from || quantity->to <= 0 ||
        quantity->to > end)
        return pf_fail(error, PF_ERROR_INPUT,
                       "--time takes T or FROM..TO, in seconds up to time.end = %.15g, not \"%s\"",
                       end, pf_shown(text).text);
    /* The error of a line between two rows would be the same on every grid, and go unseen. */
    return quantity->from < quantity->to || quantity->to == end ||
           fabs(remainder(quantity->to, every)) < 1e-6 * every ||
           pf_fail(error, PF_ERROR_INPUT,
                   "the tables have no row at --time %g. Take a multiple of output.particles_every "
                   "= %.15g, or change that",
                   quantity->to, every);
}

static bool choose_column(pf_quantity *quantity, const column_set *set,
                          const pf_quantity_wish *wish, const pf_case *spec, pf_error *error) {
    quantity->source = set->source;
    quantity->unit = set->unit;
    quantity->components = set->names;
    quantity->timing = set->timing;
    quantity->from = quantity->to = spec->time.end;
    if (set->needs_fluid && !spec->fluid.present)
        return pf_fail(error, PF_ERROR_INPUT, "it needs a fluid");
    if (wish->time && !read_time(quantity, wish->time, spec, error)) return false;
    if (set->source == PF_OF_WALLS) return choose_surface(quantity, wish->wall, spec, error);
    if (set->source == PF_OF_PROBES)
        return choose_member(quantity, "probe", wish->probe < 0 ? 0 : wish->probe,
                             spec->output.probes.count, error);
    return set->source != PF_OF_PARTICLES ||
           choose_member(quantity, "particle", wish->particle, pf_count_subjects(spec).particles,
                         error);
}

static bool check_rows(const pf_quantity *quantity, const pf_case *spec, pf_error *error) {
    const double every = spec->output.particles_every, most = spec->time.end / FEWEST_ROWS;
    return !pf_is_meant_to_be_steady(quantity) || every <= most * (1 + 1e-9) ||
           pf_fail(error, PF_ERROR_INPUT,
                   "the tables would have too few rows to show whether it is steady. Lower "
                   "output.particles_every to %.15g or less",
                   most);
}

bool pf_choose_quantity(pf_quantity *quantity, const pf_quantity_wish *wish, const pf_case *spec,
                        pf_error *error) {
    *quantity = (pf_quantity){.column = wish->column, .member = -1};
    const column_set *set = find_set(wish, pf_count_subjects(spec).particles > 0);
    if ((wish->wall != NULL) + (wish->particle >= 0) + (wish->probe >= 0) > 1)
        return pf_fail(error, PF_ERROR_INPUT, "give only one of --wall, --particle and --probe");
    if (spec->output.particles_every <= 0)
        return pf_fail(error, PF_ERROR_INPUT,
                       "output.particles_every is 0, so the runs would write no tables to take "
                       "--quantity from");
    if ((set ? choose_column(quantity, set, wish, spec, error)
             : choose_measure(quantity, wish, spec, error)) &&
        check_rows(quantity, spec, error))
        return true;
    pf_error_prefix(error, "--quantity %s", pf_shown(wish->column).text);
    return false;
}
