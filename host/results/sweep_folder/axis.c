#include "host/results/sweep_folder/axis.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/numbers.h"
#include "host/formats/text.h"

#define RANGE_FORMS "A..B for whole numbers, A..B:n=COUNT, A..B:log=COUNT or A..B:step=STEP"

static char *trimmed_copy(const char *start, const char *end) {
    start += strspn(start, " \t\r\n");
    while (end > start && strchr(" \t\r\n", end[-1])) end--;
    return strndup(start, end > start ? (size_t)(end - start) : 0);
}

static bool fail_too_many(pf_error *error) {
    return pf_fail(error, PF_ERROR_INPUT, "a sweep takes at most %d runs", PF_MAX_RUNS);
}

static bool add_value(pf_sweep_axis *axis, const char *text, pf_error *error) {
    if (axis->count == PF_MAX_RUNS) return fail_too_many(error);
    /* The room doubles at each power of two. */
    if ((axis->count & (axis->count - 1)) == 0) {
        char **grown = realloc(axis->values, (2 * (size_t)axis->count + 1) * sizeof *grown);
        if (!grown) return pf_fail_memory(error);
        axis->values = grown;
    }
    axis->values[axis->count] = strdup(text);
    return axis->values[axis->count++] || pf_fail_memory(error);
}

typedef struct {
    double from, to, count;
    bool geometric;
} range;

/* Leaves `to` on the last step that does not pass it. */
static bool take_steps(range *r, double step, pf_error *error) {
    if (step == 0) return pf_fail(error, PF_ERROR_INPUT, "the step of a range cannot be 0");
    r->count = floor(fabs((r->to - r->from) / step) + 1e-9) + 1;
    r->to = r->from + (r->count - 1) * copysign(step, r->to - r->from);
    return true;
}

static bool read_spacing(range *r, const char *spacing, pf_error *error) {
    if (!spacing && r->from == floor(r->from) && r->to == floor(r->to))
        return take_steps(r, 1, error);
    const char *equals = spacing ? strchr(spacing, '=') : NULL;
    double number;
    const bool given = equals && pf_parse_number(equals + 1, &number);
    if (given && strncmp(spacing, "step=", 5) == 0) return take_steps(r, number, error);
    r->geometric = given && strncmp(spacing, "log=", 4) == 0;
    if (!given || !(r->geometric || strncmp(spacing, "n=", 2) == 0))
        return pf_fail(error, PF_ERROR_INPUT, "a range is " RANGE_FORMS);
    r->count = number;
    if (number < 2 || number != floor(number))
        return pf_fail(error, PF_ERROR_INPUT, "the count of a range is a whole number from 2 up");
    return !r->geometric || r->from * r->to > 0 ||
           pf_fail(error, PF_ERROR_INPUT, "a log range cannot reach or cross 0");
}

static bool add_range(pf_sweep_axis *axis, range r, pf_error *error) {
    if (!(r.count <= PF_MAX_RUNS)) return fail_too_many(error);
    for (int i = 0; i < r.count; i++) {
        const double share = i ? i / (r.count - 1) : 0;
        double value =
            r.geometric ? r.from * pow(r.to / r.from, share) : r.from * (1 - share) + r.to * share;
        /* Twelve digits drop what rounding adds, so that 0.1..0.3 has 0.2 in the middle. */
        if (!r.geometric && fabs(value) < 1e-12 * fabs(r.to - r.from)) value = 0;
        char text[32];
        pf_format(text, sizeof text, "%.12g", value);
        if (!add_value(axis, text, error)) return false;
    }
    return true;
}

/* Anything that does not start as a range does is a single value, such as "../a.json". */
static bool add_item(pf_sweep_axis *axis, char *item, pf_error *error) {
    if (!*item) return pf_fail(error, PF_ERROR_INPUT, "a value is empty");
    char *dots = strstr(item, ".."), *colon = strchr(item, ':');
    const size_t numeric = strspn(item, "0123456789+-.eE: ");
    if (!dots && colon && !item[numeric])
        return pf_fail(error, PF_ERROR_INPUT, "a range is " RANGE_FORMS);
    if (!dots || dots == item || item + numeric < dots || strchr(item, '/'))
        return add_value(axis, item, error);
    *dots = '\0';
    if (colon) *colon = '\0';
    range r = {0};
    if (dots[2] == '.' || (colon && colon < dots) || !pf_parse_number(item, &r.from) ||
        !pf_parse_number(dots + 2, &r.to))
        return pf_fail(error, PF_ERROR_INPUT, "a range is " RANGE_FORMS);
    return read_spacing(&r, colon ? colon + 1 : NULL, error) && add_range(axis, r, error);
}

/* The first comma outside brackets and quotes, or the end of the text; NULL if one stays open. */
static const char *end_of_item(const char *at) {
    int depth = 0;
    bool quoted = false;
    for (; *at && (*at != ',' || quoted || depth > 0); at++) {
        if (quoted && *at == '\\' && at[1])
            at++;
        else if (*at == '"')
            quoted = !quoted;
        else if (!quoted)
            depth += (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
    }
    return quoted || depth > 0 ? NULL : at;
}

static bool read_axis(pf_sweep_axis *axis, const char *text, pf_error *error) {
    const char *at = strchr(text, '=');
    if (!at)
        return pf_fail(error, PF_ERROR_INPUT,
                       "expected PATH=V1,V2,..., such as fluid.density=960,1000");
    axis->path = trimmed_copy(text, at);
    bool ok = axis->path || pf_fail_memory(error);
    while (ok && *at) {
        const char *end = end_of_item(at + 1);
        if (!end) return pf_fail(error, PF_ERROR_INPUT, "a bracket or a quote is not closed");
        char *item = trimmed_copy(at + 1, end);
        ok = item ? add_item(axis, item, error) : pf_fail_memory(error);
        free(item);
        at = end;
    }
    return ok;
}

bool pf_axis_parse(pf_sweep_axis *axis, const char *text, pf_error *error) {
    *axis = (pf_sweep_axis){0};
    if (read_axis(axis, text, error)) return true;
    pf_error_prefix(error, "--vary %s", pf_shown(text).text);
    return false;
}

void pf_axis_destroy(pf_sweep_axis *axis) {
    for (int i = 0; i < axis->count; i++) free(axis->values[i]);
    free(axis->values);
    free(axis->path);
    *axis = (pf_sweep_axis){0};
}
