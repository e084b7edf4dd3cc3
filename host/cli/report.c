#include "host/results/report/report.h"

#include "host/base/files.h"
#include "host/cli/commands.h"
#include "host/cli/options.h"

int pf_command_report(int argc, char **argv) {
    const char *folder, *output = NULL;
    const pf_flag flags[] = {{"output", 'o', "FILE",
                              "where the report goes; by default DIR/report.html", .text = &output},
                             {0}};
    const pf_command_line line = {
        .usage = "report DIR [options]",
        .purpose = "Writes one HTML file that shows the run or the sweep in DIR.",
        .flags = flags,
        .operand = &folder};
    int status;
    if (!pf_parse_command_line(&line, argc, argv, &status)) return status;
    pf_warnings warnings = {0};
    pf_error error;
    pf_path usual;
    if (!pf_path_join(&usual, folder, "report.html", &error)) return pf_cli_report(&error);
    if (!output) output = usual.text;
    const bool ok = pf_write_report(folder, output, &warnings, &error);
    pf_cli_print_warnings(&warnings);
    if (!ok) return pf_cli_report(&error);
    printf("report     %s\n", output);
    return PF_EXIT_DONE;
}
