#include "host/solver/device/choose.h"

#include <stdio.h>
#include <string.h>

static pf_backend *with_reason(pf_backend *backend, const char *reason, const char *detail) {
    if (!backend) return NULL;
    const size_t used = strlen(backend->description);
    snprintf(backend->description + used, sizeof backend->description - used, " (%s%.220s)", reason,
             detail);
    return backend;
}

pf_backend *pf_choose_backend(const pf_backend_options *options, pf_error *error) {
    if (options->wish == PF_WANT_CPU)
        return pf_cpu_backend_create(options->threads, options->instructions, error);
    pf_backend *gpu = pf_cuda_backend_create(options->device, error);
    if (options->wish == PF_WANT_CUDA) {
        if (!gpu) pf_error_prefix(error, "cannot use the GPU");
        return gpu;
    }
    if (gpu) return with_reason(gpu, "a GPU was found", "");
    const pf_error refusal = *error;
    return with_reason(pf_cpu_backend_create(options->threads, options->instructions, error),
                       "no GPU: ", refusal.message);
}
