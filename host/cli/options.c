#include "host/cli/options.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/cli/commands.h"

enum { MOST_FLAGS = 24, FIRST_CODE = 256, MOST_THREADS = 1024 };

typedef struct {
    int count;
    pf_flag flags[MOST_FLAGS];
    const char *backend_name;
    int device;
    bool help;
} flag_table;

static void collect_flags(flag_table *table, const pf_command_line *line) {
    for (const pf_flag *flag = line->flags; flag && flag->name; flag++)
        table->flags[table->count++] = *flag;
    if (line->backend) {
        const pf_flag shared[] = {
            {"backend", 0, "NAME", "auto (the default: a GPU if there is one), cuda or cpu",
             .text = &table->backend_name},
            {"device", 0, "N", "the card to use, from 0; implies cuda", .number = &table->device,
             .most = 255},
            {"threads", 0, "N", "CPU threads; by default one a core",
             .number = &line->backend->threads, .least = 1, .most = MOST_THREADS},
            {"simd", 0, "NAME", "avx512, avx2 or portable; by default the CPU's best",
             .text = &line->backend->instructions}};
        for (size_t i = 0; i < sizeof shared / sizeof *shared; i++)
            table->flags[table->count++] = shared[i];
    }
    table->flags[table->count++] =
        (pf_flag){"help", 'h', NULL, "show this text", .toggle = &table->help};
}

static void print_help(const flag_table *table, const pf_command_line *line) {
    printf("usage: pebbleflow %s\n\n%s\n\n", line->usage, line->purpose);
    for (const pf_flag *flag = table->flags; flag < table->flags + table->count; flag++) {
        char letter[] = {'-', flag->letter, ',', '\0'}, spelled[64];
        snprintf(spelled, sizeof spelled, "--%s %s", flag->name, flag->value ? flag->value : "");
        printf("  %-3s %-24s %s\n", flag->letter ? letter : "", spelled, flag->help);
    }
}

static bool store(const pf_flag *flag, const char *value, pf_error *error) {
    if (flag->toggle) *flag->toggle = true;
    if (flag->text) *flag->text = value;
    if (flag->list) {
        if (flag->list->count == PF_MAX_REPEATS)
            return pf_fail(error, PF_ERROR_INPUT, "--%s is given more than %d times", flag->name,
                           PF_MAX_REPEATS);
        flag->list->values[flag->list->count++] = value;
    }
    if (!flag->number) return true;
    char *end;
    const long number = strtol(value, &end, 10);
    if (end == value || *end || number < flag->least || number > flag->most)
        return pf_fail(error, PF_ERROR_INPUT, "--%s takes a whole number from %d to %d, not \"%s\"",
                       flag->name, flag->least, flag->most, value);
    *flag->number = (int)number;
    return true;
}

static bool read_flags(flag_table *table, int argc, char **argv, pf_error *error) {
    struct option names[MOST_FLAGS + 1] = {{0}};
    char letters[2 * MOST_FLAGS + 2] = ":", *next = letters + 1;
    for (int i = 0; i < table->count; i++) {
        const pf_flag *flag = &table->flags[i];
        names[i] = (struct option){flag->name, flag->value != NULL, NULL,
                                   flag->letter ? flag->letter : FIRST_CODE + i};
        if (flag->letter) *next++ = flag->letter;
        if (flag->letter && flag->value) *next++ = ':';
    }
    optind = 0;
    for (int code; (code = getopt_long(argc, argv, letters, names, NULL)) != -1;) {
        if (code == ':')
            return pf_fail(error, PF_ERROR_INPUT, "%s needs a value", argv[optind - 1]);
        if (code == '?' && optopt > 0 && optopt < FIRST_CODE)
            return pf_fail(error, PF_ERROR_INPUT, "unknown option -%c", optopt);
        if (code == '?')
            return pf_fail(error, PF_ERROR_INPUT, "unknown option %s", argv[optind - 1]);
        for (int i = 0; i < table->count; i++)
            if (names[i].val == code && !store(&table->flags[i], optarg, error)) return false;
    }
    return true;
}

static bool settle_backend(const flag_table *table, pf_backend_options *backend, pf_error *error) {
    const char *name = table->backend_name;
    if (name && strcmp(name, "cpu") == 0)
        backend->wish = PF_WANT_CPU;
    else if (name && strcmp(name, "cuda") == 0)
        backend->wish = PF_WANT_CUDA;
    else if (name && strcmp(name, "auto") != 0)
        return pf_fail(error, PF_ERROR_INPUT, "--backend takes auto, cuda or cpu, not \"%s\"",
                       name);
    if (table->device < 0) return true;
    if (backend->wish == PF_WANT_CPU)
        return pf_fail(error, PF_ERROR_INPUT,
                       "--device picks a GPU, so it does not go with --backend cpu");
    backend->wish = PF_WANT_CUDA;
    backend->device = table->device;
    return true;
}

static bool read_operand(const pf_command_line *line, int argc, char **argv, pf_error *error) {
    const char *after_name = strchr(line->usage, ' ');
    if (optind == argc && after_name && after_name[1] == '[') return true;
    if (line->operand && optind == argc)
        return pf_fail(error, PF_ERROR_INPUT, "an argument is missing");
    if (line->operand) *line->operand = argv[optind++];
    return optind == argc ||
           pf_fail(error, PF_ERROR_INPUT, "unexpected argument \"%s\"", argv[optind]);
}

bool pf_parse_command_line(const pf_command_line *line, int argc, char **argv, int *status) {
    flag_table table = {.device = -1};
    pf_error error;
    collect_flags(&table, line);
    const bool read = read_flags(&table, argc, argv, &error);
    if (read && table.help) {
        print_help(&table, line);
        *status = PF_EXIT_DONE;
        return false;
    }
    if (read && (!line->backend || settle_backend(&table, line->backend, &error)) &&
        read_operand(line, argc, argv, &error))
        return true;
    *status = pf_cli_report(&error);
    fprintf(stderr, "usage: pebbleflow %s (--help says more)\n", line->usage);
    return false;
}
