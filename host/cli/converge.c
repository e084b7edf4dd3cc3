#include "host/base/numbers.h"
#include "host/case/limits.h"
#include "host/cli/commands.h"
#include "host/cli/options.h"
#include "host/cli/setup.h"
#include "host/cli/signals.h"
#include "host/cli/sweep_progress.h"
#include "host/commands/converge/outcome.h"

/* Under the least ratio, the noise of the grids drowns the changes between them. */
static const double least_ratio = 1.2, most_ratio = 4;
enum { USUAL_LEVELS = 4 };

static void print_levels(const pf_study *study, bool with_values) {
    const bool wet = study->coarsest->spec.fluid.present;
    printf("%-10s %s%-12s %s\n", "level", wet ? "dx, m        cells        " : "", "dt, s",
           with_values ? study->quantity.column : "memory     work");
    for (int i = 0; i < study->count; i++) {
        const int run = study->runs[i];
        const pf_run_size *sizes = study->sweep.sizes;
        printf("%-10s ", pf_run_name(run).text);
        if (wet) printf("%-12.6g %-12.0f ", study->levels[i].dx, study->levels[i].cells);
        printf("%-12.6g ", study->levels[i].dt);
        if (!with_values)
            printf("%-10s %.0f\n", pf_cli_size(sizes[run].bytes).text,
                   sizes[run].work / sizes[*study->runs].work);
        else if (isfinite(study->found[i].value))
            printf("%.7g\n", study->found[i].value);
        else
            puts(pf_row_status_name(study->sweep.rows[run].status));
    }
    fflush(stdout);
}

static void print_estimate(const pf_study *study) {
    const pf_estimate *estimate = &study->estimate;
    const double error = estimate->grid_error + estimate->time_error;
    const char *unit = study->quantity.unit;
    printf("converged  %s\n", pf_describe_verdict(study).text);
    if (isfinite(estimate->order))
        printf("order      %.2f observed%s\n", estimate->order,
               estimate->order > 1.1 * PF_FORMAL_ORDER
                   ? "; the error counts on no more than the method's 2"
                   : "");
    printf("limit      %.7g +- %.3g%s%s", estimate->value, error, unit[0] ? " " : "", unit);
    if (error < fabs(estimate->value)) printf(" (%.2g%%)", 100 * error / fabs(estimate->value));
    putchar('\n');
    if (estimate->time_error > 0.1 * error)
        printf("           %.2g of that error is for its change in time, which a longer run would "
               "lower\n",
               estimate->time_error);
}

static int conclude(const pf_study *study) {
    const char *folder = study->sweep.options.folder;
    const pf_verdict verdict = study->estimate.verdict;
    pf_cli_print_counts(&study->sweep);
    printf("quantity   %s\n", pf_describe_quantity(study).text);
    print_levels(study, true);
    if (pf_has_converged(verdict))
        print_estimate(study);
    else
        printf("not converged: %s\n", pf_describe_verdict(study).text);
    printf("results    %s/" PF_CONVERGENCE_NAME "; for plots, pebbleflow report %s\n", folder,
           folder);
    pf_cli_print_way_on(&study->sweep);
    if (verdict == PF_UNFINISHED && pf_caught_signal()) return PF_EXIT_SIGNAL + pf_caught_signal();
    return pf_has_converged(verdict) ? PF_EXIT_DONE : PF_EXIT_FAILED;
}

static int run_study(const pf_study_options *options, bool dry_run) {
    pf_study study;
    pf_warnings warnings = {0};
    pf_error error;
    bool ok = pf_study_prepare(&study, options, &warnings, &error);
    pf_cli_print_warnings(&warnings);
    if (ok) {
        pf_cli_print_plan(&study.sweep);
        if (!study.coarsest->spec.fluid.present)
            puts("           a dry run has no grid, so only its step is refined");
        print_levels(&study, false);
    }
    if (ok && !dry_run) {
        pf_catch_signals();
        ok = pf_study_run(&study, &error) && pf_write_outcome(&study, &error);
    }
    const int status = !ok ? pf_cli_report(&error) : dry_run ? PF_EXIT_DONE : conclude(&study);
    pf_study_destroy(&study);
    return status;
}

static bool check_options(pf_study_options *options, const char *ratio, bool resume,
                          pf_error *error) {
    if (!options->quantity.column)
        return pf_fail(error, PF_ERROR_INPUT,
                       "say which result to follow with --quantity, such as ux, vz or drag_force");
    if (!options->sweep.folder)
        return pf_fail(error, PF_ERROR_INPUT, "a study needs -o DIR, the folder for its results");
    if (resume && options->sweep.overwrite)
        return pf_fail(
            error, PF_ERROR_INPUT,
            "--resume keeps the earlier study and --overwrite replaces it; give only one");
    return !ratio ||
           (pf_parse_number(ratio, &options->ratio) && options->ratio >= least_ratio &&
            options->ratio <= most_ratio) ||
           pf_fail(error, PF_ERROR_INPUT, "--ratio takes a number from %g to %g, not \"%s\"",
                   least_ratio, most_ratio, ratio);
}

int pf_command_converge(int argc, char **argv) {
    pf_study_options options = {.sweep = {.observer = pf_cli_sweep_observer()},
                                .quantity = {.particle = -1, .probe = -1},
                                .levels = USUAL_LEVELS,
                                .ratio = sqrt(2)};
    pf_quantity_wish *wish = &options.quantity;
    pf_text_list settings = {0};
    const char *ratio = NULL;
    bool dry_run = false, resume = false;
    const pf_flag flags[] = {
        {"quantity", 'q', "COLUMN", "of a run's tables or a sweep's, as in ux, vz or drag_force",
         .text = &wish->column},
        {"particle", 0, "ID", "take it of this particle, not as the mean of all",
         .number = &wish->particle, .most = PF_MAX_PARTICLES},
        {"wall", 0, "NAME", "take it of this wall or face", .text = &wish->wall},
        {"probe", 0, "N", "take it of this probe, from 0", .number = &wish->probe,
         .most = INT32_MAX},
        {"time", 0, "T|FROM..TO", "take it then, in seconds; by default its steady value",
         .text = &wish->time},
        {"levels", 0, "N", "how many grids, with the case's own; by default 4",
         .number = &options.levels, .least = 2, .most = PF_MOST_LEVELS},
        {"ratio", 0, "R", "of one grid's cell to the next's; by default 1.41", .text = &ratio},
        {"output", 'o', "DIR", "where the results go; finished runs in it are kept",
         .text = &options.sweep.folder},
        PF_SET_FLAG(&settings),
        {"dry-run", 0, NULL, "check and list the grids, but start none", .toggle = &dry_run},
        {"resume", 0, NULL, "go on with the study in DIR, as is the default", .toggle = &resume},
        {"overwrite", 0, NULL, "replace an earlier study in DIR",
         .toggle = &options.sweep.overwrite},
        {0}};
    const pf_command_line line = {
        .usage = "converge CASE --quantity COLUMN [--levels N] -o DIR [options]",
        .purpose = "Runs a case on finer grids, and gives the limit of a result with its error, or "
                   "says\nthat it has not converged.",
        .flags = flags,
        .backend = &options.sweep.backend,
        .operand = &options.sweep.case_path};
    int status;
    if (!pf_parse_command_line(&line, argc, argv, &status)) return status;
    pf_error error;
    if (!check_options(&options, ratio, resume, &error)) return pf_cli_report(&error);
    options.sweep.settings = settings.values;
    options.sweep.setting_count = settings.count;
    return run_study(&options, dry_run);
}
