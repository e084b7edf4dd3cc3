/* Picking a back end. */
#ifndef PF_SOLVER_DEVICE_CHOOSE_H
#define PF_SOLVER_DEVICE_CHOOSE_H

#include "host/base/error.h"
#include "kernels/backend/backend.h"

typedef enum { PF_WANT_AUTO, PF_WANT_CPU, PF_WANT_CUDA } pf_backend_wish;

/* All zeros is the default. */
typedef struct {
    pf_backend_wish wish;
    int threads;              /* 0: OpenMP's default */
    int device;               /* the card */
    const char *instructions; /* see pf_cpu_backend_create */
} pf_backend_options;

/* NULL on failure. The back end's description ends with the reason for an automatic choice. */
pf_backend *pf_choose_backend(const pf_backend_options *options, pf_error *error);

#endif
