#include <stdio.h>

#include "host/cli/commands.h"

int pf_cli_report(const pf_error *error) {
    fflush(stdout);
    fprintf(stderr, "error: %s\n", error->message);
    return error->status == PF_ERROR_INPUT ? PF_EXIT_USAGE : PF_EXIT_FAILED;
}

void pf_cli_print_warnings_from(const pf_warnings *warnings, int *printed) {
    fflush(stdout);
    for (; *printed < warnings->count; ++*printed)
        fprintf(stderr, "warning: %s\n", warnings->text[*printed]);
}

void pf_cli_print_warnings(const pf_warnings *warnings) {
    int printed = 0;
    pf_cli_print_warnings_from(warnings, &printed);
}
