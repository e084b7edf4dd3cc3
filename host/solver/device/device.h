/* A world on a back end, with a ledger of its arrays. */
#ifndef PF_SOLVER_DEVICE_DEVICE_H
#define PF_SOLVER_DEVICE_DEVICE_H

#include "host/base/error.h"
#include "kernels/backend/backend.h"

enum { PF_MAX_ARRAYS = 128 };

typedef struct {
    pf_backend *backend; /* not owned. NULL only counts the bytes that would be taken */
    pf_world world;
    int32_t pair_count, old_pair_capacity, contact_capacity;
    bool moves_few;    /* the particles' whole step is one launch */
    bool has_substeps; /* otherwise: the step is queued with the kernels of contacts */
    bool clears_walls; /* a wall vanishes at the end of the step that is being queued */
    size_t bytes;
    bool out_of_memory;
    int array_count;
    void *arrays[PF_MAX_ARRAYS];
    size_t array_bytes[PF_MAX_ARRAYS];
    double *kernel_seconds; /* if set, each launch is waited for and timed, by kernel */
} pf_device;

/* Zeroed, or a copy of `host` if that is not NULL. A failure sets out_of_memory. */
void *pf_device_array(pf_device *device, size_t count, size_t size, const void *host);
#define PF_NEW_ARRAY(device, pointer, count, host) \
    ((pointer) = pf_device_array(device, count, sizeof *(pointer), host))

void pf_device_free(pf_device *device, void *array);
void pf_device_free_each(pf_device *device, void *const *arrays, size_t count);
#define PF_FREE_ARRAYS(device, ...)                           \
    pf_device_free_each(device, (void *const[]){__VA_ARGS__}, \
                        sizeof((void *const[]){__VA_ARGS__}) / sizeof(void *))
void pf_device_free_all(pf_device *device);

void pf_launch(pf_device *device, pf_kernel kernel, int64_t items, int argument);

/* Waits for all queued work, and reports its first failure. */
bool pf_device_wait(pf_device *device, pf_error *error);

/* False, with the reason, if the copy or any work before it failed. */
bool pf_download(pf_device *device, void *host, const void *from, size_t bytes, pf_error *error);
void pf_upload(pf_device *device, void *to, const void *host, size_t bytes);

/* The monitor of a run that has not started. */
pf_monitor pf_fresh_monitor(void);

#endif
