#include "host/commands/converge/estimate.h"

#include <float.h>

/* Roache's factors of safety: where the order is confirmed, and where it is not. */
static const double confirmed_safety = 1.25, doubtful_safety = 3;

/* Two orders agree within this share. */
static const double order_tolerance = 0.1;

/* Values that show no order get a limit only if its error is within this share. */
static const double widest_scatter = 0.05;

/* The share of a value that single precision leaves open after many steps. */
static const double rounding = 100 * FLT_EPSILON;

typedef struct {
    const double *widths;
    const pf_value_found *found;
    int count;
    double noise; /* a change no larger than this says nothing of the grid */
} ladder;

static ladder part_of(ladder whole, int first, int count) {
    return (ladder){whole.widths + first, whole.found + first, count, whole.noise};
}

static double change_after(ladder l, int i) {
    return l.found[i + 1].value - l.found[i].value;
}

static bool goes_one_way(ladder l) {
    for (int i = 0; i + 2 < l.count; i++)
        if (change_after(l, i) * change_after(l, i + 1) <= 0) return false;
    return true;
}

/* The trend with the log of the width, of the log of each change over that of width^order. */
static double trend_left_by(ladder l, double order) {
    double places = 0, misfits = 0, products = 0;
    for (int i = 0; i + 1 < l.count; i++) {
        const double coarse = log(l.widths[i]), fine = log(l.widths[i + 1]), span = coarse - fine,
                     expected = order * fine + log(order == 0 ? span : expm1(order * span) / order),
                     misfit = log(pf_max(fabs(change_after(l, i)), l.noise)) - expected;
        places += coarse + fine;
        misfits += misfit;
        products += (coarse + fine) * misfit;
    }
    return products - places * misfits / (l.count - 1);
}

/* The power of the width with which the changes shrink, whatever their signs. With three levels it
   is exact, and with more a fit. */
static double observed_order(ladder l) {
    double low = -20, high = 20;
    for (int i = 0; i < 50; i++) {
        const double middle = 0.5 * (low + high);
        *(trend_left_by(l, middle) > 0 ? &low : &high) = middle;
    }
    return high;
}

static bool confirms(ladder l, double order) {
    return l.count > PF_FEWEST_LEVELS && goes_one_way(l) && order >= PF_LEAST_ORDER &&
           order <= (1 + order_tolerance) * PF_FORMAL_ORDER &&
           fabs(observed_order(part_of(l, 0, l.count - 1)) -
                observed_order(part_of(l, 1, l.count - 1))) <= order_tolerance * order;
}

/* Richardson's: from the finest level to the limit, as level i shows it. */
static double correction_by(ladder l, int i, double order) {
    const int last = l.count - 1;
    return (l.found[last].value - l.found[i].value) /
           (pow(l.widths[i] / l.widths[last], order) - 1);
}

/* Two grids may agree by luck, so the worst of them all counts. */
static double largest_correction(ladder l, double order) {
    double largest = 0;
    for (int i = 0; i + 1 < l.count; i++)
        largest = pf_max(largest, fabs(correction_by(l, i, order)));
    return largest;
}

static double spread_of(ladder l) {
    double least = INFINITY, most = -INFINITY;
    for (int i = 0; i < l.count; i++) {
        least = pf_min(least, l.found[i].value);
        most = pf_max(most, l.found[i].value);
    }
    return most - least;
}

/* Each grid meets a surface in another way, which scatters a result by the square of the cell over
   the body. Changes as small as that cannot show an order. */
static bool is_within_scatter(ladder l, double body) {
    for (int i = 0; i + 1 < l.count; i++)
        if (fabs(change_after(l, i)) >
            l.found[i].size * (pow(l.widths[i] / body, PF_FORMAL_ORDER) +
                               pow(l.widths[i + 1] / body, PF_FORMAL_ORDER)))
            return false;
    return doubtful_safety * spread_of(l) <= widest_scatter * l.found[l.count - 1].size;
}

static pf_verdict verdict_on(ladder l, double order, double body) {
    if (order >= PF_LEAST_ORDER)
        return goes_one_way(part_of(l, l.count - 3, 3)) ? PF_MONOTONE : PF_ALTERNATING;
    if (is_within_scatter(l, body)) return PF_SCATTERED;
    return !goes_one_way(l) ? PF_OSCILLATING : order > 0 ? PF_TOO_SLOW : PF_DIVERGING;
}

pf_estimate pf_no_estimate(pf_verdict verdict) {
    return (pf_estimate){verdict, 0, NAN, NAN, NAN, NAN, NAN};
}

pf_estimate pf_estimate_limit(const double *widths, const pf_value_found *found, int count,
                              double body) {
    const pf_value_found finest = found[count - 1];
    const int used = count < PF_MOST_LEVELS_USED ? count : PF_MOST_LEVELS_USED;
    const double unresolved = pf_max(rounding * finest.size, DBL_MIN);
    const ladder l = part_of((ladder){widths, found, count, unresolved + finest.unrest.scatter},
                             count - used, used);
    pf_estimate estimate = pf_no_estimate(PF_NOT_STEADY);
    estimate.levels_used = used;
    estimate.spread = spread_of(l);
    estimate.time_error = confirmed_safety * finest.unrest.drift + finest.unrest.scatter;
    if (estimate.time_error > PF_DOUBTFUL_UNSTEADINESS * finest.size) return estimate;
    estimate.verdict = count < PF_FEWEST_LEVELS ? PF_TOO_FEW_LEVELS : PF_UNCHANGED;
    if (count < PF_FEWEST_LEVELS) return estimate;
    double order = PF_FORMAL_ORDER, safety = doubtful_safety;
    if (estimate.spread > l.noise) {
        order = estimate.order = observed_order(l);
        estimate.verdict = verdict_on(l, order, body);
        if (confirms(l, order)) safety = confirmed_safety;
    }
    if (!pf_has_converged(estimate.verdict)) return estimate;
    const bool scattered = estimate.verdict == PF_SCATTERED;
    const double remainder = scattered
                                 ? pf_max(estimate.spread, largest_correction(l, PF_FORMAL_ORDER))
                                 : largest_correction(l, pf_min(order, PF_FORMAL_ORDER));
    if (scattered) estimate.order = NAN;
    estimate.value =
        finest.value + (estimate.verdict == PF_MONOTONE ? correction_by(l, used - 2, order) : 0);
    estimate.grid_error = safety * remainder + rounding * finest.size;
    return estimate;
}
