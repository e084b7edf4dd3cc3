/* Stands in for the CUDA back end in a build without a toolkit. */
#include <stdio.h>
#include <unistd.h>

#include "kernels/backend/backend.h"

pf_backend *pf_cuda_backend_create(int device, pf_error *error) {
    (void)device;
    const bool has_driver = access("/proc/driver/nvidia/version", F_OK) == 0 ||
                            access("/usr/lib/wsl/lib/libcuda.so.1", F_OK) == 0;
    error->status = PF_ERROR_DEVICE;
    snprintf(error->message, sizeof error->message, "this build has no CUDA back end%s",
             has_driver ? ", ALTHOUGH THIS MACHINE HAS AN NVIDIA DRIVER; scripts/run fetches the "
                          "toolkit and builds it"
                        : "");
    return NULL;
}
