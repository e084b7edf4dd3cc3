#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "host/base/files.h"
#include "host/cli/commands.h"
#include "host/cli/options.h"
#include "host/formats/text.h"

/* From the files in starters/. */
extern const char pf_starter_settling[], pf_starter_drag[], pf_starter_shear[], pf_starter_heap[];

static const struct {
    const char *name, *text;
} starters[] = {{"settling", pf_starter_settling},
                {"drag", pf_starter_drag},
                {"shear", pf_starter_shear},
                {"heap", pf_starter_heap}};

static const char *find_starter(const char *name, pf_error *error) {
    pf_spelling spelling = {.word = name};
    for (size_t i = 0; i < sizeof starters / sizeof *starters; i++) {
        if (strcmp(name, starters[i].name) == 0) return starters[i].text;
        pf_spelling_offer(&spelling, starters[i].name);
    }
    pf_error_set(error, PF_ERROR_INPUT, "there is no starter \"%s\". %s", pf_shown(name).text,
                 pf_spelling_advice(&spelling).text);
    return NULL;
}

static bool write_new_file(const char *path, const char *text, pf_error *error) {
    if (!pf_make_folders(pf_folder_of(path).text, error)) return false;
    FILE *stream = fopen(path, "wx");
    if (!stream && errno == EEXIST)
        return pf_fail(error, PF_ERROR_INPUT,
                       "%s exists already. Give another name, as in: pebbleflow init my_case.json",
                       path);
    if (!stream) return pf_fail_write(error, path, errno);
    const bool written = fputs(text, stream) != EOF;
    if (fclose(stream) == 0 && written) return true;
    const int code = errno;
    unlink(path);
    return pf_fail_write(error, path, code);
}

int pf_command_init(int argc, char **argv) {
    const char *path = "case.json", *name = starters[0].name;
    const pf_flag flags[] = {
        {"starter", 0, "NAME", "settling (the default), drag, shear or heap", .text = &name},
        {"output", 'o', "FILE", "another way to give FILE", .text = &path},
        {0}};
    const pf_command_line line = {
        .usage = "init [FILE] [options]",
        .purpose = "Writes a small case to start from, by default as case.json; \"-\" prints it.\n"
                   "  settling  a pebble sinks through oil\n"
                   "  drag      a stream passes a fixed pebble\n"
                   "  shear     a pebble tumbles between moving walls\n"
                   "  heap      dry pebbles fall into a box",
        .flags = flags,
        .operand = &path};
    int status;
    if (!pf_parse_command_line(&line, argc, argv, &status)) return status;
    pf_error error;
    const char *text = find_starter(name, &error);
    if (!text) return pf_cli_report(&error);
    if (strcmp(path, "-") == 0)
        return fputs(text, stdout) != EOF && fflush(stdout) == 0 ? PF_EXIT_DONE : PF_EXIT_FAILED;
    if (!write_new_file(path, text, &error)) return pf_cli_report(&error);
    printf("wrote      %s; all quantities in it are SI\n"
           "next       pebbleflow check %s\n"
           "           pebbleflow run %s\n",
           path, path, path);
    return PF_EXIT_DONE;
}
