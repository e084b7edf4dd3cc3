#include "host/api/options.h"

#include <string.h>

#include "host/api/handle.h"

enum { MOST_THREADS = 1024, MOST_SETTINGS = 1 << 20 };

/* `own` starts as zeros, which are the defaults of the members that the caller does not know. */
static bool copy_sized(void *own, size_t own_size, const void *given, size_t least,
                       const char *start, pf_error *error) {
    const size_t size = *(const size_t *)given;
    if (size < least || size > PF_LARGEST_STRUCT)
        return pf_fail(error, PF_ERROR_INPUT, "start the %s", start);
    memcpy(own, given, size < own_size ? size : own_size);
    for (size_t at = own_size; at < size; at++)
        if (((const char *)given)[at])
            return pf_fail(error, PF_ERROR_INPUT,
                           "an option is set that pebbleflow " PF_VERSION " does not have");
    return true;
}

static bool check_settings(const pf_options *options, pf_error *error) {
    if (options->setting_count > MOST_SETTINGS)
        return pf_fail(error, PF_ERROR_INPUT, "there are more than %d settings", MOST_SETTINGS);
    for (size_t i = 0; i < options->setting_count; i++)
        if (!PF_GIVEN(options->settings, error) || !PF_GIVEN(options->settings[i], error))
            return false;
    return true;
}

static bool choose_backend(pf_backend_options *backend, const pf_options *options,
                           pf_error *error) {
    static const char *const names[] = {
        [PF_WANT_AUTO] = "auto", [PF_WANT_CPU] = "cpu", [PF_WANT_CUDA] = "cuda"};
    if (options->threads < 0 || options->threads > MOST_THREADS || options->device < 0)
        return pf_fail(error, PF_ERROR_INPUT,
                       "threads runs from 0 to %d and device from 0 up; they are %d and %d",
                       MOST_THREADS, options->threads, options->device);
    *backend = (pf_backend_options){.threads = options->threads, .device = options->device};
    for (; backend->wish <= PF_WANT_CUDA; backend->wish++)
        if (!options->backend || strcmp(options->backend, names[backend->wish]) == 0) return true;
    return pf_fail(error, PF_ERROR_INPUT, "the backend is auto, cuda or cpu, not \"%.40s\"",
                   options->backend);
}

bool pf_check_options(pf_checked_options *checked, const pf_options *given, pf_error *error) {
    pf_options options = PF_OPTIONS_INIT;
    if (given &&
        !copy_sized(&options, sizeof options, given, PF_SIZE_UP_TO(pf_options, setting_count),
                    "options from PF_OPTIONS_INIT", error))
        return false;
    *checked = (pf_checked_options){
        .reading = {.settings = options.settings,
                    .setting_count = (int)options.setting_count,
                    .particles = options.particles ? &checked->particles : NULL,
                    .folder = options.folder}};
    return check_settings(&options, error) && choose_backend(&checked->backend, &options, error) &&
           (!options.particles ||
            copy_sized(&checked->particles, sizeof checked->particles, options.particles,
                       PF_SIZE_UP_TO(pf_particle_arrays, prescribed),
                       "particles from PF_PARTICLE_ARRAYS_INIT", error));
}
