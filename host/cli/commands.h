/* The commands of the program. Each takes its own name as argv[0] and returns the exit status. */
#ifndef PF_CLI_COMMANDS_H
#define PF_CLI_COMMANDS_H

#include "host/base/error.h"

enum { PF_EXIT_DONE = 0, PF_EXIT_FAILED = 1, PF_EXIT_USAGE = 2, PF_EXIT_SIGNAL = 128 };

/* Prints the error and returns the exit status that goes with it. */
int pf_cli_report(const pf_error *error);
void pf_cli_print_warnings(const pf_warnings *warnings);

/* Those from number `printed` on, which it then counts as printed. */
void pf_cli_print_warnings_from(const pf_warnings *warnings, int *printed);

int pf_command_run(int argc, char **argv);
int pf_command_settle(int argc, char **argv);
int pf_command_check(int argc, char **argv);
int pf_command_sweep(int argc, char **argv);
int pf_command_converge(int argc, char **argv);
int pf_command_report(int argc, char **argv);
int pf_command_init(int argc, char **argv);
int pf_command_fit(int argc, char **argv);
int pf_command_shape(int argc, char **argv);
int pf_command_bench(int argc, char **argv);
int pf_command_selftest(int argc, char **argv);

#endif
