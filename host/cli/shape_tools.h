/* What the fit and shape commands share. */
#ifndef PF_CLI_SHAPE_TOOLS_H
#define PF_CLI_SHAPE_TOOLS_H

#include <errno.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "host/base/files.h"
#include "host/case/to_json.h"
#include "host/formats/json_writer.h"
#include "host/geometry/shape/shape.h"

static inline bool pf_option_number(const char *option, double least, double most, double *value,
                                    pf_error *error) {
    char *end = NULL;
    *value = strtod(optarg, &end);
    if (end != optarg && !*end && *value >= least && *value <= most) return true;
    return pf_fail(error, PF_ERROR_INPUT, "%s takes a number from %g to %g, not \"%s\"", option,
                   least, most, optarg);
}

static inline bool pf_option_count(const char *option, int least, int most, int *value,
                                   pf_error *error) {
    char *end = NULL;
    const long number = strtol(optarg, &end, 10);
    if (end == optarg || *end || number < least || number > most)
        return pf_fail(error, PF_ERROR_INPUT, "%s takes a whole number from %d to %d, not \"%s\"",
                       option, least, most, optarg);
    *value = (int)number;
    return true;
}

/* For the ':' and '?' of getopt_long. */
static inline bool pf_option_refuse(int code, char **argv, pf_error *error) {
    return pf_fail(error, PF_ERROR_INPUT, "%s %s; see pebbleflow %s --help", argv[optind - 1],
                   code == ':' ? "needs a value" : "is not an option", argv[0]);
}

/* `output` may be NULL. */
static inline bool pf_spare_input(const char *input, const char *output, pf_error *error) {
    struct stat in, out;
    if (!output || stat(input, &in) != 0 || stat(output, &out) != 0) return true;
    return in.st_dev != out.st_dev || in.st_ino != out.st_ino ||
           pf_fail(error, PF_ERROR_INPUT, "writing %s would overwrite the input", output);
}

/* Closes the root object and writes it to `path`, or to standard output for NULL. */
static inline bool pf_json_deliver(pf_json_writer *out, const char *path, pf_error *error) {
    pf_json_close(out, '}');
    char *text = pf_json_finish(out);
    if (!text) return pf_fail_memory(error);
    const bool ok = path ? pf_write_file(path, text, strlen(text), error)
                         : (fputs(text, stdout) >= 0 && fflush(stdout) == 0) ||
                               pf_fail_write(error, "the standard output", errno);
    free(text);
    return ok;
}

/* The points are written in the coordinates that the shape was given in. */
static inline bool pf_write_shape_file(const pf_shape *shape, double sphero_radius,
                                       const char *path, pf_error *error) {
    pf_json_writer out = {0};
    pf_json_open(&out, NULL, '{', PF_JSON_LINES);
    pf_json_number(&out, "format", 1);
    pf_json_points(&out, shape->points, shape->point_count, shape->centre);
    if (sphero_radius > 0) pf_json_number(&out, "sphero_radius", sphero_radius);
    return pf_json_deliver(&out, path, error);
}

#endif
