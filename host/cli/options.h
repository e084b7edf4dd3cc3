/* The command line, read from a table of flags that also prints the help. */
#ifndef PF_CLI_OPTIONS_H
#define PF_CLI_OPTIONS_H

#include "host/case/case.h"
#include "host/solver/device/choose.h"

enum { PF_MAX_REPEATS = 256 };

typedef struct {
    int count;
    const char *values[PF_MAX_REPEATS];
} pf_text_list;

/* Exactly one of the targets is set. A table ends with a flag that has no name. */
typedef struct {
    const char *name;
    char letter;       /* 0 for none */
    const char *value; /* what the help calls its value; NULL for a switch */
    const char *help;
    bool *toggle;
    const char **text;
    pf_text_list *list;
    int *number, least, most;
} pf_flag;

typedef struct {
    const char *usage, *purpose;
    const pf_flag *flags;        /* may be NULL */
    pf_backend_options *backend; /* if set, the flags that choose a back end are added */
    const char **operand;        /* if set, one is required, unless `usage` brackets it */
} pf_command_line;

/* False if the command should return `status` at once: after --help, or bad usage. */
bool pf_parse_command_line(const pf_command_line *line, int argc, char **argv, int *status);

#define PF_SET_FLAG(settings)                                                        \
    {                                                                                \
        "set", 0, "PATH=VALUE", "change a key of the case, as in fluid.density=970", \
            .list = (settings)                                                       \
    }

#endif
