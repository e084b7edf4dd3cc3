#include "host/commands/converge/outcome.h"

#include <stdlib.h>

#include "host/formats/json_writer.h"
#include "host/formats/text.h"
#include "host/results/output/folder.h"

#define say(statement, ...) pf_append((statement).text, sizeof(statement).text, __VA_ARGS__)

pf_statement pf_describe_quantity(const pf_study *study) {
    const pf_quantity *quantity = &study->quantity;
    const pf_value_found *finest = &study->found[study->count - 1];
    pf_statement words = {""};
    say(words, "%s%s%s in %s", quantity->column, quantity->subject[0] ? " " : "", quantity->subject,
        pf_source_name(quantity->source));
    if (quantity->timing == PF_WHOLE_RUN || !isfinite(finest->value)) return words;
    if (finest->from == finest->to ||
        (quantity->source == PF_OF_SWEEP && !pf_is_terminal(quantity->measure)))
        say(words, ", at t = %g s", finest->to);
    else
        say(words, ", the mean from t = %g to %g s", finest->from, finest->to);
    return words;
}

static const struct {
    const char *name, *words;
} verdicts[] = {
    {"monotone", "the values approach a limit from one side"},
    {"alternating",
     "the values go to and fro by less and less, so the finest stands for the limit"},
    {"scattered", "the values differ by no more than surfaces that cut the lattice scatter them, "
                  "so they show no order and the finest stands for the limit"},
    {"unchanged", "the values differ by no more than rounding and their fluctuation in time"},
    {"oscillating", "the values go to and fro, and do not settle down"},
    {"diverging", "the changes from one level to the next do not shrink"},
    {"too_slow", "the changes shrink too slowly to give a limit"},
    {"not_steady", "it is not steady in time"},
    {"too_few_levels", "two levels cannot show an order"},
    {"unfinished", "not every level has run to its end"}};

pf_statement pf_describe_verdict(const pf_study *study) {
    const pf_estimate *estimate = &study->estimate;
    const pf_quantity *quantity = &study->quantity;
    const double size = study->found[study->count - 1].size;
    pf_statement words = {""};
    say(words, "%s", verdicts[estimate->verdict].words);
    if (pf_has_converged(estimate->verdict) || estimate->verdict == PF_UNFINISHED) return words;
    if (estimate->verdict == PF_NOT_STEADY) {
        say(words, ": on the finest level it may be %.0f%% from its steady value. Raise time.end%s",
            100 * estimate->time_error / size,
            quantity->source == PF_OF_SWEEP ? "" : ", or take it at a stated --time");
        return words;
    }
    if (estimate->verdict == PF_TOO_SLOW)
        say(words, ": the order is %.2f, and under %g", estimate->order, PF_LEAST_ORDER);
    say(words, ". The %d finest span %.2g%s%s", estimate->levels_used, estimate->spread,
        quantity->unit[0] ? " " : "", quantity->unit);
    if (size > 0) say(words, " (%.3g%%)", 100 * estimate->spread / size);
    say(words, ", which is no bound on the error. Try --levels %d; finished runs are kept",
        study->count + 1);
    return words;
}

static void add_level(pf_json_writer *out, const pf_study *study, int i) {
    const pf_resolution *level = &study->levels[i];
    pf_json_open(out, NULL, '{', PF_JSON_ONE_LINE);
    pf_json_string(out, "run", pf_run_name(study->runs[i]).text);
    pf_json_string(out, "status", pf_row_status_name(study->sweep.rows[study->runs[i]].status));
    pf_json_number(out, "dx", level->dx);
    pf_json_number(out, "dt", level->dt);
    pf_json_number(out, "cells", level->cells);
    pf_json_number(out, "value", study->found[i].value);
    pf_json_number(out, "from", study->found[i].from);
    pf_json_number(out, "to", study->found[i].to);
    pf_json_close(out, '}');
}

bool pf_write_outcome(const pf_study *study, pf_error *error) {
    const pf_estimate *estimate = &study->estimate;
    pf_json_writer out = {0};
    pf_json_open(&out, NULL, '{', PF_JSON_LINES);
    pf_json_number(&out, "format", PF_CONVERGENCE_FORMAT);
    pf_json_string(&out, "quantity", study->quantity.column);
    pf_json_string(&out, "unit", study->quantity.unit);
    pf_json_string(&out, "description", pf_describe_quantity(study).text);
    pf_json_literal(&out, "converged", pf_has_converged(estimate->verdict) ? "true" : "false");
    pf_json_string(&out, "verdict", verdicts[estimate->verdict].name);
    pf_json_string(&out, "message", pf_describe_verdict(study).text);
    pf_json_number(&out, "order", estimate->order);
    pf_json_number(&out, "value", estimate->value);
    pf_json_number(&out, "error", estimate->grid_error + estimate->time_error);
    pf_json_number(&out, "grid_error", estimate->grid_error);
    pf_json_number(&out, "time_error", estimate->time_error);
    pf_json_number(&out, "spread", estimate->spread);
    pf_json_open(&out, "levels", '[', PF_JSON_LINES);
    for (int i = 0; i < study->count; i++) add_level(&out, study, i);
    pf_json_close(&out, ']');
    pf_json_close(&out, '}');
    char *text = pf_json_finish(&out);
    const bool ok = pf_write_text(study->sweep.options.folder, PF_CONVERGENCE_NAME, text, error);
    free(text);
    return ok;
}
