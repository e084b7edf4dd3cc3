#include "host/commands/bench/record.h"

#include <stdio.h>
#include <string.h>
#include <sys/utsname.h>

/* What follows the colon on the first line of a file of /proc that starts so. */
static void put_system_line(pf_json_writer *out, const char *key, const char *path,
                            const char *start) {
    FILE *file = fopen(path, "re");
    char line[256];
    while (file && fgets(line, sizeof line, file)) {
        const char *colon = strchr(line, ':');
        if (!colon || strncmp(line, start, strlen(start)) != 0) continue;
        line[strcspn(line, "\n")] = 0;
        pf_json_string(out, key, colon + 1 + strspn(colon + 1, " \t"));
        break;
    }
    if (file) fclose(file);
}

void pf_begin_bench_record(pf_json_writer *out, const pf_backend *backend, int rounds) {
    struct utsname system;
    pf_json_open(out, NULL, '{', PF_JSON_LINES);
    pf_json_string(out, "version", PF_VERSION);
    pf_json_string(out, "compiler", __VERSION__);
    if (uname(&system) == 0) pf_json_string(out, "system", system.release);
    put_system_line(out, "processor", "/proc/cpuinfo", "model name");
    pf_json_string(out, "backend", backend->name);
    pf_json_string(out, "device", backend->description);
    put_system_line(out, "driver", "/proc/driver/nvidia/version", "NVRM version");
    pf_json_number(out, "rounds", rounds);
    pf_json_open(out, "scenes", '[', PF_JSON_LINES);
}

static void put_spread(pf_json_writer *out, const char *key, pf_spread spread) {
    pf_json_open(out, key, '{', PF_JSON_ONE_LINE);
    pf_json_number(out, "median", spread.median);
    pf_json_number(out, "low", spread.low);
    pf_json_number(out, "high", spread.high);
    pf_json_close(out, '}');
}

void pf_record_scene(pf_json_writer *out, const pf_scene *scene, const pf_sim *sim,
                     const pf_measurement *result) {
    static const char *const kernels[PF_KERNEL_COUNT] = {PF_KERNEL_NAMES};
    const pf_world *world = &sim->device.world;
    pf_json_open(out, NULL, '{', PF_JSON_LINES);
    pf_json_string(out, "name", scene->name);
    pf_json_number(out, "cells", world->lattice.cells);
    pf_json_number(out, "particles", world->grains.count);
    pf_json_number(out, "contacts", sim->monitor.contacts);
    pf_json_number(out, "substeps", world->grains.substeps);
    pf_json_number(out, "bytes", (double)sim->device.bytes);
    pf_json_number(out, "mlups", result->mlups);
    pf_json_number(out, "limit_mlups", result->limit_mlups);
    put_spread(out, "share_of_limit", result->share);
    if (scene->compared_with) {
        pf_json_string(out, "compared_with", scene->compared_with);
        put_spread(out, "time_ratio", result->cost);
    }
    pf_json_open(out, "stage_seconds", '{', PF_JSON_LINES);
    for (int stage = 0; stage < PF_STAGE_COUNT; stage++)
        pf_json_number(out, pf_stage_name((pf_stage)stage), result->stage_seconds[stage]);
    pf_json_close(out, '}');
    pf_json_open(out, "kernel_seconds", '{', PF_JSON_LINES);
    for (int kernel = 0; kernel < PF_KERNEL_COUNT; kernel++)
        if (result->kernel_seconds[kernel] > 0)
            pf_json_number(out, kernels[kernel], result->kernel_seconds[kernel]);
    pf_json_close(out, '}');
    pf_json_close(out, '}');
}

char *pf_end_bench_record(pf_json_writer *out, const char *failure) {
    pf_json_close(out, ']');
    if (failure) pf_json_string(out, "error", failure);
    pf_json_close(out, '}');
    return pf_json_finish(out);
}
