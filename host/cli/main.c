#include <stdio.h>
#include <string.h>

#include "host/cli/commands.h"

static const struct {
    const char *name, *operands, *purpose;
    int (*run)(int argc, char **argv);
} commands[] = {
    {"run", "CASE", "run a case and write its results", pf_command_run},
    {"settle", "SHAPE", "find a grain's terminal speed in still fluid", pf_command_settle},
    {"check", "CASE", "check a case, and say what running it would take", pf_command_check},
    {"sweep", "CASE", "run a case for many values of its keys", pf_command_sweep},
    {"converge", "CASE", "run a case on finer grids, for a result with its error",
     pf_command_converge},
    {"report", "DIR", "show a run or a sweep in one HTML file", pf_command_report},
    {"init", "[FILE]", "write a case to start from", pf_command_init},
    {"fit", "MESH", "fit a metaball to a scanned grain", pf_command_fit},
    {"shape", "SHAPE", "print a shape's properties, or export it as STL", pf_command_shape},
    {"bench", "", "measure speed against this machine's memory limit", pf_command_bench},
    {"selftest", "", "compare every GPU kernel with the CPU", pf_command_selftest},
};

enum { COMMAND_COUNT = sizeof commands / sizeof *commands };

static void print_usage(FILE *stream) {
    fputs("usage: pebbleflow COMMAND [options]\n\n", stream);
    for (int i = 0; i < COMMAND_COUNT; i++)
        fprintf(stream, "  %-9s %-6s %s\n", commands[i].name, commands[i].operands,
                commands[i].purpose);
    fputs(
        "\n`pebbleflow COMMAND --help` lists a command's options; --version prints the version.\n",
        stream);
}

int main(int argc, char **argv) {
    const char *word = argc > 1 ? argv[1] : "";
    for (int i = 0; i < COMMAND_COUNT; i++)
        if (strcmp(word, commands[i].name) == 0) return commands[i].run(argc - 1, argv + 1);
    if (strcmp(word, "--version") == 0) {
        puts("pebbleflow " PF_VERSION);
        return PF_EXIT_DONE;
    }
    if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0) {
        print_usage(stdout);
        return PF_EXIT_DONE;
    }
    if (argc > 1) fprintf(stderr, "error: unknown command \"%s\"\n", word);
    print_usage(stderr);
    return PF_EXIT_USAGE;
}
